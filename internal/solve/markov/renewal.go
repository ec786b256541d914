package markov

import "slices"

// renewal cuts paths into cycles from a home state back to it. Every figure is then a ratio of what
// one cycle gathers, and those are values at rest of the system without that state. However rarely
// the whole system is left, that one is left at each return home, so it is well conditioned.
type renewal struct {
	whole *system
	home  int32 // -1 until one is chosen
	away  *system
}

// likeliest guesses the state in which most time is spent: it finds the likeliest metastable set on
// the slowest time scale, and goes down from there.
func likeliest(m *meter, s *system, levels int) int32 {
	const sweeps = 20
	var groups *aggregation
	if levels > 0 && s.States() > 1 {
		groups = aggregate(m, s)
	}
	if groups == nil {
		weights := s.occupancy(m, sweeps)
		return int32(max(0, slices.Index(weights, slices.Max(weights))))
	}
	group, best := likeliest(m, groups.coarsen(s), levels-1), -1
	for state, weight := range groups.weight {
		if groups.group[state] == group && (best < 0 || weight > groups.weight[best]) {
			best = state
		}
	}
	return int32(best)
}

func (r *renewal) moveTo(home int32) {
	others := slices.Delete(sequence(r.whole.States()), int(home), int(home)+1)
	r.home, r.away = home, newCarver(&r.whole.Chain).cut(others, r.whole.source, nothing)
}

// without returns a value for each state but the home.
func (r *renewal) without(values []float64) []float64 {
	return slices.Delete(slices.Clone(values), int(r.home), int(r.home)+1)
}

// cycle returns what a cycle gathers of a source, times the home's total rate, and what is gathered
// from each other state until the home is reached. That is nil if the solver fails.
func (r *renewal) cycle(source []float64, solve func(source []float64) []Result) (total Result, away []Result) {
	away = solve(r.without(source))
	if away == nil {
		return unknown, nil
	}
	away = slices.Insert(away, int(r.home), Exactly(0))
	total = Exactly(source[r.home])
	targets, rates := r.whole.Row(int(r.home))
	for k, target := range targets {
		total = total.plus(Exactly(rates[k]), away[target])
	}
	return total, away
}

// mean returns the long-run mean of a closed class, and whether it is certified or lost in underflow.
func (r *renewal) mean(solve func(source []float64) []Result) (Result, bool) {
	reward, away := r.cycle(r.whole.source, solve)
	if away == nil {
		return unknown, false
	}
	length, _ := r.cycle(filled(r.whole.States(), 1.0), solve)
	mean := reward.over(length)
	return mean, mean.Certified() || mean.High < 1e-280
}

// meanByElimination moves the home if the way back to it proves too long for floating point.
func (r *renewal) meanByElimination(m *meter, most cost) (Result, bool) {
	const mostMoves, suspicious = 12, 1e-30
	if r.home < 0 {
		r.moveTo(likeliest(m, r.whole, 0))
	}
	for range mostMoves {
		order, expected := plan(m, r.away, most)
		if order == nil {
			break
		}
		f, trap := eliminate(m, r.away, order, expected)
		if f != nil {
			mean, good := r.mean(func(source []float64) []Result { return f.bounded(m, source) })
			least := slices.Min(f.pivot)
			if good || least > suspicious {
				return mean, good
			}
			trap = f.order[slices.Index(f.pivot, least)]
		}
		if trap < 0 {
			break
		}
		if trap >= r.home {
			trap++
		}
		r.moveTo(trap)
	}
	return unknown, false
}

// aggregated returns a solver for the system without its likeliest state, or nil.
func (r *renewal) aggregated(m *meter) func(source []float64) []Result {
	r.moveTo(likeliest(m, r.whole, mostLevels))
	addScaled(r.away.exit, r.without(r.whole.exit), 1)
	ml := newMultilevel(m, r.away)
	if ml == nil {
		return nil
	}
	return func(source []float64) []Result { return certify(m, ml, source) }
}

// atRest returns the values of a system that can be left, or nil. The home's value is what a cycle
// gathers, over the chance that a cycle leaves.
func (r *renewal) atRest(solve func(source []float64) []Result) []Result {
	toHome := make([]float64, r.whole.States())
	for i := range toHome {
		targets, rates := r.whole.Row(i)
		if k := slices.Index(targets, r.home); k >= 0 {
			toHome[i] = rates[k]
		}
	}
	gathered, values := r.cycle(r.whole.source, solve)
	leaving, _ := r.cycle(r.whole.exit, solve)
	_, returns := r.cycle(toHome, solve)
	if values == nil || returns == nil {
		return nil
	}
	returns[r.home] = Exactly(1)
	for i := range values {
		values[i] = values[i].plus(returns[i], gathered.over(leaving))
	}
	return values
}
