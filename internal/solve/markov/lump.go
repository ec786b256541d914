package markov

import (
	"math"
	"math/bits"
)

// signature is a hash, wide enough that two different ones are never taken for the same.
type signature [2]uint64

func mixed(label uint64, rate float64) signature {
	// Equal sums may differ in their last bits when their terms came in another order.
	value := (math.Float64bits(rate) + 1<<7) >> 8
	scramble := func(a, b uint64) uint64 {
		high, low := bits.Mul64(a^0x2d358dccaa6c78a5, b^0x8bb84b93962eacc9)
		high, low = bits.Mul64(high^0x4b33a62ed433d4a3, low^0x4d5a2da51de1aa47)
		return high ^ low
	}
	return signature{scramble(label, value), scramble(value, ^label)}
}

func (s *signature) add(t signature) { s[0], s[1] = s[0]+t[0], s[1]+t[1] }

// lump merges the states that have the same values at all times, as those of identical channels do.
// It refines a partition by each state's rates into the other blocks until nothing splits
// (ordinary lumpability: Buchholz, J. Appl. Prob. 31, 1994). It returns nil if little is gained.
func (c *course) lump(m *meter) *course {
	const mostRounds = 200
	n := c.States()
	blocks := &aggregation{group: make([]int32, n), weight: make([]float64, n), groups: 1}
	row := sparseRow{value: make([]float64, n), used: newBitQueue(n)}
	for round := 0; round < mostRounds && m.Spend(8*c.size()); round++ {
		numbers, next := make(map[signature]int32, blocks.groups), make([]int32, n)
		for i := range n {
			key := c.signature(i, blocks.group, &row)
			number, known := numbers[key]
			blocks.weight[i] = 0
			if !known {
				number, blocks.weight[i] = int32(len(numbers)), 1
				numbers[key] = number
			}
			next[i] = number
		}
		if len(numbers) > n/2 {
			return nil
		}
		stable := len(numbers) == blocks.groups
		blocks.group, blocks.groups = next, len(numbers)
		if stable {
			return c.quotient(blocks)
		}
	}
	return nil
}

func (c *course) signature(i int, block []int32, row *sparseRow) signature {
	const own, exit, source, initial = 1 << 32, 2 << 32, 3 << 32, 4 << 32
	key := mixed(own+uint64(block[i]), 1)
	key.add(mixed(exit, c.exit[i]))
	key.add(mixed(source, c.source[i]))
	key.add(mixed(initial, c.initial[i]))
	targets, rates := c.Row(i)
	for k, target := range targets {
		row.value[block[target]] += rates[k]
	}
	row.value[block[i]] = 0
	for _, target := range targets {
		if other := block[target]; row.value[other] > 0 {
			key.add(mixed(uint64(other), row.value[other]))
			row.value[other] = 0
		}
	}
	return key
}

// quotient lets the first state of each block, which has all its weight, stand for it.
func (c *course) quotient(blocks *aggregation) *course {
	lumped := &course{system: blocks.coarsen(c.system), initial: make([]float64, blocks.groups), time: c.time}
	for state, block := range blocks.group {
		lumped.initial[block] = c.initial[state]
	}
	for _, state := range c.wanted {
		lumped.wanted = append(lumped.wanted, blocks.group[state])
	}
	return lumped
}
