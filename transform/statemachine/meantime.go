package statemachine

import (
	"math"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/transform/property"
)

const (
	// jointChain is the size up to which the mean time of a split target comes from its joint chain.
	jointChain = 2048

	coarsestStep, finestStep = 1.0 / 8, 1.0 / 128 // in the logarithm of time
	negligible               = 1e-11              // as a share of an area
	expectedSolutions        = 100
)

// meanTime returns the mean time until the target is reached.
func (s *study) meanTime(t *target, pos source.Pos) (markov.Result, error) {
	switch solved := t.solution.(type) {
	case *chain:
		return markov.MeanTime(property.Options(s.run), solved.solver, 0, solved.graph.Goal)
	case *modular:
		alive, err := solved.survival(s)
		if err != nil {
			return markov.Result{}, err
		}
		return alive.mean, nil
	}
	slice := s.system.Slice(false).Observe(t.goal)
	joint, err := s.exploreIfSmall(slice, t.goal, jointChain, pos)
	if err != nil {
		return markov.Result{}, err
	} else if joint != nil {
		return s.meanTime(&target{solution: joint}, pos)
	}
	if isStatic(slice) && s.system.Lasting(t.goal) { // one diagram is quicker than many chains
		if d, err := s.modularOf(formulaOf(t.goal), pos); err == nil && d != nil && !d.bounded() {
			return s.meanTime(&target{solution: d}, pos)
		}
	}
	return s.integrateSurvival(t)
}

// quadrature integrates a split target's chance of survival over all time, which is its mean time.
//
// It takes the trapezoidal rule in the logarithm of time, which for sums of exponentials converges
// geometrically. The grid is not trusted merely because halving it changes little: it must also
// give back each chain's own mean time, which elimination finds with no grid at all.
type quadrature struct {
	target *target
	of     map[solution]*survival
	finite []*survival // those whose goal is sure to be reached, and not at once
}

func (s *study) integrateSurvival(t *target) (markov.Result, error) {
	q := &quadrature{target: t, of: map[solution]*survival{}}
	for _, c := range t.solutions() {
		part, err := c.survival(s)
		if err != nil || !part.mean.Certified() {
			return markov.Result{High: math.Inf(1)}, err
		}
		q.of[c] = part
		if part.mean.Value > 0 && !math.IsInf(part.mean.Value, 1) {
			q.finite = append(q.finite, part)
		}
	}
	switch {
	case !t.holdsIf(func(c solution) bool { return !math.IsInf(q.of[c].mean.Value, 1) }):
		return markov.Exactly(math.Inf(1)), nil
	case t.holdsIf(solution.holdsAtFirst):
		return markov.Exactly(0), nil
	}
	s.run.Progress("integrating the mean time")
	return q.refine(), s.run.Context.Err()
}

func (q *quadrature) refine() markov.Result {
	unknown := markov.Result{High: math.Inf(1)}
	coarse, ok := q.integrate(2 * coarsestStep)
	for step := coarsestStep; ok && step >= finestStep; step /= 2 {
		var fine markov.Result
		fine, ok = q.integrate(step)
		if !ok {
			break
		}
		doubt := math.Abs(fine.Value-coarse.Value) / fine.Value
		for _, part := range q.finite {
			doubt = max(doubt, math.Abs(part.area-part.mean.Value)/part.mean.Value)
		}
		if doubt < markov.Tolerance/10 {
			return markov.Result{Value: fine.Value, Low: fine.Low * (1 - doubt), High: fine.High * (1 + doubt)}
		}
		coarse = fine
	}
	return unknown
}

// integrate walks outwards from the shortest mean time until what is left on each side is
// negligible. It gives up when a chain that it needs cannot be solved.
func (q *quadrature) integrate(step float64) (total markov.Result, ok bool) {
	shortest := math.Inf(1)
	for _, part := range q.finite {
		shortest, part.area = min(shortest, part.mean.Value), 0
	}
	add := func(hours float64) (more, ok bool) {
		weight, alive := step*hours, q.alive(q.target, hours)
		total = markov.Result{Value: total.Value + weight*alive.Value, Low: total.Low + weight*alive.Low, High: total.High + weight*alive.High}
		for _, part := range q.finite {
			own := part.at(hours)
			if !own.Certified() {
				return false, false
			}
			part.area, more = part.area+weight*own.Value, more || own.High > 0
		}
		return more, weight < math.MaxFloat64
	}
	at := func(k int) float64 { return shortest * math.Exp(float64(k)*step) }
	for k, more := 0, true; more; k++ {
		more, ok = add(at(k))
		if !ok {
			return total, false
		}
	}
	for k := -1; ok && at(k) > negligible*min(shortest, total.Value+smallestNormal); k-- {
		_, ok = add(at(k))
	}
	return total, ok
}

// alive gives the chance that a target has not been reached by a time.
func (q *quadrature) alive(t *target, hours float64) markov.Result {
	if t.solution != nil {
		return q.of[t.solution].at(hours)
	}
	results := make([]markov.Result, len(t.parts))
	for i, part := range t.parts {
		results[i] = q.alive(part, hours)
	}
	return combine(results, !t.needsAll())
}
