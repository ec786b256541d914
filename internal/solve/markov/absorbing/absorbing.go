// Package absorbing counts the expected visits to the states of a discrete-time chain that ends.
//
// It eliminates states without subtracting, after Grassmann, Taksar and Heyman, "Regenerative
// analysis and steady state distributions for Markov chains" (1985), so small chances keep their digits.
//
// Package markov answers the opposite question, what a run is worth from each state, on large chains
// that do not change. The flows of activities need where one run goes, and to edit their small chains.
package absorbing

import (
	"container/heap"
	"maps"
	"slices"
)

// Chain is a chain whose states are numbered from 0. A state with no transitions absorbs.
// What the transitions of any other state leave short of 1 is its chance of staying where it is.
type Chain struct {
	out   []map[int]float64
	in    []map[int]bool
	spend func(steps int)
}

// Transition is a way out of a state.
type Transition struct {
	To          int
	Probability float64
}

// New returns a chain with no transitions, which tells spend of each piece of work before doing it.
func New(states int, spend func(steps int)) *Chain {
	const stepsPerState = 15
	spend(states * stepsPerState)
	// The last state is the source from which Visits starts the chain.
	c := &Chain{out: make([]map[int]float64, states+1), in: make([]map[int]bool, states+1), spend: spend}
	for s := range c.out {
		c.out[s], c.in[s] = map[int]float64{}, map[int]bool{}
	}
	return c
}

// Add adds to the probability of a transition.
func (c *Chain) Add(from, to int, probability float64) {
	if from != to && probability > 0 {
		c.out[from][to] += probability
		c.in[to][from] = true
	}
}

// From returns a state's transitions to others, in their order.
func (c *Chain) From(state int) []Transition {
	transitions := make([]Transition, 0, len(c.out[state]))
	for _, to := range slices.Sorted(maps.Keys(c.out[state])) {
		transitions = append(transitions, Transition{to, c.out[state][to]})
	}
	return transitions
}

// Bypass removes states, leading each way through them straight to where it comes out.
func (c *Chain) Bypass(states []int) { c.eliminate(states, func(removal) {}) }

// Visits returns how often a run from a state is expected in each; for an absorbing state that is
// the chance of ending there. It uses the chain up.
func (c *Chain) Visits(from int) []float64 {
	source := len(c.out) - 1
	c.Add(source, from, 1)
	states := make([]int, source)
	for s := range states {
		states[s] = s
	}
	var removals []removal
	c.eliminate(states, func(r removal) { removals = append(removals, r) })
	visits := make([]float64, len(c.out))
	visits[source] = 1
	for to, probability := range c.out[source] {
		visits[to] = probability
	}
	for _, r := range slices.Backward(removals) {
		for _, entry := range r.entries {
			visits[r.state] += visits[entry.from] * entry.probability / r.leaving
		}
	}
	return visits[:source]
}

// removal is a state as it stood when it was eliminated.
type removal struct {
	state   int
	leaving float64
	entries []entry
}

type entry struct {
	from        int
	probability float64
}

// eliminate removes the states that do not absorb, each time one that adds the fewest transitions.
func (c *Chain) eliminate(states []int, removed func(removal)) {
	cost := func(s int) int { return len(c.in[s]) * len(c.out[s]) }
	pending := &queue{}
	for _, s := range states {
		heap.Push(pending, candidate{s, cost(s)})
	}
	for pending.Len() > 0 {
		switch next := heap.Pop(pending).(candidate); {
		case len(c.out[next.state]) == 0:
		case cost(next.state) > next.cost:
			heap.Push(pending, candidate{next.state, cost(next.state)})
		default:
			c.spend(cost(next.state))
			removed(c.remove(next.state))
		}
	}
}

func (c *Chain) remove(state int) removal {
	r := removal{state: state}
	exits := c.From(state)
	for _, exit := range exits {
		r.leaving += exit.Probability
		delete(c.in[exit.To], state)
	}
	for _, from := range slices.Sorted(maps.Keys(c.in[state])) {
		probability := c.out[from][state]
		r.entries = append(r.entries, entry{from, probability})
		delete(c.out[from], state)
		for _, exit := range exits {
			c.Add(from, exit.To, probability*(exit.Probability/r.leaving))
		}
	}
	clear(c.out[state])
	clear(c.in[state])
	return r
}

type candidate struct{ state, cost int }

type queue []candidate

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q queue) Less(i, j int) bool {
	return q[i].cost < q[j].cost || q[i].cost == q[j].cost && q[i].state < q[j].state
}
func (q *queue) Push(x any) { *q = append(*q, x.(candidate)) }
func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
