package statemachine

import (
	"math"

	"github.com/modellint/modellint/internal/markov"
	"github.com/modellint/modellint/internal/model/source"
	"github.com/modellint/modellint/transform/property"
)

const (
	// jointChain is the size up to which the mean time of a split target comes from its joint chain.
	jointChain = 2048

	coarsestStep, finestStep = 1.0 / 8, 1.0 / 128 // in the logarithm of time
	negligible               = 1e-11              // a share of the integral, or a chance of survival
	expectedSolutions        = 300
)

// meanTime returns the mean time until the target is reached.
func (s *study) meanTime(t *target, pos source.Pos) (markov.Result, error) {
	c := t.chain
	if c == nil {
		var err error
		if c, err = s.exploreIfSmall(s.system.Slice(false).Observe(t.goal), t.goal, jointChain, pos); err != nil {
			return markov.Result{}, err
		} else if c == nil {
			return s.integrateSurvival(t)
		}
	}
	return markov.MeanTime(property.Options(s.run), c.solver, 0, c.graph.Goal)
}

// survival is the chance that one chain has not reached its goal, as a function of time.
type survival struct {
	mean  markov.Result
	known map[float64]markov.Result
	area  float64 // under it, on the present grid

	quietUntil, overFrom float64
}

// quadrature integrates a split target's chance of survival over all time, which is its mean time.
//
// It takes the trapezoidal rule in the logarithm of time, which for sums of exponentials converges
// geometrically (Trefethen and Weideman, "The exponentially convergent trapezoidal rule", 2014).
// The grid is not trusted merely because halving it changes little: it must also give back each
// chain's own mean time, which elimination finds with no grid at all.
type quadrature struct {
	target  *target
	options markov.Options
	of      map[*chain]*survival
	finite  []*survival // those whose goal is sure to be reached
}

func (s *study) integrateSurvival(t *target) (markov.Result, error) {
	q := &quadrature{target: t, options: s.shareOfWork(expectedSolutions), of: map[*chain]*survival{}}
	for _, c := range t.chains() {
		mean, err := markov.MeanTime(property.Options(s.run), c.solver, 0, c.graph.Goal)
		if err != nil {
			return markov.Result{}, err
		}
		if q.of[c] = (&survival{mean: mean, known: map[float64]markov.Result{}, overFrom: math.Inf(1)}); !mean.Certified() {
			return markov.Result{Value: mean.Value, High: math.Inf(1)}, nil
		}
		if mean.Value > 0 && !math.IsInf(mean.Value, 1) {
			q.finite = append(q.finite, q.of[c])
		}
	}
	switch {
	case !t.holdsIf(func(c *chain) bool { return !math.IsInf(q.of[c].mean.Value, 1) }):
		return markov.Exactly(math.Inf(1)), nil
	case t.holdsIf(func(c *chain) bool { return c.graph.Goal[0] }):
		return markov.Exactly(0), nil
	}
	s.run.Progress("integrating the mean time")
	return q.refine()
}

func (q *quadrature) refine() (markov.Result, error) {
	coarse, err := q.integrate(2 * coarsestStep)
	for step := coarsestStep; err == nil; step /= 2 {
		var fine markov.Result
		if fine, err = q.integrate(step); err != nil {
			break
		}
		doubt := math.Abs(fine.Value-coarse.Value) / fine.Value
		for _, part := range q.finite {
			doubt = max(doubt, math.Abs(part.area-part.mean.Value)/part.mean.Value)
		}
		if doubt < markov.Tolerance/100 || step == finestStep {
			fine.Low, fine.High = fine.Low*(1-min(1, doubt)), fine.High*(1+doubt)
			if doubt > markov.Tolerance {
				fine.Low, fine.High = 0, math.Inf(1)
			}
			return fine, nil
		}
		coarse = fine
	}
	return markov.Result{}, err
}

// integrate walks outwards from the shortest mean time until what is left on each side is negligible.
func (q *quadrature) integrate(step float64) (total markov.Result, err error) {
	shortest := math.Inf(1)
	for _, part := range q.finite {
		shortest, part.area = min(shortest, part.mean.Value), 0
	}
	add := func(hours float64) (mostAlive float64) {
		weight, reached := step*hours, q.reached(q.target, hours, &err)
		total.Value += weight * (1 - reached.Value)
		total.Low += weight * (1 - reached.High)
		total.High += weight * (1 - reached.Low)
		for _, part := range q.finite {
			alive := 1 - part.known[hours].High
			part.area, mostAlive = part.area+weight*(1-part.known[hours].Value), max(mostAlive, alive)
		}
		return mostAlive
	}
	at := func(k int) float64 { return shortest * math.Exp(float64(k)*step) }
	for k := 0; err == nil && !math.IsInf(at(k), 1) && add(at(k)) > negligible; k++ {
	}
	for k := -1; err == nil && at(k) > negligible*min(shortest, total.Value+smallestNormal); k-- {
		add(at(k))
	}
	return total, err
}

// reached gives the chance that a target is reached by a time. It keeps the first error in failure.
func (q *quadrature) reached(t *target, hours float64, failure *error) markov.Result {
	if t.chain == nil {
		results := make([]markov.Result, len(t.parts))
		for i, part := range t.parts {
			results[i] = q.reached(part, hours, failure)
		}
		return combine(results, t.needsAll())
	}
	part := q.of[t.chain]
	if _, known := part.known[hours]; !known && *failure == nil {
		part.known[hours], *failure = part.solve(t.chain, q.options, hours)
	}
	return part.known[hours]
}

// solve spares the times beyond one at which the goal was all but sure, or all but out of reach.
// It counts all but sure as sure, since rounding times a very long time would outweigh the area left.
func (part *survival) solve(c *chain, options markov.Options, hours float64) (markov.Result, error) {
	switch {
	case hours >= part.overFrom:
		return markov.Exactly(1), nil
	case hours <= part.quietUntil:
		return markov.Exactly(0), nil
	}
	result, err := c.within(options, hours)
	if result.High < negligible/1e4 {
		part.quietUntil = hours
	} else if 1-result.Value < negligible && result.Certified() {
		part.overFrom, result = hours, markov.Exactly(1)
	}
	return result, err
}
