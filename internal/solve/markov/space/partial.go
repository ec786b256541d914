package space

import (
	"errors"

	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov"
)

// Survey is BuildUntil, but at a limit it returns the states found so far. Only the first
// Chain.States() of those have moves, and their Chain cannot be solved.
func Survey(opt markov.Options, program *guarded.Program, stop *guarded.Expr) (s *Space, whole bool, err error) {
	s, err = start(opt, program, stop)
	if err != nil {
		return nil, false, err
	}
	err = s.explore(opt, s.stop)
	if errors.As(err, new(*LimitError)) {
		return s, false, nil
	}
	return s, true, err
}

// Found counts the states, also those that a Survey did not get round to.
func (s *Space) Found() int { return s.table.count }
