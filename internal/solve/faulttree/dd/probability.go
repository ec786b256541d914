package dd

import "github.com/modellint/modellint/internal/solve/prob"

// Chances holds the chance of every node of a function.
type Chances []prob.P

// Of returns the chance that f is true.
func (c Chances) Of(f Ref) prob.P {
	if f&1 == 1 {
		return c[f>>1].Not()
	}
	return c[f>>1]
}

// Weigh finds the chance of each node by Shannon's expansion, given that of each level's variable.
// It only adds and multiplies, so both a probability and its complement keep their digits.
func (f Function) Weigh(levels []prob.P) Chances {
	return f.WeighInto(make(Chances, len(f.Nodes)), levels)
}

// WeighInto is Weigh with the room for its result given.
func (f Function) WeighInto(chances Chances, levels []prob.P) Chances {
	chances[0] = prob.Never
	for i := 1; i < len(f.Nodes); i++ {
		n := f.Nodes[i]
		chances[i] = expand(levels[n.Level], chances.Of(n.Low), chances.Of(n.High))
	}
	return chances
}

// Chance returns the chance that the function is true.
func (f Function) Chance(levels []prob.P) prob.P { return f.Weigh(levels).Of(f.Root) }

// expand gives a node's chance from those of its variable and its branches.
func expand(p, low, high prob.P) prob.P {
	// The conversions forbid fused multiply-adds, which only some processors have.
	return prob.P{
		Yes: float64(p.Yes*high.Yes) + float64(p.No*low.Yes),
		No:  float64(p.Yes*high.No) + float64(p.No*low.No),
	}
}

// reach returns, by Ref, the probability of the paths from the root that lead to it.
func (f Function) reach(levels []prob.P) []float64 {
	reach := make([]float64, 2*len(f.Nodes))
	reach[f.Root] = 1
	for r := Ref(len(reach) - 1); r > True; r-- {
		if n := f.Nodes[r>>1]; reach[r] > 0 {
			low, high := n.cofactors(r, n.Level)
			reach[low] += reach[r] * levels[n.Level].No
			reach[high] += reach[r] * levels[n.Level].Yes
		}
	}
	return reach
}
