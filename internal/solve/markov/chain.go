// Package markov solves Markov chains to a relative error, however small the figure and however
// far apart the rates. Package space builds chains from guarded commands, and package check
// evaluates properties on them.
package markov

import (
	"cmp"
	"slices"
)

// Chain is a Markov chain in compressed rows. The transitions of state s are those from Start[s] up
// to Start[s+1]; each has a positive rate, and no two of a row have the same target.
// A state with none stays where it is.
type Chain struct {
	Discrete bool // rates are probabilities that add up to 1, and time counts steps
	Start    []int32
	To       []int32
	Rate     []float64

	// Key, if set, sorts the states by the values of their variables. It is only a hint for speed.
	Key func(state int) uint64
}

// States counts the states.
func (c *Chain) States() int { return len(c.Start) - 1 }

// Transitions counts the transitions.
func (c *Chain) Transitions() int { return len(c.To) }

// Row returns the targets and the rates of a state's transitions.
func (c *Chain) Row(state int) ([]int32, []float64) {
	from, to := c.Start[state], c.Start[state+1]
	return c.To[from:to], c.Rate[from:to]
}

// Builder collects transitions in any order. The zero value is ready.
type Builder struct{ edges []edge }

type edge struct {
	from, to int32
	rate     float64
}

// Add adds a transition. Rates between the same states add up, and a rate of 0 is no transition.
func (b *Builder) Add(from, to int, rate float64) {
	if rate > 0 {
		b.edges = append(b.edges, edge{int32(from), int32(to), rate})
	}
}

// Chain returns the continuous-time chain with so many states.
func (b *Builder) Chain(states int) *Chain {
	order := func(x, y edge) int {
		if x.from != y.from {
			return int(x.from - y.from)
		}
		return cmp.Or(int(x.to-y.to), cmp.Compare(x.rate, y.rate))
	}
	slices.SortFunc(b.edges, order)
	c := &Chain{Start: make([]int32, states+1), To: make([]int32, 0, len(b.edges)), Rate: make([]float64, 0, len(b.edges))}
	for i, e := range b.edges {
		if i > 0 && e.from == b.edges[i-1].from && e.to == b.edges[i-1].to {
			c.Rate[len(c.Rate)-1] += e.rate
			continue
		}
		c.To, c.Rate = append(c.To, e.to), append(c.Rate, e.rate)
		c.Start[e.from+1]++
	}
	for s := range states {
		c.Start[s+1] += c.Start[s]
	}
	return c
}
