package markov

import (
	"slices"

	"github.com/modellint/modellint/internal/algo/parallel"
)

// system is the part of a chain whose values are unknown. With no self-loops in its rows, the
// values x change with time as
//
//	dx[i]/dt = source[i] - exit[i]·x[i] + Σ rate[i,j]·(x[j] - x[i])
//
// and are at rest where that is 0. The diagonal is never stored: as a sum of rates it would lose the
// small ones, and those are what a safety model is about.
type system struct {
	Chain
	exit   []float64 // the rate of leaving for states outside
	source []float64 // what is earned, and what leaving pays
	stay   []float64 // in discrete time, the probability of the self-loop
}

// size is the cost of one pass.
func (s *system) size() int { return s.States() + s.Transitions() }

// inParallel shares out rows that do not depend on one another.
func (s *system) inParallel(rows int, work func(from, to int)) {
	const worthwhile = 1 << 16 // transitions
	if s.Start[rows] < 2*worthwhile {
		work(0, rows)
		return
	}
	pieces := min(parallel.Workers(), int(s.Start[rows])/worthwhile)
	parallel.Each(pieces, func(piece int) { work(rows*piece/pieces, rows*(piece+1)/pieces) })
}

// carver cuts systems out of one chain.
type carver struct {
	chain *Chain
	local []int32 // by state, its place in the system being cut, or -1
}

func newCarver(c *Chain) *carver { return &carver{c, filled[int32](c.States(), -1)} }

// number gives some states their places, until the function that it returns is called.
func (c *carver) number(states []int32) (done func()) {
	for i, state := range states {
		c.local[state] = int32(i)
	}
	return func() {
		for _, state := range states {
			c.local[state] = -1
		}
	}
}

// cut returns the system of some states, given what each earns and the values of those outside.
func (c *carver) cut(states []int32, earn []float64, outside func(state int32) float64) *system {
	defer c.number(states)()
	n := len(states)
	s := &system{Chain: Chain{Discrete: c.chain.Discrete, Start: make([]int32, n+1)}, exit: make([]float64, n), source: make([]float64, n)}
	for i, state := range states {
		s.source[i] = entry(earn, state)
		s.Start[i+1] = s.Start[i] + c.chain.Start[state+1] - c.chain.Start[state]
	}
	s.To, s.Rate = make([]int32, s.Start[n]), make([]float64, s.Start[n])
	if s.Discrete {
		s.stay = make([]float64, n)
	}
	// Each row is written where it would start if it kept all its transitions, and then moved up.
	kept := make([]int32, n)
	s.inParallel(n, func(from, to int) {
		for i := from; i < to; i++ {
			kept[i] = c.copyRow(s, i, states[i], outside)
		}
	})
	end := int32(0)
	for i, count := range kept {
		if from := s.Start[i]; from != end {
			copy(s.To[end:], s.To[from:from+count])
			copy(s.Rate[end:], s.Rate[from:from+count])
		}
		s.Start[i], end = end, end+count
	}
	s.Start[n], s.To, s.Rate = end, s.To[:end], s.Rate[:end]
	return s
}

func (c *carver) copyRow(s *system, i int, state int32, outside func(state int32) float64) (kept int32) {
	targets, rates := c.chain.Row(int(state))
	newTargets, newRates := s.Row(i)
	for k, target := range targets {
		switch local := c.local[target]; {
		case local < 0:
			s.exit[i] += rates[k]
			s.source[i] += rates[k] * outside(target)
		case target != state:
			newTargets[kept], newRates[kept] = local, rates[k]
			kept++
		case s.Discrete:
			s.stay[i] = rates[k]
		}
	}
	if s.Discrete && len(targets) == 0 {
		s.stay[i] = 1
	}
	return kept
}

func nothing(int32) float64 { return 0 }

// outflows returns each state's total rate.
func (s *system) outflows() []float64 {
	total := slices.Clone(s.exit)
	for i := range total {
		_, rates := s.Row(i)
		for _, rate := range rates {
			total[i] += rate
		}
	}
	return total
}

// inflow returns Σ rate[i,j]·x[j].
func (c *Chain) inflow(i int, x []float64) float64 {
	targets, rates := c.Row(i)
	rates = rates[:len(targets)]
	sum := 0.0
	for k, target := range targets {
		sum += rates[k] * x[target]
	}
	return sum
}

// drift returns Σ rate[i,j]·(x[j] - x[i]) - exit[i]·x[i]. Taking the differences first keeps fast
// rates between nearly equal values from drowning the rest.
func (s *system) drift(i int, x []float64) float64 {
	targets, rates := s.Row(i)
	rates = rates[:len(targets)]
	own := x[i]
	sum := 0.0
	for k, target := range targets {
		sum += rates[k] * (x[target] - own)
	}
	return sum - s.exit[i]*own
}

// occupancy estimates where the chain spends its time, by Gauss-Seidel sweeps along the flow. It is
// good within each set of states that mix quickly, and says little about how such sets compare.
func (s *system) occupancy(m *meter, sweeps int) []float64 {
	const kept, settled = 0.05, 1e-11 // keeping a little breaks any period
	outflow := s.outflows()
	weight, arriving := make([]float64, s.States()), filled(s.States(), 1.0)
	for moving := true; moving && sweeps > 0 && m.Spend(s.size()); sweeps-- {
		moving = false
		for i, flow := range arriving {
			w := flow / outflow[i]
			moving = moving || w-weight[i] > settled*w
			weight[i], arriving[i] = w, kept*flow
			targets, rates := s.Row(i)
			for k, target := range targets {
				arriving[target] += (1 - kept) * w * rates[k]
			}
		}
	}
	return weight
}
