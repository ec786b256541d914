package fmmd

import (
	"math"

	"github.com/modellint/modellint/internal/diag/budget"
	"github.com/modellint/modellint/internal/solve/prob"
)

// weigher divides all that can happen to a group's members among its causes and the unanalysed rest.
//
// The rest is not found by taking the causes from the chance of any fault. In a redundant group
// nearly all of that is harmless, and the difference would lose its digits. Instead the sorted
// causes are walked as a tree, and each branch that leaves the tree adds its probability.
type weigher struct {
	*Table
	odds     []odds          // of each member
	failing  spans[prob.P]   // over the members
	outcomes []spans[weight] // over the outcomes of each member
	rest     weight
}

// weigh gives the derived component its outcomes and its chance.
func (t *Table) weigh(b *budget.Meter) error {
	causes := t.findCauses(b)
	if b.Err() != nil {
		return b.Err()
	}
	t.causes = causes
	w := newWeigher(t, member.nominal)
	w.walk(causes, 0, 0, 1)
	w.addRates(causes)

	c, anyFault := t.derived, w.failing.over(0, len(t.members))
	c.unanalysed, c.chance = w.rest, anyFault
	noEffect, anyHarmless := 0.0, false
	for _, cause := range causes {
		if cause.outcome == harmless {
			noEffect, anyHarmless = noEffect+cause.probability, true
			continue
		}
		o := &c.outcomes[cause.outcome]
		o.weight, o.causes = o.plus(cause.weight), append(o.causes, cause)
	}
	if anyHarmless {
		failed := w.rest.probability
		for _, o := range c.outcomes {
			failed += o.probability
		}
		c.chance = prob.P{Yes: min(1, failed), No: min(1, anyFault.No+noEffect)}
		if !known(failed + noEffect) {
			c.chance = prob.P{}
		}
	}
	if c.reason != 0 {
		t.bound(causes)
		t.splitRates(causes, b)
	}
	return b.Err()
}

func newWeigher(t *Table, of func(member) odds) *weigher {
	w := &weigher{Table: t}
	chances := make([]prob.P, len(t.members))
	first := map[*component]int{} // copies of a component with exact values share them
	for i, m := range t.members {
		if same, seen := first[m.component]; seen && m.reason == 0 {
			w.odds, w.outcomes = append(w.odds, w.odds[same]), append(w.outcomes, w.outcomes[same])
		} else {
			first[m.component] = i
			w.odds = append(w.odds, of(m))
			w.outcomes = append(w.outcomes, newSpans(w.odds[i].outcomes, weight{}, weight.plus))
		}
		chances[i] = w.odds[i].chance
	}
	w.failing = newSpans(chances, prob.Never, prob.P.Or)
	return w
}

// anyOf returns the chance that some member from first up to end fails, with NaN for unknown.
func (w *weigher) anyOf(first, end int) prob.P {
	if c := w.failing.over(first, end); c.Known() {
		return c
	}
	return prob.P{Yes: math.NaN(), No: math.NaN()}
}

// walk takes the causes that agree in their first picks, which settle the members before next
// and have the probability reach.
func (w *weigher) walk(causes []*cause, depth, next int, reach float64) {
	var ending *cause
	if len(causes) > 0 && len(causes[0].picks) == depth {
		ending, causes = causes[0], causes[1:]
	}
	for len(causes) > 0 {
		m := causes[0].picks[depth].member
		between := w.anyOf(next, m)
		w.rest.probability += reach * between.Yes
		reach *= between.No
		causes = w.walkMember(causes, depth, reach)
		reach *= w.anyOf(m, m+1).No
		next = m + 1
	}
	remaining := w.anyOf(next, len(w.members))
	w.rest.probability += reach * remaining.Yes
	if ending != nil {
		ending.probability = reach * remaining.No
	} else if depth > 0 {
		w.rest.probability += reach * remaining.No
	}
}

// walkMember takes the leading causes whose next pick is of the same member, and returns the others.
func (w *weigher) walkMember(causes []*cause, depth int, reach float64) []*cause {
	m := causes[0].picks[depth].member
	unpicked, from := w.odds[m].unanalysed, 0
	for len(causes) > 0 && causes[0].picks[depth].member == m {
		p, same := causes[0].picks[depth], 1
		for same < len(causes) && causes[same].picks[depth] == p {
			same++
		}
		w.walk(causes[:same], depth+1, m+1, reach*w.odds[m].outcomes[p.outcome].probability)
		unpicked, from = unpicked.plus(w.outcomes[m].over(from, p.outcome)), p.outcome+1
		causes = causes[same:]
	}
	unpicked = unpicked.plus(w.outcomes[m].over(from, len(w.members[m].outcomes)))
	w.rest.probability += reach * unpicked.probability
	return causes
}

func singleCauses(causes []*cause) map[pick]*cause {
	single := map[pick]*cause{}
	for _, c := range causes {
		if len(c.picks) == 1 {
			single[c.picks[0]] = c
		}
	}
	return single
}

// addRates gives each single fault's rate to its cause, or else to the rest.
func (w *weigher) addRates(causes []*cause) {
	single := singleCauses(causes)
	for i, m := range w.members {
		w.rest.rate += m.unanalysed.rate
		for j, o := range m.outcomes {
			if c := single[pick{i, j}]; c != nil {
				c.rate = o.rate
			} else {
				w.rest.rate += o.rate
			}
		}
	}
}

// symptomWeight returns the weight of all that can show as one mode.
func (c *component) symptomWeight(m mode) (sum weight) {
	if c.joint != nil && !c.joint.broken {
		return c.joint.symptoms[m.name].weight
	}
	for _, o := range m.outcomes {
		sum = sum.plus(c.outcomes[o].weight)
	}
	return sum
}

// unanalysedWeight returns the weight of all that, in some state, no case analyses.
func (c *component) unanalysedWeight() weight {
	if c.joint != nil {
		return c.joint.unanalysed
	}
	sum := c.unanalysed
	for _, o := range c.outcomes {
		if o.unanalysed {
			sum = sum.plus(o.weight)
		}
	}
	return sum
}
