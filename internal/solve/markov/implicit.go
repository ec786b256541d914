package markov

import (
	"math"
	"slices"
)

const (
	fewestSteps = 64
	mostSteps   = 1 << 20

	// The bounds are this many times the estimated error, which is itself several times the true one.
	caution = 4

	// With 64 steps, an oscillation of up to so many radians shows in the estimated error.
	visiblePhase = 30
)

// implicit follows a stiff chain with a number of steps that depends on how smooth its values are,
// and not on its rates or the time. It returns the best that it has when the work runs out.
func (c *course) implicit(m *meter) []Result {
	r := newResolvent(m, c)
	for phase := r.fastestOscillation(); phase > visiblePhase; phase /= 4 {
		r.passes++
	}
	best := filled(len(c.wanted), unknown)
	results := r.estimate(m, c.time, fewestSteps)
	if results == nil {
		return best
	}
	needed, sure := r.stepsForOscillations(m, results)
	for steps := fewestSteps; sure && results != nil; {
		if steps >= needed {
			best = results
			if c.settled(results, steps) {
				break
			}
		}
		steps = max(4*steps, needed)
		if steps > mostSteps || float64(steps)*float64(c.size()) > m.left() {
			break
		}
		results = r.estimate(m, c.time, steps)
	}
	return best
}

// settled reports whether more steps are not worth taking. When all states are wanted, some values
// are vanishingly small, and they do not hold up the rest for long.
func (c *course) settled(results []Result, steps int) bool {
	floor := 4 * c.underflow()
	if len(results) > 1 && steps > fewestSteps {
		for _, r := range results {
			floor = max(floor, 1e-14*r.Value)
		}
	}
	return !slices.ContainsFunc(results, func(r Result) bool { return r.High-r.Low > Tolerance/2*r.Value+floor })
}

// estimate returns the wanted values at a time, from steps of which so many fill it on average.
func (r *resolvent) estimate(m *meter, time float64, steps int) []Result {
	if !r.tune(m, float64(steps)/time) {
		return nil
	}
	rule := newErlangRule(steps)
	samples := make([][]float64, len(rule.nodes))
	x, next, trend := slices.Clone(r.initial), make([]float64, r.States()), newTrend(r)
	for step, last := 1, slices.Max(rule.nodes); step <= last; step++ {
		trend.guess(x, next)
		if !r.step(m, x, next) {
			return nil
		}
		x, next = next, x
		if node := slices.Index(rule.nodes, step); node >= 0 {
			for _, state := range r.wanted {
				samples[node] = append(samples[node], x[state])
			}
		}
	}
	results, column := make([]Result, len(r.wanted)), make([]float64, len(samples))
	for i := range results {
		for node := range column {
			column[node] = samples[node][i]
		}
		value, doubt := rule.apply(column)
		results[i] = around(value, 1e-9, caution*doubt+r.underflow())
		if !(doubt <= 1e-3*value) {
			results[i].Low, results[i].High = 0, math.Inf(1) // the series is not converging, so its last terms bound nothing
			if slices.Max(column) < negligible && largest(r.initial) == 0 {
				results[i] = between(0, 4*r.underflow())
			}
		}
	}
	return results
}

// fastestOscillation bounds the radians by which an eigenvalue can turn within the time while it
// decays by less than e^16: by Dmitriev and Dynkin's bound on its angle (Izv. Akad. Nauk SSSR 10,
// 1946), and by Gershgorin's.
func (r *resolvent) fastestOscillation() float64 {
	return min(16*float64(r.longestCycle())/math.Pi, math.Sqrt(32*largest(r.outflows())*r.time))
}

// stepsForOscillations guards the blind spot of implicit steps. A clock of many phases, such as
// that of a periodic test, can keep the values oscillating much faster than the steps; they then
// look smooth and are wrong. So the values are also followed over ever shorter times, down to the
// fastest oscillation that could outlast the time. Where they are rough, finer steps show whether
// that has died down by four times as late. It returns the steps needed, and false if it could not tell.
func (r *resolvent) stepsForOscillations(m *meter, final []Result) (needed int, sure bool) {
	needed, later := fewestSteps, final
	for pass, shrink := 1, 4; pass < r.passes; pass, shrink = pass+1, 4*shrink {
		time := r.time / float64(shrink)
		early := r.estimate(m, time, fewestSteps)
		if early == nil {
			return 0, false
		}
		if !allCertified(early) {
			fine := r.estimate(m, 4*time, 16*fewestSteps)
			if fine == nil {
				return 0, false
			}
			for i, coarse := range later {
				margin := 1e-9*final[i].Value + r.underflow()
				if fine[i].Value < coarse.Low-margin || fine[i].Value > coarse.High+margin {
					needed = 4 * fewestSteps * shrink
				}
			}
		}
		later = early
	}
	return needed, true
}
