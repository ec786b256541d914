package causes

import "github.com/modellint/modellint/internal/solve/markov"

// Share is the chain whose chance of reaching its goal from state 0 is a cause's probability: that
// the graph's goal is first reached with all the cause's events in effect.
//
// It follows the graph and remembers which of those events are in effect. An event takes effect only
// after those that it must follow, so a PAND is not valued as an AND. It ceases to be in effect in a
// state none of whose minimal sets has it, as after a repair.
type Share struct {
	Chain *markov.Chain
	Goal  []bool

	// Whole says that every run to the graph's goal counts, so the two probabilities are the same.
	Whole bool
}

// The states of a Share in which runs end. The others follow.
const (
	counted = iota + 1
	notCounted
	firstFree
)

// Share builds the chain for the cause of an order. It gives ErrTooLarge if Find had to leave out
// sets to stay within its limit.
func (c *Causes) Share(o *Order, budget *Budget) (*Share, error) {
	if !c.whole {
		return nil, ErrTooLarge
	}
	c.findNeeded()
	g, share := c.graph, &Share{Whole: true}
	var chain markov.Builder
	stateOf := map[label]int{{0, empty}: 0}
	for queue := []label{{0, empty}}; len(queue) > 0; queue = queue[1:] {
		at, from := queue[0], stateOf[queue[0]]
		first, end := g.edges(at.state)
		for edge := first; edge < end; edge++ {
			step := g.Steps[g.Step[edge]]
			next := label{g.To[edge], c.table.common(c.inEffect(o, at.set, step.Events), c.needed[g.To[edge]])}
			to, seen := stateOf[next]
			switch {
			case g.Goal[next.state] && next.set == o.cause:
				to = counted
			case g.Goal[next.state]:
				to, share.Whole = notCounted, false
			case !seen:
				to = firstFree + len(stateOf) - 1
				stateOf[next], queue = to, append(queue, next)
			}
			if to != from {
				chain.Add(from, to, step.Rate)
			}
		}
		if err := budget.spend(int(end - first)); err != nil {
			return nil, err
		}
	}
	share.Chain = chain.Chain(firstFree + len(stateOf) - 1)
	share.Goal = make([]bool, share.Chain.States())
	share.Goal[counted] = true
	return share, nil
}

func (c *Causes) inEffect(o *Order, past set, events []int) set {
	for _, event := range events {
		if c.table.has(o.cause, event) && c.table.anyWithin(o.enabled[event], past) {
			past = c.table.with(past, event)
		}
	}
	return past
}

func (c *Causes) findNeeded() {
	if c.needed != nil {
		return
	}
	c.needed = make([]set, len(c.minimal))
	for state, sets := range c.minimal {
		for _, s := range sets {
			c.needed[state] = c.table.union(c.needed[state], s)
		}
	}
}
