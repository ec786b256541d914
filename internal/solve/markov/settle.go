package markov

import (
	"math"
	"slices"
)

// settling cuts uniformisation short once a repairable system has forgotten how it started.
//
// It follows a vector under the jumps alone: the values if nothing is gathered, or else their
// increments. If one block of jumps multiplies every entry by between low and high, so does each
// later block, since no chance is negative (Collatz and Wielandt). So the rest of the sequence has
// proven bounds, which is not so for the usual test that two iterates are close.
type settling struct {
	*course
	jumps      *course // the same, with no source
	increments bool
	history    []float64 // of the one wanted state, tick by tick
}

const (
	fewestTicksToSettle = 5000
	settlingBlocks      = 64
)

// newSettling returns nil if it does not apply.
func newSettling(c *course, ticks int) *settling {
	increments := largest(c.source) > 0
	if ticks < fewestTicksToSettle || len(c.wanted) > 1 || increments && largest(c.initial) > 0 {
		return nil
	}
	bare := *c.system
	bare.source = make([]float64, c.States())
	return &settling{course: c, jumps: &course{system: &bare}, increments: increments}
}

// mix is course.mix, with bounds.
func (s *settling) mix(m *meter, clock float64, stay []float64, ticks int) []Result {
	x, next := slices.Clone(s.initial), make([]float64, len(stay))
	if s.increments {
		addScaled(x, s.source, 1/clock)
	}
	block, before := ticks/settlingBlocks, slices.Clone(x)
	low, high := 0.0, 0.0
	for tick := 1; tick <= ticks+1; tick++ {
		s.history = append(s.history, x[s.wanted[0]])
		s.inParallel(len(x), func(from, to int) { s.jumps.jump(from, to, 1/clock, stay, x, next) })
		x, next = next, x
		if !m.Spend(s.size()) {
			return nil
		}
		if tick%block == 0 {
			low, high = growth(before, x)
			if high <= low*(1+iterationAim/settlingBlocks*10) {
				break
			}
			copy(before, x)
		}
	}
	return []Result{between(s.total(clock, ticks, block, low), s.total(clock, ticks, block, high))}
}

// growth bounds the ratio of two vectors. It is unbounded if an entry is near underflow.
func growth(before, after []float64) (low, high float64) {
	low = math.Inf(1)
	for i, value := range after {
		switch {
		case value == 0 && before[i] == 0:
		case min(value, before[i]) < 1e-250:
			return 0, math.Inf(1)
		default:
			low, high = widen(low, high, value, before[i])
		}
	}
	return min(low, high), high
}

// total carries the history on to the last tick, with one ratio from block to block, and weighs it.
func (s *settling) total(clock float64, ticks, block int, ratio float64) (sum float64) {
	known, gathered := len(s.history), 0.0
	for tick := range ticks + 1 {
		var value float64
		if tick < known {
			value = s.history[tick]
		} else {
			blocks := (tick-known)/block + 1
			value = s.history[tick-blocks*block] * math.Pow(ratio, float64(blocks))
		}
		if s.increments {
			value, gathered = gathered, gathered+value
		}
		sum += math.Exp(logPoisson(clock*s.time, tick)) * value
	}
	return sum
}
