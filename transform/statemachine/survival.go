package statemachine

import (
	"math"

	"github.com/modellint/modellint/internal/solve/markov"
)

// survival is the chance that one chain has not reached its goal, as a function of time. It is solved
// for directly: taken from 1, a chance of 1e-12 would be lost, and it may last long enough to count.
type survival struct {
	chain   *markov.Chain
	problem markov.Problem
	options markov.Options

	mean    markov.Result // the area under it
	longest float64       // bounds the mean time from any state
	area    float64       // under it, on the present grid

	known                map[float64]markov.Result
	quietUntil, overFrom float64 // it counts as 1 up to the one time, and as 0 from the other
}

func newSurvival(c *chain, once, often markov.Options) (*survival, error) {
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
	s := &survival{chain: c.solver, problem: markov.Problem{Stop: c.graph.Goal, Final: alive, From: []int{0}}, options: often,
		mean: means[0], known: map[float64]markov.Result{}, overFrom: math.Inf(1)}
	for _, mean := range means {
		s.longest = max(s.longest, mean.High)
	}
	return s, nil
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
	results, err := markov.Transient(s.options, s.chain, s.problem, hours)
	if err != nil {
		return markov.Result{High: 1}
	}
	result := results[0]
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
