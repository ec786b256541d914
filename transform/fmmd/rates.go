package fmmd

import (
	"cmp"
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/diag/budget"
)

// occasion is when a rate applies. The zero value is always.
type occasion struct {
	environments environments
	guarded      bool
}

// splitRate is a rate, by the occasions on which its parts apply.
type splitRate map[occasion]float64

func (r splitRate) add(other splitRate) {
	for when, rate := range other {
		r[when] += rate
	}
}

// in sums the parts that apply in one of the model's environments: for certain, and while a guard holds.
func (r splitRate) in(environment int) (certain, guarded float64) {
	inOrder := func(a, b occasion) int {
		return cmp.Or(cmp.Compare(a.environments, b.environments), cmp.Compare(flag(a.guarded), flag(b.guarded)))
	}
	for _, when := range slices.SortedFunc(maps.Keys(r), inOrder) {
		switch {
		case !when.environments.allows(environment):
		case when.guarded:
			guarded += r[when]
		default:
			certain += r[when]
		}
	}
	return certain, guarded
}

func (e environments) allows(environment int) bool {
	return e == "" || e[environment/8]>>(environment%8)&1 == 1
}

// rateOf returns the rate of one of the component's outcomes. An index past them means the unanalysed rest.
func (c *component) rateOf(outcome int) splitRate {
	switch {
	case c.splitRates != nil:
		return c.splitRates[outcome]
	case outcome == len(c.outcomes):
		return splitRate{{}: c.unanalysed.rate}
	}
	return splitRate{{}: c.outcomes[outcome].rate}
}

// rateOfPick adds to a base member's rate what its group has read of its conditions.
func (t *Table) rateOfPick(p pick) splitRate {
	m := t.members[p.member]
	if m.table != nil {
		return m.rateOf(p.outcome)
	}
	when := occasion{
		environments: t.faults[m.firstFault+p.outcome].environments,
		guarded:      m.modes[p.outcome].failures[0].Guard.Given(),
	}
	if rate := m.outcomes[p.outcome].rate; rate != 0 {
		return splitRate{when: rate}
	}
	return nil
}

// splitRates follows addRates, keeping apart the rates that apply on different occasions.
func (t *Table) splitRates(causes []*cause, b *budget.Meter) {
	rest := len(t.derived.outcomes)
	rates := make([]splitRate, rest+1)
	for i := range rates {
		rates[i] = splitRate{}
	}
	single := singleCauses(causes)
	for i, m := range t.members {
		rates[rest].add(m.rateOf(len(m.outcomes)))
		for j := range m.outcomes {
			rate := t.rateOfPick(pick{i, j})
			b.Spend(1 + len(rate))
			switch c := single[pick{i, j}]; {
			case c == nil:
				rates[rest].add(rate)
			case c.outcome != harmless:
				rates[c.outcome].add(rate)
			}
		}
	}
	t.derived.splitRates = rates
}
