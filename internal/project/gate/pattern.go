package gate

import (
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// Pattern selects analyses by id. `*` stands for any text within one of the id's three parts,
// `**` for any number of parts, and {a,b} for either.
type Pattern string

// slashInName stands in for the slashes that a drawing may put in an analysis's name.
const slashInName = "∕"

// Matches reports whether the pattern selects an id.
func (p Pattern) Matches(id string) bool {
	pattern := p.literalBrackets()
	if string(p) == id || doublestar.MatchUnvalidated(pattern, id) {
		return true
	}
	return strings.Count(id, "/") > 2 && doublestar.MatchUnvalidated(inThreeParts(pattern), inThreeParts(id))
}

// Valid reports whether the pattern's braces pair up, and each backslash escapes something.
func (p Pattern) Valid() bool { return doublestar.ValidatePattern(p.literalBrackets()) }

// MayMatchModel reports whether the pattern could select some analysis of a model.
func (p Pattern) MayMatchModel(name string) bool {
	first := Pattern(p.Model()).literalBrackets()
	return doublestar.MatchUnvalidated(first, name) || !doublestar.ValidatePattern(first)
}

// literalBrackets turns off character classes, since names hold brackets oftener than patterns need them.
func (p Pattern) literalBrackets() string {
	return strings.ReplaceAll(strings.ReplaceAll(string(p), "[", `\[`), "]", `\]`)
}

func inThreeParts(id string) string {
	parts := strings.SplitN(id, "/", 3)
	parts[len(parts)-1] = strings.ReplaceAll(parts[len(parts)-1], "/", slashInName)
	return strings.Join(parts, "/")
}

// Model returns the pattern's first part.
func (p Pattern) Model() string {
	first, _, _ := strings.Cut(string(p), "/")
	return first
}
