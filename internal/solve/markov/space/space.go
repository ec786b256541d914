// Package space builds the reachable states of a guarded-command program.
package space

import (
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/internal/solve/markov/compile"
)

// Space is the reachable part of a program. States are numbered breadth first, from the initial ones.
// It is not safe for concurrent use.
type Space struct {
	Program *guarded.Program
	Chain   *markov.Chain
	Initial int // how many states are initial: 1, unless the program has an Initial expression

	machine *machine
	table   *table
	stop    *compile.Term
	idle    []*stepper // for Moves, which a visit may call again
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
	s, err := start(opt, program, stop)
	if err != nil {
		return nil, err
	}
	if err := s.explore(opt, s.stop); err != nil {
		return nil, err
	}
	return s, nil
}

// start returns a space that has only its initial states.
func start(opt markov.Options, program *guarded.Program, stop *guarded.Expr) (*Space, error) {
	m, err := newMachine(program, opt.Limits)
	if err != nil {
		return nil, err
	}
	s := &Space{Program: program, machine: m, table: newTable(m.layout.words, m.layout.short)}
	if stop != nil {
		s.stop, err = m.scope.Typed(stop, guarded.BoolType)
		if err != nil {
			return nil, err
		}
	}
	if err := s.addInitial(opt); err != nil {
		return nil, err
	}
	s.Initial = s.table.count
	return s, nil
}

// Scope returns the program's names, for compiling expressions over its states.
func (s *Space) Scope() *compile.Scope { return s.machine.scope }

// Variable returns the index of a variable, for Value, or -1.
func (s *Space) Variable(name string) int { return s.machine.scope.Index(name) }

// Value returns a variable's value in a state. True is 1.
func (s *Space) Value(state, variable int) int {
	return int(s.machine.layout.fields[variable].get(s.table.state(state)))
}

// Where tells for each state whether a condition holds. It may name labels, but holds no query.
func (s *Space) Where(condition *guarded.Expr) ([]bool, error) {
	term, err := s.machine.scope.Typed(condition, guarded.BoolType)
	if err != nil {
		return nil, err
	}
	holds := make([]bool, s.table.count)
	return holds, s.Evaluate(term, func(state int, value float64) { holds[state] = value != 0 })
}

// Evaluate gives a term's value in each state.
func (s *Space) Evaluate(term *compile.Term, visit func(state int, value float64)) error {
	if err := s.afford(term.Size()); err != nil {
		return err
	}
	current := s.machine.newStepper(nil)
	for state := range s.table.count {
		packed := s.table.state(state)
		for _, variable := range term.Reads {
			current.state.Values[variable] = s.machine.layout.fields[variable].get(packed)
		}
		value := term.Number(&current.state)
		if current.state.Fault != nil {
			current.enter(packed)
			return current.inState(current.state.Fault)
		}
		visit(state, value)
	}
	return nil
}

// Moves visits each move of a state, before those with the same target are added up.
// Moves are worked out again on each call, so a caller that passes many times keeps what it needs.
func (s *Space) Moves(state int, visit func(Move)) {
	if len(s.idle) == 0 {
		s.idle = append(s.idle, s.machine.newStepper(s.stop))
	}
	current := s.idle[len(s.idle)-1]
	s.idle = s.idle[:len(s.idle)-1]
	current.reset()
	current.traced = true
	current.enter(s.table.state(state))
	current.expand()
	from := 0
	for move, rate := range current.rates {
		to := current.traceEnds[move]
		visit(Move{To: int(s.table.find(current.target(move))), Rate: rate, Commands: current.trace[from:to]})
		from = to
	}
	s.idle = append(s.idle, current)
}
