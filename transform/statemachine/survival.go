package statemachine

import (
	"math"

	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/transform/property"
)

// survival is the chance that one solution has not reached its goal, as a function of time. It is solved
// for directly: taken from 1, a chance of 1e-12 would be lost, and it may last long enough to count.
type survival struct {
	solve func(hours float64) markov.Result

	mean    markov.Result // the area under it
	longest float64       // bounds the mean time from any state
	area    float64       // under it, on the present grid

	known                map[float64]markov.Result
	quietUntil, overFrom float64 // it counts as 1 up to the one time, and as 0 from the other
}

func newSurvival(mean markov.Result, longest float64, solve func(hours float64) markov.Result) *survival {
	return &survival{solve: solve, mean: mean, longest: longest, known: map[float64]markov.Result{}, overFrom: math.Inf(1)}
}

func (d *modular) survival(*study) (*survival, error) {
	alive, err := d.solved.Survival()
	if err != nil {
		return nil, err
	}
	return newSurvival(alive.Mean, alive.Longest, alive.At), nil
}

func (c *chain) survival(s *study) (*survival, error) {
	once, often := property.Options(s.run), s.shareOfWork(expectedSolutions)
	alive := make([]float64, len(c.graph.Goal))
	for state, reached := range c.graph.Goal {
		if !reached {
			alive[state] = 1
		}
	}
	means, err := markov.Absorb(once, c.solver, markov.Problem{Stop: c.graph.Goal, Earn: alive})
	if err != nil {
		return nil, err
	}
	longest := 0.0
	for _, mean := range means {
		longest = max(longest, mean.High)
	}
	problem := markov.Problem{Stop: c.graph.Goal, Final: alive, From: []int{0}}
	return newSurvival(means[0], longest, func(hours float64) markov.Result {
		results, err := markov.Transient(often, c.solver, problem, hours)
		if err != nil {
			return markov.Result{High: 1}
		}
		return results[0]
	}), nil
}

func (s *survival) at(hours float64) markov.Result {
	switch result, known := s.known[hours]; {
	case known:
		return result
	case hours >= s.overFrom:
		return markov.Exactly(0)
	case hours <= s.quietUntil:
		return markov.Exactly(1)
	}
	result := s.solve(hours)
	// The area that is left is at most the chance of survival times the longest mean time. If that is
	// a negligible share of this chain's area, it is no greater a share of any target's that it is in.
	if result.High*s.longest < negligible*s.mean.Value {
		s.overFrom, result = hours, markov.Exactly(0)
	} else if 1-result.Low < negligible {
		s.quietUntil = hours
	}
	s.known[hours] = result
	return result
}
