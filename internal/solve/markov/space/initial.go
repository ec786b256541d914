package space

import (
	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/internal/solve/markov/compile"
)

// addInitial numbers the initial states.
func (s *Space) addInitial(opt markov.Options) error {
	variables := s.machine.scope.Variables
	search := initialSearch{Space: s, opt: opt, state: compile.State{Values: make([]int32, len(variables))}}
	if s.Program.Initial == nil {
		for i, v := range variables {
			search.state.Values[i] = v.Starting
		}
		start, err := s.machine.settledStart(search.state.Values)
		if err == nil {
			s.table.add(start)
		}
		return err
	}
	condition, err := s.machine.scope.Typed(s.Program.Initial, guarded.BoolType)
	if err != nil {
		return err
	}
	search.tests = make([][]*compile.Term, len(variables)+1)
	for _, test := range conjuncts(condition, nil) {
		known := 0
		if len(test.Reads) > 0 {
			known = test.Reads[len(test.Reads)-1] + 1
		}
		search.tests[known] = append(search.tests[known], test)
	}
	if err := search.extend(0); err != nil || s.table.count > 0 {
		return err
	}
	return guarded.Errorf(guarded.BadValue, s.Program.Initial.Pos, "no state satisfies the initial condition")
}

// initialSearch tries the values of one variable after another, and turns back as soon as a
// conjunct of the initial condition fails.
type initialSearch struct {
	*Space
	opt   markov.Options
	state compile.State
	tests [][]*compile.Term // by the number of variables that they need
	tried int
	work  int
}

func (s *initialSearch) extend(known int) error {
	for _, test := range s.tests[known] {
		s.work += test.Size()
		if s.work-s.tried*ordinaryWork > mostWork(s.opt.Limits) {
			return s.past(limit.ExpressionWork)
		}
		if holds := test.Holds(&s.state); s.state.Fault != nil {
			return s.state.Fault
		} else if !holds {
			return nil
		}
	}
	if known == len(s.state.Values) {
		s.table.add(s.machine.layout.pack(s.state.Values))
		s.work += len(s.state.Values)
		if len(s.table.packed) > mostWords(s.opt.Limits) {
			return s.past(limit.ChainBytes)
		}
		return nil
	}
	v := s.machine.scope.Variables[known]
	for value := int(v.Min); value <= int(v.Max); value++ {
		s.tried++
		if s.tried > s.opt.Limits.Of(limit.ChainStates) {
			return s.past(limit.ChainStates)
		}
		s.state.Values[known] = int32(value)
		if err := s.extend(known + 1); err != nil {
			return err
		}
	}
	return s.opt.Err()
}

func (s *initialSearch) past(l *limit.Limit) error {
	return guarded.Errorf(guarded.TooLarge, s.Program.Initial.Pos, "the search for initial states is past %s", s.opt.Limits.Describe(l))
}
