// Package space builds the reachable states of a guarded-command program.
package space

import (
	"errors"

	"github.com/modellint/modellint/internal/markov"
	"github.com/modellint/modellint/internal/model/guarded"
)

// Space is the reachable part of a program. States are numbered breadth first, from the initial ones.
// It is not safe for concurrent use.
type Space struct {
	Program *guarded.Program
	Chain   *markov.Chain
	Initial int // how many states are initial: 1, unless the program has an Initial expression
}

// Move is one way to leave a state. It may lead back to the same state.
type Move struct {
	To       int
	Rate     float64
	Commands []*guarded.Command // one, or those that synchronise; valid only during the visit
}

// Build explores a program. The error is a *guarded.Error, a *LimitError, a *RangeError or the context's.
func Build(opt markov.Options, program *guarded.Program) (*Space, error) {
	return BuildUntil(opt, program, nil)
}

// BuildUntil is Build, but gives no moves to the states in which stop holds.
func BuildUntil(opt markov.Options, program *guarded.Program, stop *guarded.Expr) (*Space, error) {
	return nil, errors.New("the builder is not written yet")
}

// Variable returns the index of a variable, for Value, or -1.
func (s *Space) Variable(name string) int { return -1 }

// Value returns a variable's value in a state. True is 1.
func (s *Space) Value(state, variable int) int { return 0 }

// Where tells for each state whether a condition holds. It may name labels, but holds no query.
func (s *Space) Where(condition *guarded.Expr) ([]bool, error) { return nil, nil }

// Moves visits each move of a state, before those with the same target are added up.
// Moves are worked out again on each call, so a caller that passes many times keeps what it needs.
func (s *Space) Moves(state int, visit func(Move)) {}

// Slice returns the part of a continuous-time program that the expressions can depend on: their
// variables, the commands that assign those, what these commands read, and so on. Commands keep
// their tags. If nothing can be left out, it returns the program itself.
func Slice(program *guarded.Program, observed ...*guarded.Expr) *guarded.Program { return program }
