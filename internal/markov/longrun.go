package markov

import (
	"math"
	"slices"
)

// LongRun returns the mean reward for each unit of time, in the long run: the mean of each closed
// class, weighted by the chance of ending in it. From is as in a Problem.
func LongRun(opt Options, c *Chain, reward []float64, from []int) ([]Result, error) {
	m, pieces := newMeter(opt, "solving for the long run", c.States()), newCarver(c)
	return absorb(m, c, Problem{From: from}, func(members []int32) Result {
		least, most := math.Inf(1), 0.0
		for _, state := range members {
			least, most = min(least, reward[state]), max(most, reward[state])
		}
		if least == most {
			return Exactly(most)
		}
		mean := classMean(m, pieces.cut(members, reward, nothing))
		mean.High = max(mean.High, negligible)
		return mean.within(least, most)
	})
}

// classMean returns the long-run mean of the source in a closed class.
func classMean(m *meter, s *system) Result {
	var (
		result Result
		means  *meanIteration
		chase  = pursuit{cost: 2 * s.size(), aim: meanAim, advance: func() float64 { return means.advance() }}
		cycles = renewal{class: s, home: -1}
	)
	ladder{
		eliminate: func(most cost) bool { return cycles.eliminate(m, most, &result) },
		iterate: func(patience, most float64) bool {
			if means == nil {
				means = newMeanIteration(s)
			}
			reached := chase.run(m, patience, most)
			result = means.result()
			return reached
		},
		multilevel: func() bool { return cycles.multilevel(m, &result) },
	}.climb(s)
	return result
}

// renewal finds a long-run mean as the reward of one cycle, from a home state back to it, over the
// cycle's length. Both are values at rest of the system without that state.
type renewal struct {
	class *system
	home  int32
	away  *system
}

// start makes a likely state the home, since the way back to an unlikely one may be too long for floating point.
func (r *renewal) start(m *meter) {
	if r.home < 0 {
		weights := r.class.occupancy(m, 20)
		r.moveTo(int32(max(0, slices.Index(weights, slices.Max(weights)))))
	}
}

func (r *renewal) moveTo(home int32) {
	others := slices.Delete(sequence(r.class.States()), int(home), int(home)+1)
	r.home, r.away = home, newCarver(&r.class.Chain).cut(others, r.class.source, nothing)
}

func (r *renewal) eliminate(m *meter, most cost, result *Result) bool {
	const mostMoves = 12
	r.start(m)
	for range mostMoves {
		order, expected := plan(m, r.away, most)
		if order == nil {
			return false
		}
		f, trap := eliminate(m, r.away, order, expected)
		if f != nil {
			if r.mean(func(source []float64) []Result { return f.bounded(m, source) }, result) {
				return true
			}
			if trap = f.order[slices.Index(f.pivot, slices.Min(f.pivot))]; slices.Min(f.pivot) > 1e-30 {
				return false
			}
		}
		if trap < 0 {
			return false
		}
		if trap >= r.home {
			trap++
		}
		r.moveTo(trap)
	}
	return false
}

func (r *renewal) multilevel(m *meter, result *Result) bool {
	r.start(m)
	ml := newMultilevel(m, r.away)
	return ml != nil && r.mean(func(source []float64) []Result { return certify(m, ml, source) }, result)
}

// mean sets the result if it can be certified, or is lost in underflow.
func (r *renewal) mean(solve func(source []float64) []Result, result *Result) bool {
	var totals [2]Result // the reward and the length of a cycle
	for i, source := range [][]float64{r.away.source, filled(r.away.States(), 1.0)} {
		values := solve(source)
		if values == nil {
			return false
		}
		total := Exactly([]float64{r.class.source[r.home], 1}[i])
		targets, rates := r.class.Row(int(r.home))
		for k, target := range targets {
			if target > r.home {
				target--
			}
			v := values[target]
			total = Result{total.Value + rates[k]*v.Value, total.Low + rates[k]*v.Low, total.High + rates[k]*v.High}
		}
		totals[i] = total
	}
	reward, length := totals[0], totals[1]
	mean := Result{reward.Value / length.Value, reward.Low / length.High, reward.High / length.Low}
	if !mean.Certified() && !(mean.High < 1e-280) {
		return false
	}
	*result = mean
	return true
}
