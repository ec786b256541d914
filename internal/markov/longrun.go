package markov

import "slices"

// LongRun returns the mean reward for each unit of time, in the long run: the mean of each closed
// class, weighted by the chance of ending in it. From is as in a Problem.
func LongRun(opt Options, c *Chain, reward []float64, from []int) ([]Result, error) {
	m, pieces := newMeter(opt, "solving for the long run", c.States()), newCarver(c)
	if s := pieces.asOneClass(reward); s != nil {
		count := len(from)
		if from == nil {
			count = c.States()
		}
		return filled(count, classMean(m, s)), opt.Err()
	}
	return absorb(m, c, Problem{From: from}, func(members []int32) Result {
		return classMean(m, pieces.cut(c.inSweepOrder(members), reward, nothing))
	})
}

// classMean returns the long-run mean of the source in a closed class.
func classMean(m *meter, s *system) Result {
	least, most := slices.Min(s.source), slices.Max(s.source)
	if least == most {
		return Exactly(most)
	}
	// An availability is read by its nines, so a mean near the greatest reward needs more digits.
	mean := solveMean(m, s, func(mean float64) float64 { return max(1e-13*mean, min(Tolerance/5*mean, 1e-4*(most-mean))) })
	mean.High = max(mean.High, negligible)
	return mean.within(least, most)
}

// solveMean takes from aim how close an iteration must bring its bounds, for a given mean.
func solveMean(m *meter, s *system, aim func(mean float64) float64) Result {
	var (
		best   = unknown
		means  *meanIteration
		cycles = renewal{whole: s, home: -1}
	)
	shortfall := func() float64 { return (best.High - best.Low) / (aim(best.Low) + negligible) }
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
				if best = newPotentialSearch(s).run(m, func(mean float64) float64 { return 0.9 * aim(mean) }); shortfall() <= 1 {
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
