package markov

import (
	"math"
	"slices"
)

// trend guesses the next step's values for an iterative solver, by carrying their differences on.
type trend struct {
	differences [][trendDegree + 1]float64 // by state; nil if no solver needs a guess
	steps       int
}

const trendDegree = 6

func newTrend(r *resolvent) *trend {
	if !slices.ContainsFunc(r.pieces, func(p *piece) bool { return p.inside != nil && p.order == nil }) {
		return &trend{}
	}
	return &trend{differences: make([][trendDegree + 1]float64, r.States())}
}

// guess takes each state's differences for as long as they shrink.
func (t *trend) guess(x, next []float64) {
	for i := range t.differences {
		kept, difference, limit := &t.differences[i], x[i], math.Inf(1)
		next[i] = 0
		for degree := range min(t.steps, trendDegree) + 1 {
			if size := math.Abs(difference); size < limit {
				next[i], limit = next[i]+difference, size
			} else {
				limit = 0
			}
			kept[degree], difference = difference, difference-kept[degree]
		}
	}
	t.steps++
}
