package space

import (
	"fmt"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/solve/guarded"
)

// LimitError says that a state space grew past a limit.
type LimitError struct {
	Limit       *limit.Limit
	States      int // reached so far
	Transitions int
	Causes      []Cause // the largest first
}

// Cause is a module, or a global variable, with the number of its own states that were seen.
type Cause struct {
	Name   string
	States int
}

func (e *LimitError) Error() string {
	return fmt.Sprintf("the chain is past the limit %s at %d states", e.Limit.Name, e.States)
}

// RangeError says that a reachable step takes a variable out of its range.
type RangeError struct {
	Command    *guarded.Command
	Assignment guarded.Assignment
	Value      int
	Low, High  int
	State      string // the state before the step, such as "x=1, y=true"
}

func (e *RangeError) Error() string {
	return fmt.Sprintf("%q would become %d, outside its range %d to %d, in the state %s",
		e.Assignment.Variable, e.Value, e.Low, e.High, e.State)
}
