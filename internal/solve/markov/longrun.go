package markov

import (
	"math"
	"sync"
)

// LongRun returns the mean reward for each unit of time, in the long run: the mean of each closed
// class, weighted by the chance of ending in it. From is as in a Problem.
func LongRun(opt Options, c *Chain, reward []float64, from []int) ([]Result, error) {
	m, pieces := newMeter(opt, "solving for the long run", c.States()), newCarver(c)
	if whole := pieces.asOneClass(reward); whole != nil {
		count := len(from)
		if from == nil {
			count = c.States()
		}
		return filled(count, whole.mean(m)), opt.Err()
	}
	return absorb(m, c, Problem{From: from}, func(members []int32) Result { return pieces.class(members, reward).mean(m) })
}

// class is a closed class with a reward.
type class struct {
	*carver
	states      []int32   // in sweep order
	reward      []float64 // by state of the chain
	transitions int
	halves      func() *halves
}

func (c *carver) class(members []int32, reward []float64) *class {
	k := &class{carver: c, states: c.chain.inSweepOrder(members), reward: reward}
	k.halves = sync.OnceValue(func() *halves { return c.halve(k.states) })
	for _, state := range members {
		k.transitions += int(c.chain.Start[state+1] - c.chain.Start[state])
	}
	return k
}

// mean returns the long-run mean of the reward.
func (k *class) mean(m *meter) Result {
	least, most := math.Inf(1), 0.0
	for _, state := range k.states {
		least, most = min(least, entry(k.reward, state)), max(most, entry(k.reward, state))
	}
	if least == most {
		return Exactly(most)
	}
	// An availability is read by its nines, so a mean near the greatest reward needs more digits.
	mean := k.solveMean(m, func(mean float64) float64 { return max(1e-13*mean, min(Tolerance/5*mean, 1e-4*(most-mean))) })
	mean.High = max(mean.High, negligible)
	return mean.within(least, most)
}

// solveMean takes from aim how close an iteration must bring its bounds, for a given mean.
func (k *class) solveMean(m *meter, aim func(mean float64) float64) Result {
	best := unknown
	shortfall := func() float64 { return (best.High - best.Low) / (aim(best.Low) + negligible) }
	search := sync.OnceValue(func() bool {
		best = newPotentialSearch(k).run(m, func(mean float64) float64 { return 0.9 * aim(mean) })
		k.halves = nil // the other methods have no use for that memory
		return shortfall() <= 1
	})
	if !narrow(len(k.states), k.transitions) && search() {
		return best
	}
	s := k.cut(k.states, k.reward, nothing)
	cycles := renewal{whole: s, home: -1}
	var means *meanIteration
	take := func(mean Result, good bool) bool {
		if good {
			best = mean
		}
		return good
	}
	chase := pursuit{cost: 4 * s.size(), aim: 1, advance: func() float64 {
		means.advance()
		r := means.result()
		best = between(max(best.Low, r.Low), min(best.High, r.High))
		return shortfall()
	}}
	ladder{
		eliminate: func(most cost) bool { return take(cycles.meanByElimination(m, most)) },
		iterate: func(patience, most float64) bool {
			if means == nil {
				if search() {
					return true
				}
				means = newMeanIteration(s)
			}
			// The last digits of a certified mean are not worth a dearer method.
			return chase.run(m, patience, most) || best.Certified()
		},
		multilevel: func() bool {
			solve := cycles.aggregated(m)
			return solve != nil && take(cycles.mean(solve))
		},
	}.climb(s)
	return best
}
