// Package causes finds the minimal sets of events on the paths to a goal, the orders in which they
// lead there, and the chains that give their probabilities. It knows nothing of state machines.
//
// The idea of causes with AND and PAND gates is that of Leitner-Fischer and Leue, "QuantUM" (2011),
// section 4. They sift a counterexample's paths; here the whole graph is searched, so that no cause
// is missed for being unlikely.
package causes

import (
	"context"
	"errors"

	"github.com/modellint/modellint/internal/diag/budget"
)

// Graph is a chain whose edges carry events. Runs start in state 0 and end at a goal.
// The edges of state s are those from Start[s] up to Start[s+1].
type Graph struct {
	Start []int32
	To    []int32
	Step  []int32 // an index into Steps
	Steps []Step
	Goal  []bool
}

// Step is what the edges of one kind have in common.
type Step struct {
	Events []int // numbered from 0, in the order in which they happen
	Rate   float64
}

// States counts the states.
func (g *Graph) States() int { return len(g.Start) - 1 }

// edges gives the range of a state's edges. A goal has none.
func (g *Graph) edges(state int32) (from, to int32) {
	if g.Goal[state] {
		return 0, 0
	}
	return g.Start[state], g.Start[state+1]
}

// ErrTooLarge says that a budget is spent.
var ErrTooLarge = errors.New("the search for causes is past its limit")

// Budget is an amount of work, which also ends when its context does.
type Budget struct {
	Context context.Context
	Left    int
}

// spend counts work. The caller may have changed Left, or Context, since the last time.
func (b *Budget) spend(work int) error {
	meter := budget.New(b.Context, b.Left)
	b.Left -= work
	if meter.Spend(work) {
		return nil
	}
	if errors.Is(meter.Err(), budget.ErrSpent) {
		return ErrTooLarge
	}
	return meter.Err()
}
