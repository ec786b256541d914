// Package rule is the registry of everything that modellint can find fault with.
// Each area defines its rules in a file of its own; `modellint rules` and the manual list them all.
package rule

import (
	"maps"
	"slices"
)

// Level is how much a finding matters.
type Level string

// The levels, from the lowest. Only an error fails a run.
const (
	Off     Level = "off"
	Notice  Level = "notice"
	Warning Level = "warning"
	Error   Level = "error"
)

// Rank orders levels: the graver, the higher.
func (l Level) Rank() int { return slices.Index([]Level{Off, Notice, Warning, Error}, l) }

// Rule is one kind of finding.
type Rule struct {
	ID      string
	Level   Level  // unless the config says otherwise
	Summary string // one line
	Doc     string // why it matters and how to mend it

	// Fixed rules cannot be lowered: they say that something was not checked, or that a figure was withheld.
	Fixed bool
}

var registry = map[string]*Rule{}

func define(r Rule) *Rule {
	if registry[r.ID] != nil {
		panic("rule defined twice: " + r.ID)
	}
	registry[r.ID] = &r
	return &r
}

// Get returns the rule with that id, or nil.
func Get(id string) *Rule { return registry[id] }

// IDs returns the ids of all rules, sorted.
func IDs() []string { return slices.Sorted(maps.Keys(registry)) }
