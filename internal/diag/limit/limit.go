// Package limit is the registry of the sizes past which input is refused.
// Each area defines its limits in a file of its own; the config may raise any of them.
package limit

import (
	"fmt"
	"maps"
	"slices"
)

// Limit is one bound on input or on work.
type Limit struct {
	Name    string // its key under `limits` in the config
	Default int
	Counts  string // what it counts, as a plural noun phrase
}

var registry = map[string]*Limit{}

func define(name string, value int, counts string) *Limit {
	if registry[name] != nil {
		panic("limit defined twice: " + name)
	}
	registry[name] = &Limit{Name: name, Default: value, Counts: counts}
	return registry[name]
}

// Get returns the limit of that name, or nil.
func Get(name string) *Limit { return registry[name] }

// Names returns the names of all limits, sorted.
func Names() []string { return slices.Sorted(maps.Keys(registry)) }

// Values holds the limits that a config sets. The nil value gives the defaults.
type Values map[string]int

// Of returns the value in force.
func (v Values) Of(l *Limit) int {
	if value, ok := v[l.Name]; ok {
		return value
	}
	return l.Default
}

// Describe words a limit for the end of a finding: "past " + Describe(l).
func (v Values) Describe(l *Limit) string {
	return fmt.Sprintf("the limit of %d %s; `limits: {%s: N}` in .modellint.yaml raises it", v.Of(l), l.Counts, l.Name)
}
