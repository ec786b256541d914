package markov

import (
	"slices"

	"github.com/modellint/modellint/internal/algo/graph"
)

// Problem asks for an expected payoff. No entry is negative, and a nil slice is all zeros.
type Problem struct {
	Stop  []bool    // states at which a path ends
	Final []float64 // paid once, in the state at which the path ends or the time runs out
	Earn  []float64 // paid for each unit of time in a state, until then

	// Endless is paid by a path that never stops, when time is not bounded. It may be infinite.
	Endless float64

	// From lists the starting states, and each gets one result. Nil means all states.
	// A result's High is 0 only if the payoff is certain to be 0.
	From []int
}

func (p *Problem) stops(state int32) bool { return p.Stop != nil && p.Stop[state] }

func (p *Problem) final(state int32) float64 { return entry(p.Final, state) }

func (p *Problem) earn(state int32) float64 { return entry(p.Earn, state) }

func entry(values []float64, state int32) float64 {
	if values == nil {
		return 0
	}
	return values[state]
}

func (p *Problem) starts(states int) []int32 {
	if p.From == nil {
		return sequence(states)
	}
	starts := make([]int32, len(p.From))
	for i, state := range p.From {
		starts[i] = int32(state)
	}
	return starts
}

func sequence(length int) []int32 { return graph.Nodes[int32](length) }

func filled[T any](length int, value T) []T { return slices.Repeat([]T{value}, length) }

// Indicator returns 1 for each member of a set of states, and 0 for the others.
func Indicator(set []bool) []float64 {
	values := make([]float64, len(set))
	for state, member := range set {
		if member {
			values[state] = 1
		}
	}
	return values
}

// ReachWithin returns the probability of reaching a goal state from the given one within the time.
// The only error, here and in the other solvers, is the context's.
func ReachWithin(opt Options, c *Chain, from int, goal []bool, time float64) (Result, error) {
	return only(Transient(opt, c, Problem{Stop: goal, Final: Indicator(goal), From: []int{from}}, time))
}

// MeanTime returns the mean time to reach a goal state from the given one. It is infinite if the
// goal may be missed.
func MeanTime(opt Options, c *Chain, from int, goal []bool) (Result, error) {
	return only(Absorb(opt, c, Problem{Stop: goal, Earn: filled(c.States(), 1.0), From: []int{from}}))
}

func only(results []Result, err error) (Result, error) {
	if err != nil {
		return Result{}, err
	}
	return results[0], nil
}
