package markov

import (
	"math"
	"slices"

	"github.com/modellint/modellint/internal/large"
)

// potentialSearch finds the long-run mean of a closed class quickly, where it is not tiny.
//
// Adding the drift of any potential h to the reward leaves its long-run mean as it is, and the right
// h makes the reward the same in all states. BiCGSTAB (van der Vorst, SIAM J. Sci. Stat. Comput. 13,
// 1992) looks for that h, with symmetric Gauss-Seidel as its preconditioner in the form of Eisenstat
// (same journal, 2, 1981), which takes one pass for a product. Nothing rests on its convergence:
// the bounds come from the h that it ends with, as those of meanIteration do.
type potentialSearch struct {
	*system
	lower, upper Chain     // the chances of a jump to an earlier state, and to a later one
	hold         []float64 // the mean time in each state
	time         []float64 // what a backward sweep gathers of that
	totalTime    float64
	scratch      []float64
}

func newPotentialSearch(s *system) *potentialSearch {
	n, below := s.States(), 0
	for i := range n {
		targets, _ := s.Row(i)
		for _, target := range targets {
			below += int(uint32(target-int32(i)) >> 31)
		}
	}
	half := func(size int) Chain {
		return Chain{Start: large.Slice[int32](n + 1), To: large.Slice[int32](size)[:0], Rate: large.Slice[float64](size)[:0]}
	}
	p := &potentialSearch{system: s, lower: half(below), upper: half(s.Transitions() - below), hold: s.outflows(), scratch: large.Slice[float64](n)}
	for i := range n {
		p.hold[i] = 1 / p.hold[i]
		targets, rates := s.Row(i)
		for k, target := range targets {
			side := &p.upper
			if int(target) < i {
				side = &p.lower
			}
			side.To, side.Rate = append(side.To, target), append(side.Rate, rates[k]*p.hold[i])
		}
		p.lower.Start[i+1], p.upper.Start[i+1] = int32(len(p.lower.To)), int32(len(p.upper.To))
	}
	p.time = p.gather(filled(n, 1.0))
	for _, time := range p.time {
		p.totalTime += time
	}
	return p
}

// gather sweeps backwards over a reward, in place.
func (p *potentialSearch) gather(reward []float64) []float64 {
	for i := len(reward) - 1; i >= 0; i-- {
		reward[i] = reward[i]*p.hold[i] + p.upper.inflow(i, reward)
	}
	return reward
}

// potential sweeps forwards, from the search's own variables to h. It also adds them up.
func (p *potentialSearch) potential(x, h []float64) (sum float64) {
	for i, value := range x {
		h[i] = value + p.lower.inflow(i, h)
		sum += value
	}
	return sum
}

// apply multiplies by the preconditioned generator, made regular by letting the mean of x stand for
// the long-run mean. It returns that mean, and the products of the result with itself and with other.
func (p *potentialSearch) apply(x, result, other []float64) (mean, own, cross float64) {
	y := p.scratch
	mean = p.potential(x, y) / p.totalTime
	for i := len(x) - 1; i >= 0; i-- {
		h := y[i]
		y[i] = x[i] - h + p.upper.inflow(i, y)
		value := y[i] + h + mean*p.time[i]
		result[i], own, cross = value, own+value*value, cross+value*other[i]
	}
	return mean, own, cross
}

// run searches until the gap between the bounds is what aim allows for that mean, or stops closing.
func (p *potentialSearch) run(m *meter, aim func(mean float64) float64) Result {
	const patience, mostRounds = 50, 1000
	n := p.States()
	r := p.gather(slices.Clone(p.source))
	direction, x, v, t, shadow := slices.Clone(r), large.Slice[float64](n), large.Slice[float64](n), large.Slice[float64](n), large.Slice[float64](n)
	var rho, mean float64
	for i := range shadow {
		shadow[i] = 1 + float64(uint32(i)*2654435761>>22)
		rho += shadow[i] * r[i]
	}
	best, bestRound := math.Inf(1), 0
	for round := 0; round < min(mostRounds, bestRound+patience) && m.spend(4*p.size()); round++ {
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
	h := p.scratch
	p.potential(x, h)
	for i := range h {
		sum, size := p.source[i], p.source[i]
		targets, rates := p.Row(i)
		for k, target := range targets {
			term := rates[k] * (h[target] - h[i])
			sum, size = sum+term, size+math.Abs(term)
		}
		if !(size < math.MaxFloat64) {
			return unknown
		}
		reward[i], rounding[i] = sum, roundoff*(size*float64(len(targets)+2)+math.Abs(sum)*float64(len(h)))
	}
	p.gather(reward)
	p.gather(rounding)
	low, high := math.Inf(1), math.Inf(-1)
	for i, time := range p.time {
		low, high = widen(low, high, reward[i]-rounding[i], time)
		low, high = widen(low, high, reward[i]+rounding[i], time)
	}
	return between(max(0, low), high)
}
