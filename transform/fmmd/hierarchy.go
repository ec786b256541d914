package fmmd

import (
	"errors"
	"iter"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/budget"
	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/failure"
)

// hierarchy holds all the groups of a model, each worked out once, from the bottom up.
type hierarchy struct {
	run     *analysis.Run
	tables  map[*model.Group]*Table // nil for a group that could not be worked out
	order   []*Table                // each after its members
	bases   map[*model.Component]*component
	derived map[*model.Group]*failure.Data

	open       map[*model.Group]int // the groups being worked out, and their places in path
	path       []string
	faultsLeft int
	instances  map[string][]string // the types of the members of that name, in any group
}

func newHierarchy(run *analysis.Run) *hierarchy {
	h := &hierarchy{
		run:        run,
		tables:     map[*model.Group]*Table{},
		bases:      map[*model.Component]*component{},
		derived:    map[*model.Group]*failure.Data{},
		open:       map[*model.Group]int{},
		faultsLeft: run.Limits.Of(limit.GroupFaults),
		instances:  map[string][]string{},
	}
	groups := run.Model.Groups.Sorted()
	for _, g := range groups {
		for _, m := range g.Members.All() {
			h.instances[m.Name] = append(h.instances[m.Name], m.Type.Value)
		}
	}
	for _, g := range groups {
		h.table(g)
	}
	return h
}

func (h *hierarchy) table(g *model.Group) *Table {
	if t, done := h.tables[g]; done {
		return t
	}
	h.open[g], h.path = len(h.path), append(h.path, g.Name)
	t := h.build(g)
	delete(h.open, g)
	h.path = h.path[:len(h.path)-1]
	h.tables[g] = t
	if t != nil {
		h.order = append(h.order, t)
	}
	return t
}

func (h *hierarchy) build(g *model.Group) *Table {
	t := &Table{group: g, limits: h.run.Limits}
	// Each of these reports its own problems, so all of them run.
	named, settled, filled := h.checkName(g), h.readSettings(t), h.readMembers(t)
	if h.run.Context.Err() != nil || g.Broken || !named || !settled || !filled || !h.indexFaults(t) || !h.readInhibits(t) {
		return nil
	}
	t.derive()
	h.readCases(t)
	h.lintSymptoms(t)
	h.lintUnreachable(t)
	if !h.within(t, t.count) || !t.derived.faulty && !h.within(t, t.weigh) {
		return nil
	}
	return t
}

// within does one piece of work under the group's limit, counts it towards the model's, and reports
// whether it was finished. A cancelled context is left to the engine.
func (h *hierarchy) within(t *Table, work func(*budget.Meter) error) bool {
	const groupStepsPerStep = 4
	b := t.newBudget(h.run.Context)
	err := work(b)
	if errors.Is(err, budget.ErrSpent) {
		h.run.Findings.Add(rule.LimitExceeded, t.group.Pos, "%q is past %s", t.group.Name, h.run.Limits.Describe(limit.GroupSteps))
	}
	h.run.Spend(t.group.Pos, b.Spent()/groupStepsPerStep)
	return err == nil
}

// checkName lets a component share a group's name, as a drawn block does, while only the group says how it fails.
func (h *hierarchy) checkName(g *model.Group) bool {
	c := h.run.Model.Type(g.Name)
	if c == nil || !failure.Of(h.run, c).Declared {
		return true
	}
	h.run.Findings.Add(rule.RepeatedKey, g.Pos,
		"group %q defines a component of its own name, and the one at %s already has failure data; rename one of them", g.Name, c.Pos)
	return false
}

func (h *hierarchy) readSettings(t *Table) bool {
	g, ok := t.group, true
	t.cardinality = g.Cardinality.Int(1)
	if g.Cardinality != nil && !g.Cardinality.Known && !g.Broken {
		h.run.Findings.Add(rule.MissingNumber, g.Cardinality.Pos.Or(g.Pos), "the `cardinality` of %q is blank; give it, or remove the key for 1", g.Name)
		ok = false
	}
	for _, state := range g.States {
		t.states = append(t.states, state.Value)
	}
	slices.Sort(t.states)
	if len(t.states) == 0 {
		t.states = []string{""}
	}
	return ok
}

func (h *hierarchy) readMembers(t *Table) bool {
	ok := true
	for _, m := range t.group.Members.Sorted() {
		var c *component
		if !m.Broken {
			c = h.componentOf(m)
		}
		ok = ok && c != nil
		t.members = append(t.members, member{Member: m, component: c})
	}
	return ok && len(t.members) > 0
}

func (h *hierarchy) componentOf(m *model.Member) *component {
	name, pos, system := m.Type.Value, m.Type.Pos.Or(m.Pos), h.run.Model
	if g := system.Groups.Get(name); g != nil {
		if start, circular := h.open[g]; circular {
			h.run.Findings.Add(rule.DefinitionCycle, pos, "groups are members of each other in a circle: %s; remove one of these members",
				strings.Join(append(slices.Clone(h.path[start:]), name), " → "))
		} else if t := h.table(g); t != nil {
			return t.derived
		}
		return nil
	}
	c := system.Type(name)
	if c == nil {
		choices := slices.Concat(system.Components.Names(), system.Groups.Names(), system.Library.Names())
		slices.Sort(choices)
		h.run.Findings.Add(rule.UnknownName, pos, "there is no component or group %q%s", name, phrase.Suggest(name, choices))
		return nil
	}
	if _, done := h.bases[c]; !done {
		h.bases[c] = h.newBase(c)
	}
	return h.bases[c]
}

// allowFaults takes so many from the model's allowance, or reports that there are not enough left.
func (h *hierarchy) allowFaults(count float64, name string, pos source.Pos) bool {
	if count > float64(h.faultsLeft) {
		h.run.Findings.Add(rule.LimitExceeded, pos, "%q takes the model past %s", name, h.run.Limits.Describe(limit.GroupFaults))
		return false
	}
	h.faultsLeft -= int(count)
	return true
}

// under yields each of the components, and all that they are made of, once.
func (h *hierarchy) under(tops ...*component) iter.Seq[*component] {
	return func(yield func(*component) bool) {
		seen := map[*component]bool{}
		for queue := slices.Clone(tops); len(queue) > 0; queue = queue[1:] {
			c := queue[0]
			h.run.Spend(c.element.Pos, 2)
			if seen[c] {
				continue
			}
			seen[c] = true
			if !yield(c) {
				return
			}
			if c.table != nil {
				for _, m := range c.table.members {
					queue = append(queue, m.component)
				}
			}
		}
	}
}

// basesUnder yields those of under that are not groups.
func (h *hierarchy) basesUnder(tops ...*component) iter.Seq[*component] {
	return func(yield func(*component) bool) {
		for c := range h.under(tops...) {
			if c.table == nil && !yield(c) {
				return
			}
		}
	}
}
