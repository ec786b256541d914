package faulttree

import (
	"slices"

	"github.com/modellint/modellint/internal/solve/faulttree/dd"
)

// mostFaults is where the search for the small cut sets of a hard tree ends in any case.
const mostFaults = 8

// fewFaults finds those of a part's cut sets that have at most so many faults, raising that number
// while the budget lasts. It is 0 if not even the sets with one fault were found. faulty tells of
// a level that it is sure to stand for a fault.
func (s *Solution) fewFaults(p *part, faulty []bool, budget *allowance) (family dd.Family, faults int) {
	for ; faults < mostFaults; faults++ {
		c := s.construct(p.module, p.order, budget.poll)
		c.care = atMost(c.Builder, faults+1, faulty)
		if !c.run() {
			break
		}
		f := c.function(p.module.Top)
		if p.flipped {
			f = f.Not()
		}
		// What is minimal among the sets with few faults is minimal among all.
		function := c.Extract(c.And(f, c.care))
		if c.Halted() {
			break
		}
		found, ok := function.Minimal(false, budget.poll)
		if !ok {
			break
		}
		family = found
	}
	return family, faults
}

// atMost builds the function that at most so many of the counted levels are true.
func atMost(b *dd.Builder, most int, counted []bool) dd.Ref {
	within := slices.Repeat([]dd.Ref{dd.True}, most+2) // within[k+1] allows k of the levels below
	within[0] = dd.False
	for level, counts := range slices.Backward(counted) {
		for k := most + 1; counts && k > 0; k-- {
			within[k] = b.Branch(uint32(level), within[k], within[k-1])
		}
	}
	return within[most+1]
}
