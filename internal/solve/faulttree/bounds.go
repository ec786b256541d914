package faulttree

import (
	"cmp"
	"math"
	"slices"

	"github.com/modellint/modellint/internal/solve/faulttree/dd"
	"github.com/modellint/modellint/internal/solve/prob"
)

// bounds returns proven bounds on the chance of the top event when some parts have no diagram.
func (s *Solution) bounds() dd.Range {
	ranges := make([]dd.Range, len(s.events), len(s.events)+len(s.parts))
	for v, c := range s.chances {
		ranges[v] = dd.Range{Low: c, High: c}
	}
	unsolved := 0
	for i := range s.parts {
		if s.parts[i].unsolved {
			unsolved++
		}
	}
	for i := range s.parts {
		p := &s.parts[i]
		if p.unsolved {
			ranges = append(ranges, s.enclose(p, ranges, s.budget.share(2*unsolved)))
		} else {
			ranges = append(ranges, p.function.Range(byLevel(p, ranges)))
		}
	}
	if s.top().flipped {
		return ranges[len(ranges)-1].Not()
	}
	return ranges[len(ranges)-1]
}

// enclose bounds the chance of a part's variable, given those of all earlier leaves. It tries ever
// larger diagrams while the budget lasts, each time under the better half of the variable orders.
func (s *Solution) enclose(p *part, leaves []dd.Range, budget *allowance) dd.Range {
	const firstSize, growth, closeEnough = 16, 3, 1e-10
	if slices.ContainsFunc(p.leaves, func(leaf int32) bool { return math.IsNaN(leaves[leaf].High.Yes) }) {
		return dd.Range{Low: unknown, High: unknown}
	}
	type trial struct {
		part
		gap float64
	}
	var trials []trial
	for _, order := range p.module.Orders() {
		trials = append(trials, trial{part: p.reordered(order)})
	}
	best := dd.Range{Low: prob.Never, High: prob.Always}
	for size := firstSize; ; size *= growth {
		before := budget.work.Left()
		for i := range trials {
			e := encloser{budget: budget, size: size}
			found := e.bound(s, &trials[i].part, byLevel(&trials[i].part, leaves))
			if e.stopped {
				return best
			}
			best, trials[i].gap = best.Meet(found), found.High.Yes-found.Low.Yes
			if !e.shrunk || best.High.Yes-best.Low.Yes <= closeEnough*best.Low.Yes {
				return best
			}
		}
		if growth*(before-budget.work.Left())/len(trials) > budget.work.Left() {
			return best
		}
		slices.SortStableFunc(trials, func(a, b trial) int { return cmp.Compare(a.gap, b.gap) })
		trials = trials[:(len(trials)+1)/2]
	}
}
