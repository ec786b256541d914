package format

import (
	"path"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
)

const longestName = 200 // in bytes

// NameOf returns the name of the model in a file, unless the file gives one.
func NameOf(file string) string {
	name, _, _ := strings.Cut(path.Base(file), ".")
	return Normal(name)
}

// CleanName returns the nearest text that can name a model, and so a baseline's file. It may be empty.
func CleanName(text string) string {
	name := strings.Map(func(c rune) rune {
		if c < ' ' || strings.ContainsRune(`/\:*?"<>|`, c) {
			return '-'
		}
		return c
	}, text)
	name = strings.ToValidUTF8(name[max(0, len(name)-longestName):], "")
	return strings.TrimLeft(name, ".")
}

// CheckName reports whether a text can name a model, and makes a finding if it cannot.
func CheckName(name string, pos source.Pos, findings *rule.Findings) bool {
	if name != "" && name == CleanName(name) {
		return true
	}
	findings.Add(rule.InvalidValue, pos, `%.60q cannot name a model, since it names the baseline's file too; `+
		`give a "name" of at most %d bytes with no leading dot and none of / \ : * ? " < > |`, name, longestName)
	return false
}
