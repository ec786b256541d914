package dd

import (
	"math"

	"github.com/modellint/modellint/internal/solve/prob"
)

// Logs holds the natural logarithms of a probability and of its complement.
type Logs struct{ Yes, No float64 }

// LogsOf takes both logarithms.
func LogsOf(c prob.P) Logs { return Logs{math.Log(c.Yes), math.Log(c.No)} }

// Not returns those of the opposite.
func (l Logs) Not() Logs { return Logs{l.No, l.Yes} }

// Logs evaluates the function in logarithms, given those of each level's variable.
func (f Function) Logs(levels []Logs) Logs {
	nodes := make([]Logs, len(f.Nodes))
	nodes[0] = LogsOf(prob.Never)
	of := func(r Ref) Logs {
		if r&1 == 1 {
			return nodes[r>>1].Not()
		}
		return nodes[r>>1]
	}
	for i := 1; i < len(f.Nodes); i++ {
		n := f.Nodes[i]
		p, low, high := levels[n.Level], of(n.Low), of(n.High)
		nodes[i] = Logs{logOfSum(p.Yes+high.Yes, p.No+low.Yes), logOfSum(p.Yes+high.No, p.No+low.No)}
	}
	return of(f.Root)
}

func logOfSum(a, b float64) float64 {
	larger, smaller := max(a, b), min(a, b)
	if math.IsInf(smaller, -1) {
		return larger
	}
	return larger + math.Log1p(math.Exp(smaller-larger))
}
