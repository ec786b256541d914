package markov

import (
	"github.com/modellint/modellint/internal/algo/parallel"
)

// halves is the jumps within a closed set of states, laid out for sweeps in either direction.
type halves struct {
	lower, upper Chain     // the chances of a jump to an earlier state, and to a later one
	hold         []float64 // the mean time in each state
}

// halve takes states that no transition leaves.
func (c *carver) halve(states []int32) *halves {
	defer c.number(states)()
	n := len(states)
	h := &halves{hold: make([]float64, n)}
	h.lower.Start, h.upper.Start = make([]int32, n+1), make([]int32, n+1)
	c.eachRow(states, func(i int32, targets []int32, _ []float64) {
		var below, above int32
		for _, target := range targets {
			distance := c.local[target] - i
			below, above = below-distance>>31, above-(-distance)>>31
		}
		h.lower.Start[i+1], h.upper.Start[i+1] = below, above
	})
	for _, side := range []*Chain{&h.lower, &h.upper} {
		for i := range n {
			side.Start[i+1] += side.Start[i]
		}
		side.To, side.Rate = make([]int32, side.Start[n]), make([]float64, side.Start[n])
	}
	c.eachRow(states, func(i int32, targets []int32, rates []float64) {
		below, above, outflow := h.lower.Start[i], h.upper.Start[i], 0.0
		for k, target := range targets {
			if j := c.local[target]; j < i {
				h.lower.To[below], h.lower.Rate[below] = j, rates[k]
				below, outflow = below+1, outflow+rates[k]
			} else if j > i {
				h.upper.To[above], h.upper.Rate[above] = j, rates[k]
				above, outflow = above+1, outflow+rates[k]
			}
		}
		h.hold[i] = 1 / outflow
		h.lower.finishRow(i, i-1, h.hold[i])
		h.upper.finishRow(i, i+1, h.hold[i])
	})
	return h
}

// eachRow visits the rows of numbered states, on all cores, with each state's number.
func (c *carver) eachRow(states []int32, visit func(i int32, targets []int32, rates []float64)) {
	const piece = 1 << 14
	whole := len(states) == c.chain.States()
	parallel.Each((len(states)+piece-1)/piece, func(p int) {
		for at := p * piece; at < min(len(states), (p+1)*piece); at++ {
			state := states[at]
			if whole {
				state = int32(at) // in the order of memory
			}
			targets, rates := c.chain.Row(int(state))
			visit(c.local[state], targets, rates)
		}
	})
}

// finishRow scales a row. It moves the neighbour to the end, because a sweep has only just worked
// out that value, and the processor can add up the others while it waits.
func (c *Chain) finishRow(i, neighbour int32, scale float64) {
	targets, rates := c.Row(int(i))
	for k, last := 0, len(targets)-1; k <= last; k++ {
		if targets[k] == neighbour {
			targets[k], targets[last], rates[k], rates[last] = targets[last], neighbour, rates[last], rates[k]
		}
		rates[k] *= scale
	}
}

// forwards solves y = x + lower·y. It returns the sum of x.
func (h *halves) forwards(x, y []float64) (total float64) {
	ends, to, k := h.lower.Start[1:][:len(x)], h.lower.To, 0
	chances := h.lower.Rate[:len(to)]
	for i, sum := range x {
		total += sum
		for end := int(ends[i]); k < end; k++ {
			sum += chances[k] * y[to[k]]
		}
		y[i] = sum
	}
	return total
}

// gather sweeps backwards over a reward, in place: it becomes what is earned until the first jump down.
func (h *halves) gather(reward []float64) []float64 {
	for i := len(reward) - 1; i >= 0; i-- {
		reward[i] = reward[i]*h.hold[i] + h.upper.inflow(i, reward)
	}
	return reward
}
