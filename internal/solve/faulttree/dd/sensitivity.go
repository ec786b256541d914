package dd

import (
	"math"

	"github.com/modellint/modellint/internal/solve/prob"
)

// Sensitivity is how a function depends on one variable.
type Sensitivity struct {
	If, Unless prob.P  // the function's chance when the variable is true, and when it is false
	Slope      float64 // If.Yes - Unless.Yes, with its own digits
}

// Sensitivities gives that of every level in one pass down the diagram, after Dutuit and Rauzy,
// "Efficient algorithms to assess component and gate importance in fault tree analysis" (2001).
// A path either tests a level or skips it, and the two kinds are added up apart. So a conditional
// probability is never found by subtraction, and one that is 0 comes out as 0.
func (f Function) Sensitivities(levels []prob.P) []Sensitivity {
	chances := f.Weigh(levels)
	gaps := differ{f: f, levels: levels, chances: chances, known: map[[2]Ref]float64{}}
	result := make([]Sensitivity, len(levels))
	skipped := make(spans, 2*len(levels))
	levelOf := func(r Ref) int { return int(min(f.Nodes[r>>1].Level, uint32(len(levels)))) }

	skipped.add(0, levelOf(f.Root), 1, chances.Of(f.Root))
	for i, mass := range f.reach(levels) {
		r := Ref(i)
		if mass == 0 || r <= True {
			continue
		}
		n := f.Nodes[r>>1]
		low, high := n.cofactors(r, n.Level)
		p, s := levels[n.Level], &result[n.Level]
		s.If, s.Unless = plus(s.If, mass, chances.Of(high)), plus(s.Unless, mass, chances.Of(low))
		s.Slope += mass * gaps.between(high, low)
		skipped.add(int(n.Level)+1, levelOf(high), mass*p.Yes, chances.Of(high))
		skipped.add(int(n.Level)+1, levelOf(low), mass*p.No, chances.Of(low))
	}
	for level := range result {
		s, past := &result[level], skipped.at(level)
		s.If, s.Unless = plus(s.If, 1, past), plus(s.Unless, 1, past)
	}
	return result
}

// Through returns how an outer function depends on a variable, given how an inner one does and how
// the outer depends on the inner.
func (inner Sensitivity) Through(outer Sensitivity) Sensitivity {
	if outer.Slope == 0 && outer.If == outer.Unless {
		return outer // whatever numbers the inner one lacks
	}
	mix := func(c prob.P) prob.P {
		return plus(plus(prob.P{}, c.Yes, outer.If), c.No, outer.Unless)
	}
	return Sensitivity{mix(inner.If), mix(inner.Unless), inner.Slope * outer.Slope}
}

func plus(sum prob.P, weight float64, c prob.P) prob.P {
	return prob.P{Yes: sum.Yes + weight*c.Yes, No: sum.No + weight*c.No}
}

// spans is a segment tree that adds to ranges of levels.
type spans []prob.P

func (s spans) add(from, to int, weight float64, c prob.P) {
	for from, to = from+len(s)/2, to+len(s)/2; from < to; from, to = (from+1)/2, to/2 {
		if from%2 == 1 {
			s[from] = plus(s[from], weight, c)
		}
		if to%2 == 1 {
			s[to-1] = plus(s[to-1], weight, c)
		}
	}
}

func (s spans) at(level int) (sum prob.P) {
	for i := level + len(s)/2; i > 0; i /= 2 {
		sum = plus(sum, 1, s[i])
	}
	return sum
}

// differ subtracts the probabilities of two functions. Where they are so close that digits would be
// lost, it expands both until what they have in common drops out.
type differ struct {
	f       Function
	levels  []prob.P
	chances Chances
	known   map[[2]Ref]float64
}

const (
	closeness = 1e-6    // a difference below this part of its terms has too few digits
	mostPairs = 1 << 20 // bounds the expansion, which can be quadratic
)

func (d *differ) between(f, g Ref) float64 {
	a, b := d.chances.Of(f), d.chances.Of(g)
	gap, size := a.Yes-b.Yes, a.Yes
	if a.No < a.Yes {
		gap, size = b.No-a.No, a.No
	}
	if f == g || !(math.Abs(gap) < closeness*size) {
		return gap
	}
	if exact, ok := d.known[[2]Ref{f, g}]; ok {
		return exact
	} else if len(d.known) >= mostPairs {
		return gap
	}
	x, y := d.f.Nodes[f>>1], d.f.Nodes[g>>1]
	level := min(x.Level, y.Level)
	f0, f1 := x.cofactors(f, level)
	g0, g1 := y.cofactors(g, level)
	gap = d.levels[level].Yes*d.between(f1, g1) + d.levels[level].No*d.between(f0, g0)
	d.known[[2]Ref{f, g}] = gap
	return gap
}
