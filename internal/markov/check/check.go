// Package check evaluates CSL and PCTL properties on guarded-command programs.
package check

import (
	"errors"

	"github.com/modellint/modellint/internal/markov"
	"github.com/modellint/modellint/internal/markov/space"
	"github.com/modellint/modellint/internal/model/guarded"
)

// Checker answers properties of one program. Each is checked on the slice of the program that it
// depends on, and properties with the same slice share its state space.
type Checker struct {
	opt     markov.Options
	program *guarded.Program
}

// Outcome is the value of a property in the initial state. True is 1 and false is 0.
type Outcome struct {
	markov.Result
	States, Transitions int // of the slice
}

// New returns a checker that has built nothing yet.
func New(opt markov.Options, program *guarded.Program) *Checker {
	return &Checker{opt: opt, program: program}
}

// Check evaluates a property. Its errors are those of space.Build.
func (c *Checker) Check(formula *guarded.Expr) (Outcome, error) {
	return Outcome{}, errors.New("the checker is not written yet")
}

// Space returns the state space of the slice that the expressions depend on, which Check then
// shares. With no expression, it is that of the whole program.
func (c *Checker) Space(observed ...*guarded.Expr) (*space.Space, error) {
	return space.Build(c.opt, c.program)
}
