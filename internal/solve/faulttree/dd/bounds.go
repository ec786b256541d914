package dd

import (
	"slices"

	"github.com/modellint/modellint/internal/solve/prob"
)

// Range is a chance of which only bounds are known.
type Range struct{ Low, High prob.P }

// Not returns the range of the opposite.
func (r Range) Not() Range { return Range{r.High.Not(), r.Low.Not()} }

// Meet returns what two ranges of one chance have in common.
func (r Range) Meet(other Range) Range {
	if other.Low.Yes > r.Low.Yes {
		r.Low = other.Low
	}
	if other.High.Yes < r.High.Yes {
		r.High = other.High
	}
	if r.Low.Yes > r.High.Yes { // by rounding
		r.Low = r.High
	}
	return r
}

// Range bounds the chance that the function is true, given bounds for each level's variable.
// The bounds are the best possible if the function is monotone.
func (f Function) Range(levels []Range) Range {
	ranges := make([]Range, len(f.Nodes))
	ranges[0] = Range{prob.Never, prob.Never}
	of := func(r Ref) Range {
		if r&1 == 1 {
			return ranges[r>>1].Not()
		}
		return ranges[r>>1]
	}
	for i := 1; i < len(f.Nodes); i++ {
		n := f.Nodes[i]
		p, low, high := levels[n.Level], of(n.Low), of(n.High)
		ranges[i] = Range{least(p, low.Low, high.Low), least(p, low.High.Not(), high.High.Not()).Not()}
	}
	return of(f.Root)
}

// least is the lowest chance of a node whose variable's lies in a range.
func least(p Range, low, high prob.P) prob.P {
	if high.Yes < low.Yes || high.No > low.No {
		return expand(p.High, low, high)
	}
	return expand(p.Low, low, high)
}

// Shrink returns a function of at most so many nodes that implies f. It drops the nodes through
// which the least probability flows, much as in Ravi and Somenzi, "High-density reachability
// analysis" (1995). Shrinking the negation gives a function that f implies.
func (f Function) Shrink(levels []prob.P, most int) Function {
	chances := f.Weigh(levels)
	flows := f.reach(levels)
	var ranked []float64
	for r := 2; r < len(flows); r++ {
		flows[r] *= chances.Of(Ref(r)).Yes
		if flows[r] > 0 {
			ranked = append(ranked, flows[r])
		}
	}
	threshold := 0.0
	if len(ranked) > most {
		slices.Sort(ranked)
		threshold = ranked[len(ranked)-most-1]
	}
	b := NewBuilder(nil) // making nodes takes no steps
	kept := make([]Ref, len(flows))
	kept[True] = True
	for r := Ref(2); int(r) < len(flows); r++ {
		if n := f.Nodes[r>>1]; flows[r] > threshold {
			low, high := n.cofactors(r, n.Level)
			kept[r] = b.Branch(n.Level, kept[low], kept[high])
		}
	}
	return b.Extract(kept[f.Root])
}

// Not returns the negation.
func (f Function) Not() Function { return Function{f.Nodes, f.Root.Not()} }

// Import copies a function into the builder.
func (b *Builder) Import(f Function) Ref {
	moved := make([]Ref, len(f.Nodes))
	for i := 1; i < len(f.Nodes); i++ {
		n := f.Nodes[i]
		moved[i] = b.Branch(n.Level, moved[n.Low>>1], moved[n.High>>1]^n.High&1)
	}
	return moved[f.Root>>1] ^ f.Root&1
}
