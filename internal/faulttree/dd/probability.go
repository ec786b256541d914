package dd

import "github.com/modellint/modellint/internal/chance"

// Chances holds the chance of every node of a function.
type Chances []chance.Chance

// Of returns the chance that f is true.
func (c Chances) Of(f Ref) chance.Chance {
	if f&1 == 1 {
		return c[f>>1].Not()
	}
	return c[f>>1]
}

// Weigh finds the chance of each node by Shannon's expansion, given that of each level's variable.
// It only adds and multiplies, so both a probability and its complement keep their digits.
func (f Function) Weigh(levels []chance.Chance) Chances {
	chances := make(Chances, len(f.Nodes))
	chances[0] = chance.Never
	for i := 1; i < len(f.Nodes); i++ {
		n := f.Nodes[i]
		p, low, high := levels[n.Level], chances.Of(n.Low), chances.Of(n.High)
		// The conversions forbid fused multiply-adds, which only some processors have.
		chances[i] = chance.Chance{
			Yes: float64(p.Yes*high.Yes) + float64(p.No*low.Yes),
			No:  float64(p.Yes*high.No) + float64(p.No*low.No),
		}
	}
	return chances
}

// Chance returns the chance that the function is true.
func (f Function) Chance(levels []chance.Chance) chance.Chance { return f.Weigh(levels).Of(f.Root) }
