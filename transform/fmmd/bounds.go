package fmmd

import (
	"slices"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/transform/failure"
)

// A group need not fail more often when a member does, since a fault can be harmless, or make another
// so. But its probability is a sum of products of the members' probabilities of working and of each
// outcome. With each factor at its upper bound the sum is an upper bound, and likewise below.

// odds are the factors that one component brings to those sums.
type odds struct {
	chance     prob.P // in bounds, Yes and No are both bounded, and need not add up to 1
	outcomes   []weight
	unanalysed weight
}

func (c *component) nominal() odds {
	o := odds{chance: c.chance, unanalysed: c.unanalysed, outcomes: make([]weight, len(c.outcomes))}
	for i, outcome := range c.outcomes {
		o.outcomes[i] = outcome.weight
	}
	if c.table != nil && c.reason != 0 {
		o.chance = c.written
	}
	return o
}

func (c *component) atMost() odds {
	if c.reason == 0 {
		return c.nominal()
	}
	return c.high
}

func (c *component) atLeast() odds {
	if c.reason == 0 {
		return c.nominal()
	}
	return c.low
}

func (c *component) lowerBound() prob.P {
	if c.inexact() == 0 || !c.chance.Known() {
		return c.chance
	}
	return prob.Of(c.low.chance.Yes)
}

// boundBase takes the bounds of a base component from its failure data.
func (c *component) boundBase() {
	data := c.data
	at := func(present, absent func(failure.Mode) prob.P, failed, working, noExclusive prob.P) odds {
		view := failure.Data{Exclusive: noExclusive, Modes: slices.Clone(data.Modes)}
		for i, m := range data.Modes {
			view.Modes[i].Chance = prob.P{Yes: present(m).Yes, No: absent(m).No}
			if !m.Chance.Known() {
				view.Modes[i].Chance = m.Chance
			}
		}
		o := odds{chance: prob.P{Yes: failed.Yes, No: working.No}, unanalysed: c.unanalysed}
		for _, combined := range combinations(&view) {
			o.outcomes = append(o.outcomes, combined.weight)
		}
		return o
	}
	low := func(m failure.Mode) prob.P { return m.Low }
	high := func(m failure.Mode) prob.P { return m.High }
	c.high = at(high, low, data.Chance, data.Low, data.ExclusiveLow)
	c.low = at(low, high, data.Low, data.Chance, data.Exclusive)
}

// inhibitsOnlyHelp reports that the group is bounded for its inhibits alone, and that none of them can raise its
// probability by not holding: every harmless cause then stays at least as likely as its numbers say.
func (t *Table) inhibitsOnlyHelp(causes []*cause) bool {
	if t.derived.reason != analysis.OnlyIf {
		return false
	}
	isRepaired := func(m failure.Mode) bool { return m.Failure.Repair.IsKnown() }
	for _, m := range t.members {
		isSteady := m.asWritten || m.table == nil && !slices.ContainsFunc(m.data.Modes, isRepaired)
		if m.reason != 0 && !isSteady {
			return false
		}
	}
	mayBeInhibited := func(p pick) bool {
		m := t.members[p.member]
		if m.table != nil {
			return m.reason != 0
		}
		return slices.ContainsFunc(m.modes[p.outcome].failures, (*model.Failure).Inhibited)
	}
	return !slices.ContainsFunc(causes, func(c *cause) bool {
		return c.outcome == harmless && slices.ContainsFunc(c.picks, mayBeInhibited)
	})
}

// inexact returns the reasons for which a group's probability is reported as a bound.
func (c *component) inexact() analysis.Reason {
	if c.asWritten {
		return 0
	}
	return c.reason
}

// bound gives the derived component its bounds, and the upper one as its chance.
func (t *Table) bound(causes []*cause) {
	c := t.derived
	c.written = c.chance
	if !c.chance.Known() {
		c.high, c.low = c.nominal(), c.nominal()
		return
	}
	c.asWritten = t.inhibitsOnlyHelp(causes)
	if !c.asWritten {
		c.chance = t.harmAtMost(causes)
	}
	c.high, c.low = t.sum(causes, member.atMost), t.sum(causes, member.atLeast)
	low := min(c.low.total(), c.chance.Yes)
	if !known(low) {
		low = 0
	}
	c.high.chance = prob.P{Yes: c.chance.Yes, No: 1 - low}
	c.low.chance = prob.P{Yes: low, No: c.chance.No}
}

// harmAtMost bounds the group's probability from above. A member that can only do harm by failing is
// simply taken at its worst, so the bound is reached where every member is of that kind.
func (t *Table) harmAtMost(causes []*cause) prob.P {
	anyFault := prob.Never
	for _, m := range t.members {
		anyFault = anyFault.Or(m.chance)
	}
	benign := slices.DeleteFunc(slices.Clone(causes), func(c *cause) bool { return c.outcome != harmless })
	if len(benign) == 0 {
		return anyFault
	}
	ambivalent := t.ambivalentMembers(benign)
	harm := t.sum(causes, func(m member) odds {
		if m.reason == 0 || ambivalent[m.Member.Name] {
			return m.atMost()
		}
		return m.atItsWorst()
	}).total()
	if harm < anyFault.Yes {
		return prob.Of(harm)
	}
	return anyFault
}

// atItsWorst divides the component's greatest probability among its outcomes, for where it does not matter how.
func (c *component) atItsWorst() odds {
	o := odds{chance: c.chance, outcomes: slices.Clone(c.high.outcomes), unanalysed: c.high.unanalysed}
	total := o.total()
	if total == 0 {
		return o
	}
	for i := range o.outcomes {
		o.outcomes[i].probability *= c.chance.Yes / total
	}
	o.unanalysed.probability *= c.chance.Yes / total
	return o
}

// ambivalentMembers names those that can turn a harmless cause into a harmful one by working, or by failing in another way.
func (t *Table) ambivalentMembers(benign []*cause) map[string]bool {
	type context struct {
		member int
		others string // the picks of the other members
	}
	isBenign, ways := map[string]bool{"": true}, map[context]int{}
	for _, c := range benign {
		isBenign[keyOfPicks(c.picks)] = true
		for i, p := range c.picks {
			ways[context{p.member, keyOfPicks(slices.Concat(c.picks[:i], c.picks[i+1:]))}]++
		}
	}
	ambivalent := map[string]bool{}
	for beside, count := range ways {
		m := t.members[beside.member]
		if !isBenign[beside.others] || count < len(m.outcomes) || m.high.unanalysed.probability != 0 {
			ambivalent[m.Member.Name] = true
		}
	}
	return ambivalent
}

// sum returns the probabilities of the derived component's outcomes, given the members' odds.
func (t *Table) sum(causes []*cause, of func(member) odds) odds {
	copies := make([]*cause, len(causes))
	for i, c := range causes {
		copies[i] = &cause{picks: c.picks, outcome: c.outcome}
	}
	w := newWeigher(t, of)
	w.walk(copies, 0, 0, 1)
	o := odds{outcomes: make([]weight, len(t.derived.outcomes)), unanalysed: w.rest}
	for _, c := range copies {
		if c.outcome != harmless {
			o.outcomes[c.outcome].probability += c.probability
		}
	}
	return o
}

func (o odds) total() float64 {
	total := o.unanalysed.probability
	for _, w := range o.outcomes {
		total += w.probability
	}
	return total
}
