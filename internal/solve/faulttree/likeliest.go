package faulttree

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/modellint/modellint/internal/solve/faulttree/dd"
)

// CutSet is one minimal cut set.
type CutSet struct {
	Events []*Event // by name

	// Probability is that of all its events occurring. If Quantified is false, it leaves out the
	// events whose numbers are missing, and so is only an upper bound.
	Probability float64
	Quantified  bool
}

// Names returns the distinct names of the events, sorted.
func (s CutSet) Names() []string {
	names := make([]string, len(s.Events))
	for i, event := range s.Events {
		names[i] = event.Name
	}
	return slices.Compact(names)
}

// Likeliest lists at most so many cut sets: the likeliest first, then the smallest, then by name.
// A missing number counts as 1. The list is cut short if the solution's context is done.
func (c *CutSets) Likeliest(most int) []CutSet {
	rankings := make([]dd.Ranking, len(c.events), len(c.events)+len(c.parts))
	for v, event := range c.events {
		rankings[v] = dd.Single(int32(v), cost(event))
	}
	for i, family := range c.families {
		rankings = append(rankings, family.Rank(byLevel(&c.parts[i], rankings)))
	}
	type listed struct {
		CutSet
		rounded float64
		vars    []int32
	}
	var list []listed
	for len(list) < most && c.budget.ctx.Err() == nil {
		set := rankings[len(rankings)-1].At(len(list))
		if set == nil {
			break
		}
		vars := set.Members()
		cutSet := c.cutSet(vars)
		list = append(list, listed{cutSet, Rounded(cutSet.Probability), vars})
	}
	// Costs cannot tell that 0.1 × 0.1 ties with 0.01.
	slices.SortStableFunc(list, func(a, b listed) int {
		return cmp.Or(cmp.Compare(b.rounded, a.rounded), cmp.Compare(len(a.vars), len(b.vars)), slices.Compare(a.vars, b.vars))
	})
	sets := make([]CutSet, len(list))
	for i := range list {
		sets[i] = list[i].CutSet
	}
	return sets
}

// cost is -log2 of an event's probability in fixed point. Unlike products of floating-point numbers,
// sums of costs are the same in any order, so sets of equally likely events tie exactly.
func cost(event *Event) int64 {
	const scale, impossible = 1 << 30, 4000
	if !event.Chance.Known() {
		return 0
	}
	return int64(math.Round(min(-math.Log2(event.Chance.Yes), impossible) * scale))
}

func (c *CutSets) cutSet(vars []int32) CutSet {
	set := CutSet{Events: make([]*Event, len(vars)), Probability: 1, Quantified: true}
	for i, v := range vars {
		set.Events[i] = c.events[v]
		if known := c.events[v].Chance; known.Known() {
			set.Probability *= known.Yes
		} else {
			set.Quantified = false
		}
	}
	return set
}

// Rounded drops the digits that rounding disturbs, so that figures can be ranked with ties.
func Rounded(figure float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(figure, 'e', 11, 64), 64)
	return rounded
}
