package gate

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model/analysis"
)

// mostArms bounds the patterns that braces are written out to. Past it, only the same text is the same pattern.
const mostArms = 256

// selection is the ids of one method whose model and name match patterns without braces.
type selection struct {
	model  string
	method analysis.Method
	name   string
}

// within reports whether the others together surely cover each analysis that the scope can, in any repository.
func (s Scope) within(others []Scope) bool {
	var covered []selection
	for _, other := range others {
		if (other.Metric == "" || other.Metric == s.Metric) && other.Pattern.plainlyIncludes(s.Pattern) {
			return true
		}
		selections, _ := other.selections()
		covered = append(covered, selections...)
	}
	own, whole := s.selections()
	return whole && len(own) > 0 && !slices.ContainsFunc(own, func(mine selection) bool {
		return !slices.ContainsFunc(covered, func(other selection) bool {
			return other.method == mine.method && includes(other.model, mine.model) && includes(other.name, mine.name)
		})
	})
}

// Methods returns the methods whose analyses the scope can cover. One may be there several times.
func (s Scope) Methods() []analysis.Method {
	var covered []analysis.Method
	selections, _ := s.selections()
	for _, selection := range selections {
		covered = append(covered, selection.method)
	}
	return covered
}

func (s Scope) applies(method analysis.Method) bool {
	return s.Metric == "" || method.Has(s.Metric)
}

func (p Pattern) plainlyIncludes(other Pattern) bool {
	return p == other || p == "**" || other.IsID() && p.Matches(string(other))
}

// IsID reports whether the pattern names one analysis.
func (p Pattern) IsID() bool { return !strings.ContainsAny(string(p), "*?{") }

// selections takes a scope apart, and reports whether that is all of it.
func (s Scope) selections() (selections []selection, whole bool) {
	arms := armsOf(string(s.Pattern))
	whole = len(arms) <= mostArms && !strings.Contains(string(s.Pattern), `\`)
	if !whole {
		return nil, false
	}
	for _, arm := range arms {
		shapes := stretch(strings.Split(arm, "/"), idParts)
		whole = whole && len(shapes) > 0
		for _, parts := range shapes {
			for _, method := range analysis.Methods() {
				if s.applies(method) && includes(parts[1], string(method)) {
					selections = append(selections, selection{parts[0], method, parts[2]})
				}
			}
		}
	}
	return selections, whole
}

// stretch returns the ways to read a pattern's parts as so many, where `**` stands for any number.
func stretch(parts []string, count int) [][]string {
	switch {
	case len(parts) == 0 && count == 0:
		return [][]string{nil}
	case len(parts) == 0 || len(parts) > 2*idParts+1:
		return nil
	}
	var shapes [][]string
	first, rest := parts[0], parts[1:]
	if first == "**" {
		shapes = stretch(rest, count)
		first, rest = "*", parts
	}
	if count > 0 {
		for _, shape := range stretch(rest, count-1) {
			shapes = append(shapes, append([]string{first}, shape...))
		}
	}
	return shapes
}

const idParts = 3

// includes reports whether a pattern of `*` and `?` surely matches all that another does.
func includes(outer, inner string) bool {
	symbols := []rune(inner)
	matched := make([]bool, len(symbols)+1) // whether outer, so far, includes each prefix of inner
	matched[0] = true
	for _, wanted := range outer {
		next := make([]bool, len(matched))
		next[0] = matched[0] && wanted == '*'
		for i, symbol := range symbols {
			if wanted == '*' {
				next[i+1] = next[i] || matched[i+1]
			} else {
				next[i+1] = matched[i] && (wanted == symbol || wanted == '?' && symbol != '*')
			}
		}
		matched = next
	}
	return matched[len(symbols)]
}
