// Package phrase holds the wording that messages and reports share.
package phrase

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Count gives "1 gate" or "2 gates".
func Count(n int, noun string) string {
	switch {
	case n == 1:
		return "1 " + noun
	case strings.HasSuffix(noun, "sis"):
		return fmt.Sprintf("%d %sses", n, strings.TrimSuffix(noun, "sis"))
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// And joins words as "a, b and c".
func And(words []string) string { return join(words, " and ") }

// Or joins words as "a, b or c".
func Or(words []string) string { return join(words, " or ") }

// Some joins the first few words, and counts the rest: "a, b and 3 more".
func Some(words []string, most int) string {
	if len(words) <= most {
		return And(words)
	}
	return And(append(slices.Clone(words[:most]), fmt.Sprintf("%d more", len(words)-most)))
}

// Quoted puts each name in quotes.
func Quoted(names []string) []string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = strconv.Quote(name)
	}
	return quoted
}

// Number writes a figure for a message, short of the digits that rounding disturbs.
func Number(value float64) string { return strconv.FormatFloat(value, 'g', 10, 64) }

func join(words []string, last string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + last + words[len(words)-1]
}
