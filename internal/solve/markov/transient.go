package markov

import (
	"math"
	"slices"
)

// course is a system with its values at time 0, and the states whose later values are wanted.
type course struct {
	*system
	initial []float64
	wanted  []int32
	time    float64
}

// Transient returns the expected payoff within a finite time, which counts steps in a discrete chain.
func Transient(opt Options, c *Chain, p Problem, time float64) ([]Result, error) {
	starts := p.starts(c.States())
	results := make([]Result, len(starts))
	for i, state := range starts {
		results[i] = Exactly(p.final(state))
	}
	if time <= 0 {
		return results, nil
	}
	run, states := newCourse(c, p, starts, time)
	var places []int
	for i, state := range starts {
		if local, found := slices.BinarySearch(states, state); found {
			run.wanted, places = append(run.wanted, int32(local)), append(places, i)
		}
	}
	if len(places) == 0 {
		return results, nil
	}
	highest := largest(p.Final) + time*largest(p.Earn)
	for i, r := range run.solve(newMeter(opt, "following the chain in time", len(states)), true) {
		results[places[i]] = r.within(0, highest)
	}
	return results, opt.Err()
}

// newCourse also returns the chain's states that it holds. None of them is wanted yet.
func newCourse(c *Chain, p Problem, starts []int32, time float64) (*course, []int32) {
	states, settled := undecided(c, p, starts)
	run := &course{system: newCarver(c).cut(states, p.Earn, func(state int32) float64 { return settled[state] }), time: time}
	run.initial = make([]float64, len(states))
	for i, state := range states {
		run.initial[i] = p.final(state)
	}
	return run, states
}

// undecided returns the states whose values change with time, in order. The others stop, or earn
// nothing and lead only to states with the same final payoff; it returns their values by state.
func undecided(c *Chain, p Problem, starts []int32) (states []int32, settled []float64) {
	parts := findComponents(c, starts, p.Stop)
	changes, settled := make([]bool, parts.Count()), make([]float64, c.States())
	for part := range changes {
		for _, state := range parts.Members(part) {
			settled[state] = p.final(state)
			if changes[part] || p.stops(state) {
				continue
			}
			targets, _ := c.Row(int(state))
			changes[part] = p.earn(state) > 0 || slices.ContainsFunc(targets, func(target int32) bool {
				return changes[parts.Of[target]] || p.final(target) != p.final(state)
			})
		}
	}
	for state, part := range parts.Of {
		if part >= 0 && changes[part] {
			states = append(states, int32(state))
		}
	}
	return states, settled
}

func largest(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	return slices.Max(values)
}

// Costs below which a method is taken without looking further.
const (
	trifling       = 1e7
	implicitSweeps = 1500 // what implicit steps cost at the least, in passes over the system
)

// solve chooses a method. Uniformisation and squaring have errors that are known beforehand, so they
// come first where they are cheap, and last where implicit steps fail.
func (c *course) solve(m *meter, mayLump bool) []Result {
	stepwise, stepCost := c.uniformise, c.uniformisationCost()
	if c.Discrete {
		stepwise, stepCost = c.step, c.time*float64(c.size())
	}
	sure, sureCost := stepwise, stepCost
	if squaringCost := c.squaringCost(); squaringCost < stepCost {
		sure, sureCost = c.square, squaringCost
	}
	estimates := filled(len(c.wanted), unknown)
	if !c.Discrete && sureCost > max(trifling, implicitSweeps*float64(c.size())) {
		if mayLump {
			if lumped := c.lump(m); lumped != nil {
				return lumped.solve(m, false)
			}
		}
		allowance := m.left()
		if sureCost < allowance {
			allowance = min(sureCost/2, allowance-sureCost)
		}
		m.Capped(int(allowance), func() { estimates = c.implicit(m) })
		if allCertified(estimates) {
			return estimates
		}
	}
	if sureCost <= m.left() {
		if results := sure(m); results != nil {
			return results
		}
	}
	return estimates
}

// ceiling bounds every value up to a time.
func (c *course) ceiling(time float64) float64 { return largest(c.initial) + time*largest(c.source) }

// underflow bounds what is lost of a value when its terms are too small for floating point.
func (c *course) underflow() float64 { return negligible * math.Max(1, c.ceiling(c.time)) }
