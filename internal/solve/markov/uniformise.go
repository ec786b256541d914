package markov

import (
	"math"
	"slices"
)

// mostJumps keeps the rounding of uniformisation, which grows with each jump, within Tolerance.
const mostJumps = 1e7

func (c *course) uniformisationCost() float64 {
	jumps := largest(c.outflows()) * c.time
	if jumps > mostJumps {
		return math.Inf(1)
	}
	return (jumps + 10*math.Sqrt(jumps) + 20) * float64(c.size())
}

// uniformise is Jensen's method (Skandinavisk Aktuarietidskrift 36, 1953): the chain jumps at the
// ticks of one Poisson clock, and its values are the mean of those after each number of ticks.
// The series is cut off relative to the result, so a tiny one is as accurate as any.
func (c *course) uniformise(m *meter) []Result {
	outflow := c.outflows()
	clock := max(largest(outflow), 1/c.time)
	stay := make([]float64, len(outflow))
	for i := range stay {
		stay[i] = clock - outflow[i]
	}
	cutOff := 1e-22 * c.ceiling(c.time)
	for {
		ticks, tail := c.ticks(clock, cutOff)
		mix := c.mix
		if shortcut := newSettling(c, ticks); shortcut != nil {
			mix = shortcut.mix
		}
		results := mix(m, clock, stay, ticks)
		needed := math.Inf(1)
		for i, r := range results {
			needed = min(needed, max(1e-11*r.Value, c.underflow()))
			results[i] = around(r.Value, 64*roundoff*float64(ticks+1), r.High-r.Low+tail+c.underflow())
		}
		if tail <= needed {
			return results
		}
		cutOff = min(needed, cutOff/1e6)
	}
}

func logPoisson(mean float64, count int) float64 {
	logFactorial, _ := math.Lgamma(float64(count) + 1)
	return float64(count)*math.Log(mean) - mean - logFactorial
}

// ticks returns how many terms to take so that a bound on the rest, which it also returns, is below the cut-off.
func (c *course) ticks(clock, cutOff float64) (int, float64) {
	mean, initial, growth := clock*c.time, largest(c.initial), largest(c.source)/clock
	for count := int(mean) + 1; ; count++ {
		// From here on, each term is at most this ratio times the one before.
		ratio := mean / float64(count)
		tail := math.Exp(logPoisson(mean, count) + math.Log((initial+growth*float64(count))/(1-ratio)))
		if !(tail > cutOff) {
			return count, tail
		}
	}
}

// mix adds up the wanted values after each number of ticks, with their Poisson weights.
func (c *course) mix(m *meter, clock float64, stay []float64, ticks int) []Result {
	horizons := c.horizons()
	x, next, sums := slices.Clone(c.initial), make([]float64, len(stay)), make([]Result, len(c.wanted))
	for tick := 0; ; tick++ {
		if weight := math.Exp(logPoisson(clock*c.time, tick)); weight > 0 {
			for i, state := range c.wanted {
				sums[i] = Exactly(sums[i].Value + weight*x[state])
			}
		}
		if tick == ticks {
			return sums
		}
		rows := horizons[min(ticks-tick-1, len(horizons)-1)]
		c.inParallel(rows, func(from, to int) { c.jump(from, to, 1/clock, stay, x, next) })
		x, next = next, x
		if !m.Spend(rows + int(c.Start[rows])) {
			return nil
		}
	}
}

func (c *course) jump(from, to int, scale float64, stay, x, next []float64) {
	for i := from; i < to; i++ {
		next[i] = scale * (c.source[i] + stay[i]*x[i] + c.inflow(i, x))
	}
}

// horizons gives, for each number of jumps, how many of the first states hold all that the wanted
// ones can reach in so many. States are numbered breadth first, so the last jumps need only a few.
func (c *course) horizons() []int {
	horizons := []int{int(slices.Max(c.wanted)) + 1}
	for scanned := 0; ; {
		rows := horizons[len(horizons)-1]
		reach := rows
		for _, target := range c.To[c.Start[scanned]:c.Start[rows]] {
			reach = max(reach, int(target)+1)
		}
		if reach == rows {
			return horizons
		}
		horizons, scanned = append(horizons, reach), rows
	}
}
