package markov

import "math"

// iterationAim is the relative error at which an iteration with bounds stops. It is well below
// Tolerance, since one result may feed another.
const iterationAim = 1e-9

// ratioIteration is Gauss-Seidel with proven bounds, for the values at rest of a system that can be left.
//
// A sweep maps the last increment of the values to the next by a matrix with no negative entry.
// The same is done for a second problem, the chance of having left, whose increments are known to
// add up to 1. If the one increment lies between low and high times the other in every state, so
// do all later ones, and so what is still to come lies between low and high times the chance of not
// having left. This sharpens the sound value iteration of Quatmann and Katoen (CAV 2018): the bounds
// close as fast as the chain mixes, however rarely it is left.
type ratioIteration struct {
	*system
	step      []float64 // relaxation over the outflow
	cells     []ratioCell
	sum       []float64
	low, high float64
	sweeps    int
}

type ratioCell struct{ value, left, remaining float64 }

// relaxation is below 1 so that a periodic chain converges too.
const relaxation = 0.95

func (s *system) relaxedSteps() []float64 {
	steps := s.outflows()
	for i, outflow := range steps {
		steps[i] = relaxation / outflow
	}
	return steps
}

func newRatioIteration(s *system) *ratioIteration {
	return &ratioIteration{system: s, step: s.relaxedSteps(), cells: filled(s.States(), ratioCell{remaining: 1}),
		sum: make([]float64, s.States()), high: math.Inf(1)}
}

func (r *ratioIteration) relax(i int) {
	var value, left, remaining float64
	if r.sweeps == 0 {
		value, left = r.source[i], r.exit[i]
	}
	targets, rates := r.Row(i)
	for k, target := range targets {
		next, rate := &r.cells[target], rates[k]
		value, left, remaining = value+rate*next.value, left+rate*next.left, remaining+rate*next.remaining
	}
	c, step := &r.cells[i], r.step[i]
	c.value = (1-relaxation)*c.value + step*value
	c.left = (1-relaxation)*c.left + step*left
	c.remaining = (1-relaxation)*c.remaining + step*remaining
}

// advance sweeps once, and returns the widest relative gap between the bounds.
func (r *ratioIteration) advance() float64 {
	sweep(len(r.cells), r.relax)
	low, high := math.Inf(1), 0.0
	for i, c := range r.cells {
		r.sum[i] += c.value
		// The small terms allow for underflow.
		if bound := (c.value - negligible) / (c.left + negligible); bound < low {
			low = bound
		}
		if bound := (c.value + negligible) / (c.left - negligible); bound < 0 {
			high = math.Inf(1)
		} else if bound > high {
			high = bound
		}
	}
	r.sweeps++
	r.low, r.high = max(r.low, low), min(r.high, high)
	return r.gap()
}

func (r *ratioIteration) gap() float64 {
	if math.IsInf(r.high, 1) {
		return r.high
	}
	widest := 0.0
	for i := range r.cells {
		open := r.cells[i].remaining
		if width, floor := open*(r.high-r.low), r.sum[i]+open*r.low+1e-280; width > widest*floor {
			widest = width / floor
		}
	}
	return widest
}

func (r *ratioIteration) results() []Result {
	results := make([]Result, len(r.cells))
	rounding := 16 * roundoff * float64(r.sweeps+r.States())
	for i, c := range r.cells {
		low, high := r.sum[i]+c.remaining*r.low, r.sum[i]+(c.remaining+negligible)*r.high
		results[i] = between(low*(1-rounding), high*(1+rounding))
	}
	return results
}
