package markov

import "math"

// meanAim is the relative gap between its bounds at which a long-run mean is taken.
const meanAim = 2e-8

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
	it := &meanIteration{system: s, step: s.outflows(), cells: make([]meanCell, s.States()), high: math.Inf(1)}
	for i := len(it.cells) - 1; i >= 0; i-- {
		it.step[i] = relaxation / it.step[i]
		c := it.gather(i)
		it.cells[i] = meanCell{it.step[i] * (s.source[i] + c.reward), it.step[i] * (1 + c.time)}
	}
	return it
}

func (it *meanIteration) gather(i int) (sum meanCell) {
	targets, rates := it.Row(i)
	rates = rates[:len(targets)]
	for k, target := range targets {
		next := it.cells[target]
		sum.reward += rates[k] * next.reward
		sum.time += rates[k] * next.time
	}
	return sum
}

// advance sweeps once, and returns the relative gap between the bounds.
func (it *meanIteration) advance() float64 {
	low, high := math.Inf(1), 0.0
	for i := len(it.cells) - 1; i >= 0; i-- {
		sum, c := it.gather(i), &it.cells[i]
		c.reward = (1-relaxation)*c.reward + it.step[i]*sum.reward
		c.time = (1-relaxation)*c.time + it.step[i]*sum.time
		if c.reward < low*c.time {
			low = c.reward / c.time
		}
		if c.reward > high*c.time {
			high = c.reward / c.time
		}
	}
	it.sweeps++
	it.low, it.high = max(it.low, low), min(it.high, high)
	return (it.high - it.low) / (it.low + negligible)
}

func (it *meanIteration) result() Result {
	rounding := 16 * roundoff * float64(it.sweeps+it.States())
	return between(max(0, it.low*(1-rounding)-negligible), it.high*(1+rounding)+negligible)
}
