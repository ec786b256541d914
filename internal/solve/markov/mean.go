package markov

import "math"

// meanIteration is Gauss-Seidel with proven bounds, for the long-run mean of a closed class.
//
// A sweep multiplies by a stochastic matrix, which leaves a vector's mean under that matrix's
// stationary distribution as it was. The long-run mean is the ratio of two such means, of the reward
// and of the time that one sweep gathers. So it lies between the least and the greatest ratio of the two
// vectors in any state, and these close in as sweeps flatten both. This is Odoni's bound
// (Operations Research 17, 1969), carried over to Gauss-Seidel.
type meanIteration struct {
	*system
	step      []float64 // relaxation over the outflow
	cells     []meanCell
	low, high float64
	sweeps    int
}

type meanCell struct{ reward, time float64 }

func newMeanIteration(s *system) *meanIteration {
	it := &meanIteration{system: s, step: s.relaxedSteps(), cells: make([]meanCell, s.States()), high: math.Inf(1)}
	sweep(len(it.cells), func(i int) { it.relax(i, meanCell{s.source[i], 1}) })
	return it
}

func (it *meanIteration) relax(i int, sum meanCell) {
	targets, rates := it.Row(i)
	rates = rates[:len(targets)]
	for k, target := range targets {
		next := it.cells[target]
		sum.reward += rates[k] * next.reward
		sum.time += rates[k] * next.time
	}
	c := &it.cells[i]
	c.reward = (1-relaxation)*c.reward + it.step[i]*sum.reward
	c.time = (1-relaxation)*c.time + it.step[i]*sum.time
}

func (it *meanIteration) advance() {
	sweep(len(it.cells), func(i int) { it.relax(i, meanCell{}) })
	low, high := math.Inf(1), 0.0
	for _, c := range it.cells {
		low, high = widen(low, high, c.reward, c.time)
	}
	it.sweeps++
	it.low, it.high = max(it.low, low), min(it.high, high)
}

func (it *meanIteration) result() Result {
	rounding := 16 * roundoff * float64(it.sweeps+it.States())
	return between(max(0, it.low*(1-rounding)-negligible), it.high*(1+rounding)+negligible)
}
