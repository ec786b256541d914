package markov

import (
	"math"
)

// potentialSearch finds the long-run mean of a closed class quickly, where it is not tiny.
//
// Adding the drift of any potential h to the reward leaves its long-run mean as it is, and the right
// h makes the reward the same in all states. BiCGSTAB (van der Vorst, SIAM J. Sci. Stat. Comput. 13,
// 1992) looks for that h, with symmetric Gauss-Seidel as its preconditioner in the form of Eisenstat
// (same journal, 2, 1981), which takes one pass for a product. Nothing rests on its convergence:
// the bounds come from the h that it ends with, as those of meanIteration do.
type potentialSearch struct {
	*halves
	class     *class
	time      []float64 // what a backward sweep gathers of the time in each state
	totalTime float64
	scratch   []float64
}

func newPotentialSearch(k *class) *potentialSearch {
	p := &potentialSearch{halves: k.halves(), class: k, scratch: make([]float64, len(k.states))}
	p.time = p.gather(filled(len(k.states), 1.0))
	for _, time := range p.time {
		p.totalTime += time
	}
	return p
}

// apply multiplies by the preconditioned generator, made regular by letting the mean of x stand for
// the long-run mean. It returns that mean, and the products of the result with itself and with other.
func (p *potentialSearch) apply(x, result, other []float64) (mean, own, cross float64) {
	y := p.scratch[:len(x)]
	mean = p.forwards(x, y) / p.totalTime
	starts, to, time := p.upper.Start[:len(x)], p.upper.To, p.time[:len(x)]
	chances, end := p.upper.Rate[:len(to)], len(to)
	for i := len(x) - 1; i >= 0; i-- {
		h, start := y[i], int(starts[i])
		sum := x[i] - h
		for k := start; k < end; k++ {
			sum += chances[k] * y[to[k]]
		}
		y[i], end = sum, start
		value := sum + h + mean*time[i]
		result[i], own, cross = value, own+value*value, cross+value*other[i]
	}
	return mean, own, cross
}

// run searches until the gap between the bounds is what aim allows for that mean, or stops closing.
func (p *potentialSearch) run(m *meter, aim func(mean float64) float64) Result {
	const patience, mostRounds = 50, 1000
	n := len(p.time)
	vector := func() []float64 { return make([]float64, n) }
	r, direction, x, v, t, shadow := vector(), vector(), vector(), vector(), vector(), vector()
	for i, state := range p.class.states {
		r[i] = p.class.reward[state]
	}
	copy(direction, p.gather(r))
	var rho, mean float64
	for i := range shadow {
		shadow[i] = 1 + float64(uint32(i)*2654435761>>22)
		rho += shadow[i] * r[i]
	}
	best, bestRound := math.Inf(1), 0
	for round := 0; round < min(mostRounds, bestRound+patience) && m.Spend(4*(n+p.class.transitions)); round++ {
		gain, _, cross := p.apply(direction, v, shadow)
		alpha := rho / cross
		if !(math.Abs(alpha) < math.MaxFloat64) {
			break // the method has broken down
		}
		addScaled(r, v, -alpha)
		secondGain, own, cross := p.apply(r, t, r)
		omega := cross / own
		if own == 0 {
			omega = 0
		}
		mean += alpha*gain + omega*secondGain
		next, low, high := 0.0, math.Inf(1), math.Inf(-1)
		for i := range r {
			x[i] += alpha*direction[i] + omega*r[i]
			r[i] -= omega * t[i]
			next += shadow[i] * r[i]
			low, high = widen(low, high, r[i], p.time[i])
		}
		gap := high - low
		if gap <= aim(mean) {
			break
		}
		if gap < best/2 {
			best, bestRound = gap, round
		}
		beta := next / rho * alpha / omega
		for i := range direction {
			direction[i] = r[i] + beta*(direction[i]-omega*v[i])
		}
		rho = next
	}
	proven := p.bounds(x, r, v)
	if proven.Low <= mean && mean <= proven.High {
		proven.Value = mean // far better than the middle, which a few unlikely states decide
	}
	return proven
}

// widen takes a ratio with a positive denominator into a range, dividing only if it must.
func widen(low, high, numerator, denominator float64) (float64, float64) {
	if numerator < low*denominator {
		low = numerator / denominator
	}
	if numerator > high*denominator {
		high = numerator / denominator
	}
	return low, high
}

// bounds proves what the search has found, with room for the rounding of each drift.
func (p *potentialSearch) bounds(x, reward, rounding []float64) Result {
	h, k := p.scratch, p.class
	p.forwards(x, h)
	defer k.number(k.states)()
	k.eachRow(k.states, func(i int32, targets []int32, rates []float64) {
		sum := k.reward[k.states[i]]
		size := sum
		for at, target := range targets {
			term := rates[at] * (h[k.local[target]] - h[i])
			sum, size = sum+term, size+math.Abs(term)
		}
		reward[i], rounding[i] = sum, roundoff*(size*float64(len(targets)+2)+math.Abs(sum)*float64(len(h)))
	})
	p.gather(reward)
	p.gather(rounding)
	low, high := math.Inf(1), math.Inf(-1)
	for i, time := range p.time {
		if !(math.Abs(reward[i])+rounding[i]+time < math.MaxFloat64) {
			return unknown
		}
		low, high = widen(low, high, reward[i]-rounding[i], time)
		low, high = widen(low, high, reward[i]+rounding[i], time)
	}
	return between(max(0, low), high)
}
