package prism

import (
	"fmt"
	"hash/crc32"
	"strings"
	"unicode"

	"github.com/modellint/modellint/internal/solve/guarded"
)

// nameProperties names each unnamed property after its formula. A number by its place would let a
// new line in the file point a gate at another property.
func nameProperties(properties []guarded.Property) {
	const longest = 60
	words := strings.NewReplacer("=?", " ", "<=>", " iff ", "=>", " implies ", "<=", " le ", ">=", " ge ", "!=", " ne ",
		"<", " lt ", ">", " gt ", "=", " eq ", "!", " not ", "&", " and ", "|", " or ")
	formulas := map[string]map[string]bool{} // by name
	var unnamed []*guarded.Property
	for i := range properties {
		if p := &properties[i]; p.Name == "" {
			text := p.Formula.String()
			p.Name = strings.Join(strings.FieldsFunc(words.Replace(text), func(r rune) bool {
				return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '.'
			}), "-")
			if formulas[p.Name] == nil {
				formulas[p.Name] = map[string]bool{}
			}
			formulas[p.Name][text], unnamed = true, append(unnamed, p)
		}
	}
	for _, p := range unnamed {
		if len(formulas[p.Name]) > 1 || len(p.Name) > longest {
			p.Name = fmt.Sprintf("%.*s-%08x", longest, p.Name, crc32.ChecksumIEEE([]byte(p.Formula.String())))
		}
	}
}
