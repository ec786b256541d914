package markov

import "slices"

// step follows a discrete chain one step at a time.
func (c *course) step(m *meter) []Result {
	horizons := c.horizons()
	x, next := slices.Clone(c.initial), make([]float64, c.States())
	for left := int(c.time); left > 0; left-- {
		rows := horizons[min(left-1, len(horizons)-1)]
		c.inParallel(rows, func(from, to int) {
			c.jump(from, to, 1, c.stay, x, next)
			c.keepPositive(from, to, x, next)
		})
		x, next = next, x
		if !m.Spend(rows + int(c.Start[rows])) {
			return nil
		}
	}
	results := make([]Result, len(c.wanted))
	for i, state := range c.wanted {
		if x[state] > 0 {
			results[i] = around(x[state], 8*roundoff*c.time, c.underflow())
		}
	}
	return results
}

// keepPositive stops a value from underflowing to 0, which would say that it cannot happen.
func (c *course) keepPositive(from, to int, x, next []float64) {
	for i := from; i < to; i++ {
		if next[i] > 0 {
			continue
		}
		targets, _ := c.Row(i)
		if c.stay[i] > 0 && x[i] > 0 || slices.ContainsFunc(targets, func(target int32) bool { return x[target] > 0 }) {
			next[i] = 1e-320
		}
	}
}
