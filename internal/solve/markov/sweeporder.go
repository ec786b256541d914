package markov

import (
	"math/bits"
	"slices"
)

// inSweepOrder sorts a large set of states by their keys, where the chain has any. Counting through
// the variables' values lets one sweep carry news along a whole queue or cycle, which breadth-first
// order does not: it takes ten times fewer sweeps on typical models. This is a radix sort.
func (c *Chain) inSweepOrder(states []int32) []int32 {
	if c.Key == nil || len(states) <= smallSystem {
		return states
	}
	type keyed struct {
		key   uint64
		state int32
	}
	list, spare := make([]keyed, len(states)), make([]keyed, len(states))
	var used uint64
	for i, state := range states {
		list[i] = keyed{c.Key(int(state)), state}
		used |= list[i].key ^ list[0].key
	}
	const digitBits = 11
	for shift := bits.TrailingZeros64(used); shift < bits.Len64(used); shift += digitBits {
		var next [1<<digitBits + 1]int32
		for _, item := range list {
			next[item.key>>shift%(1<<digitBits)+1]++
		}
		for digit := range 1 << digitBits {
			next[digit+1] += next[digit]
		}
		for _, item := range list {
			digit := item.key >> shift % (1 << digitBits)
			spare[next[digit]] = item
			next[digit]++
		}
		list, spare = spare, list
	}
	sorted := slices.Clone(states)
	for i, item := range list {
		sorted[i] = item.state
	}
	return sorted
}

// sweep visits the states backwards and then forwards, so that it does not matter which way the flow goes.
func sweep(states int, visit func(i int)) {
	for i := states - 1; i >= 0; i-- {
		visit(i)
	}
	for i := range states {
		visit(i)
	}
}
