package fmmd

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/transform/failure"
)

// component is a base or a derived component, as the groups that hold it see it.
type component struct {
	element *model.Element
	level   int
	data    *failure.Data // of a base component
	table   *Table        // of a derived one

	modes      []mode // sorted by name
	outcomes   []outcome
	unanalysed weight // of failing in a way that is none of the outcomes
	chance     prob.P // only an upper bound if there is a reason

	joint *joint // set where its members are not independent; it then has the values that count

	// These are set only if there is a reason.
	low, high  odds
	written    prob.P      // of a derived component, if every condition always held
	asWritten  bool        // that is the worst case, and only inhibits bound it
	splitRates []splitRate // of a derived component: those of its outcomes, and last the unanalysed one

	// These hold if they do for anything under the component.
	faulty       bool // an error was reported, so it has modes and no figures
	quantified   bool // some failure figure is given
	hasRates     bool
	reason       analysis.Reason // for which a probability is only bounded
	untranslated *model.Element
}

// mode is one of the exclusive ways in which a component fails.
type mode struct {
	name     string
	failures []*model.Failure // of a base component: one, or several that occur together
	outcomes []int            // those that can show as this mode
}

// outcome is one of the disjoint events into which a component's failure is divided. It shows as
// one mode, except in a group with states, where the same faults can show differently in each.
type outcome struct {
	modes      []int
	quiet      bool // in some state it has no effect
	unanalysed bool // in some state no case says what it does
	weight
	causes []*cause // of a derived component
}

// weight is how likely something is. A figure that is not known is NaN, which arithmetic passes on.
type weight struct{ probability, rate float64 }

func (w weight) plus(v weight) weight { return weight{w.probability + v.probability, w.rate + v.rate} }

func known(figure float64) bool { return !math.IsNaN(figure) }

func orUnknown(figure float64, isKnown bool) float64 {
	if !isKnown {
		return math.NaN()
	}
	return figure
}

func (c *component) modeNamed(name string) (int, bool) {
	return slices.BinarySearchFunc(c.modes, name, func(m mode, name string) int { return cmp.Compare(m.name, name) })
}

func (c *component) modeNames() []string {
	names := make([]string, len(c.modes))
	for i, m := range c.modes {
		names[i] = m.name
	}
	return names
}

func (c *component) noteUntranslated(e *model.Element) {
	if c.untranslated == nil && e != nil && len(e.Untranslated) > 0 {
		c.untranslated = e
	}
}

// newBase returns nil if the component's modes cannot be told.
func (h *hierarchy) newBase(base *model.Component) *component {
	data := failure.Of(h.run, base)
	c := &component{element: &base.Element, data: data, chance: data.Chance, faulty: data.Broken}
	c.reason, c.hasRates = data.Reason, data.FromRates.Yes > 0
	c.quantified = base.OwnFigure() != nil
	for _, e := range data.Elements {
		if e.Broken {
			return nil
		}
		c.noteUntranslated(e)
	}
	independent := 0
	for _, m := range data.Modes {
		f := m.Failure
		c.quantified = c.quantified || f.Figure() != nil
		if f.Independent {
			independent++
		}
	}
	if independent > 0 && !h.allowFaults(math.Ldexp(float64(len(data.Modes)-independent+1), independent), base.Name, base.Pos) {
		return nil
	}
	for i, combined := range combinations(data) {
		c.modes = append(c.modes, mode{name: combined.name, failures: combined.failures, outcomes: []int{i}})
		c.outcomes = append(c.outcomes, outcome{modes: []int{i}, weight: combined.weight})
	}
	if len(c.modes) == 0 {
		c.unanalysed = weight{orUnknown(data.Chance.Yes, data.Chance.Known()), orUnknown(data.Rate, data.HasRate)}
	}
	if data.Driven {
		c.unanalysed = weight{math.NaN(), math.NaN()}
	}
	if c.reason != 0 {
		c.boundBase()
	}
	return c
}

// combination is some failures of one component that are present while its others are not.
type combination struct {
	name     string
	failures []*model.Failure // sorted by name
	weight
}

// combinations makes a component's failures exclusive, as Clark does under "Components with
// Independent failure modes": each set that can occur together is a mode, with the product of the
// probabilities. A set of several has no rate, because its failures arrive one at a time.
func combinations(data *failure.Data) []combination {
	all := []combination{{weight: weight{probability: orUnknown(data.Exclusive.No, data.Exclusive.Known())}}}
	for _, m := range data.Modes {
		if !m.Failure.Independent {
			all = append(all, combination{}.with(m, 1))
		}
	}
	for _, m := range data.Modes {
		if m.Failure.Independent {
			for i, without := range all {
				all = append(all, without.with(m, without.probability))
				all[i].probability *= orUnknown(m.Chance.No, m.Chance.Known())
			}
		}
	}
	all = all[1:]
	slices.SortStableFunc(all, func(a, b combination) int { return cmp.Compare(a.name, b.name) })
	return all
}

func (c combination) with(m failure.Mode, probabilityBefore float64) combination {
	next := combination{failures: append(slices.Clone(c.failures), m.Failure)}
	slices.SortFunc(next.failures, func(a, b *model.Failure) int { return cmp.Compare(a.Name, b.Name) })
	names := make([]string, len(next.failures))
	for i, f := range next.failures {
		names[i] = f.Name
	}
	next.name = strings.Join(names, "+")
	next.probability = probabilityBefore * orUnknown(m.Chance.Yes, m.Chance.Known())
	if len(c.failures) == 0 {
		next.rate = orUnknown(m.Rate, m.HasRate)
	}
	return next
}

// derive makes the group's own component, whose modes are the symptoms that its cases name.
func (t *Table) derive() {
	c := &component{element: &t.group.Element, table: t}
	c.noteUntranslated(c.element)
	for _, m := range t.members {
		c.level = max(c.level, m.level+1)
		c.faulty, c.quantified, c.hasRates = c.faulty || m.faulty, c.quantified || m.quantified, c.hasRates || m.hasRates
		c.reason |= m.reason
		c.noteUntranslated(m.untranslated)
	}
	seen := map[string]bool{"": true, noEffect: true}
	for _, row := range t.group.Cases {
		if name := row.Symptom.Value; !seen[name] {
			seen[name] = true
			c.modes = append(c.modes, mode{name: name})
		}
	}
	slices.SortFunc(c.modes, func(a, b mode) int { return cmp.Compare(a.name, b.name) })
	t.derived = c
}
