package faulttree

import (
	"iter"

	"github.com/modellint/modellint/internal/faulttree/circuit"
	"github.com/modellint/modellint/internal/faulttree/dd"
)

// contender is a construction under one variable order, which can be paused.
type contender struct {
	*construction
	order    []int32
	turns    int
	finished bool
	resume   func() (int, bool)
	stop     func()
}

func (s *Solution) enter(m *circuit.Module, ordering circuit.Ordering) *contender {
	c := &contender{order: ordering(&m.Circuit)}
	c.resume, c.stop = iter.Pull(func(yield func(int) bool) {
		c.construction = s.construct(m, c.order, yield)
		c.finished = c.run()
	})
	return c
}

// race builds a module's diagram under several variable orders in turn, and keeps the first that
// is done. Turns are measured in steps and never in time, so the same one wins on every machine.
// ok is false if the budget ran out first.
func (s *Solution) race(m *circuit.Module) (f dd.Function, order []int32, ok bool) {
	if len(m.Nodes) <= m.Vars+2 { // a single gate is the same in any order
		order = circuit.Orderings[0](&m.Circuit)
		c := s.construct(m, order, s.budget.poll)
		if !c.run() {
			return dd.Function{}, nil, false
		}
		return c.Extract(c.function(m.Top)), order, true
	}
	var field []*contender
	for _, ordering := range circuit.Orderings {
		c := s.enter(m, ordering)
		defer c.stop()
		field = append(field, c)
	}
	for {
		nodes := 0
		for _, c := range field {
			held, _ := c.resume()
			if c.turns++; c.finished {
				return c.Extract(c.function(m.Top)), c.order, true
			}
			if nodes += held; !s.budget.poll(nodes) {
				return dd.Function{}, nil, false
			}
		}
	}
}
