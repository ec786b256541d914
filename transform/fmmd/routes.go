package fmmd

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
)

// isItself reports whether a member is the one thing of its name. A member with an instance name,
// or of a type from the library, is a copy of its own.
func (h *hierarchy) isItself(m member) bool {
	return m.Name == m.element.Name && (m.table != nil || h.run.Model.Components.Get(m.Name) != nil)
}

// route leads down from a group to something that several groups hold.
type route struct {
	step   string
	rest   *route
	holder *Table // the last group on it
}

func (r *route) String() string {
	var steps []string
	for ; r != nil; r = r.rest {
		steps = append(steps, r.step)
	}
	return strings.Join(steps, ".")
}

// lintRoutes warns where the routes to one component from two groups that hold it first meet.
func (h *hierarchy) lintRoutes() {
	holders := map[string]int{}
	for _, t := range h.order {
		for _, m := range t.members {
			if h.isItself(m) {
				holders[m.Name]++
			}
		}
	}
	routes, shared := map[*Table]map[string]*route{}, map[string]*component{}
	for _, t := range h.order {
		found := map[string]*route{}
		reach := func(m member, name string, r *route) {
			if first := found[name]; first == nil {
				found[name] = r
			} else if first.holder != r.holder {
				h.run.Findings.Add(rule.CountedTwice, m.Pos,
					"%s reaches %q as both %s and %s, so its faults are counted as those of two independent components; keep it in one place",
					h.withBases(shared[name]), t.group.Name, first, r)
			}
		}
		for _, m := range t.members {
			if h.isItself(m) && holders[m.Name] > 1 {
				shared[m.Name] = m.component
				reach(m, m.Name, &route{step: m.Name, holder: t})
			}
			below := routes[m.table]
			h.run.Spend(m.Pos, 8*len(below))
			for _, name := range slices.Sorted(maps.Keys(below)) {
				reach(m, name, &route{step: m.Name, rest: below[name], holder: below[name].holder})
			}
		}
		routes[t] = found
	}
}

// withBases names a component, and for a derived one what it is made of.
func (h *hierarchy) withBases(c *component) string {
	if c.table == nil {
		return fmt.Sprintf("%q", c.element.Name)
	}
	var names []string
	for base := range h.basesUnder(c) {
		names = append(names, base.element.Name)
	}
	return fmt.Sprintf("%q (made of %s)", c.element.Name, phrase.Some(phrase.Quoted(names), 3))
}

// Holds returns, sorted, the components and groups that are themselves inside a group at any depth,
// rather than as copies with instance names.
func Holds(run *analysis.Run, g *model.Group) []string {
	h := analysis.Shared(run, newHierarchy)
	if h.tables[g] == nil {
		return nil
	}
	var names []string
	for c := range h.under(h.tables[g].derived) {
		if c.table == nil {
			continue
		}
		for _, m := range c.table.members {
			if h.isItself(m) {
				names = append(names, m.Name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
