package faulttree

import (
	"cmp"
	"context"
	"math"

	"github.com/modellint/modellint/internal/solve/faulttree/circuit"
	"github.com/modellint/modellint/internal/solve/faulttree/dd"
	"github.com/modellint/modellint/internal/solve/prob"
)

// Solution is a tree as decision diagrams, one for each of its independent modules.
type Solution struct {
	*Problem

	// Low and High bound the chance of the top event. They are equal unless Limited is set, and
	// zero values if a number that they depend on is missing.
	Low, High prob.P

	// Limited is the limit that kept the solution from being exact, or nil.
	Limited *LimitError

	parts  []part // the last one is the top
	budget *allowance
	cached *cached // where a Cache keeps its diagrams, or nil
}

// part is a module with its diagram. To its user it is one variable, which is false while no event occurs.
type part struct {
	module   *circuit.Module
	order    circuit.Order
	leaves   []int32 // by level, numbered as in circuit.Module.Leaves
	function dd.Function
	flipped  bool // the module is the negation of its variable
	unsolved bool // a limit left it without a function
}

func (p *part) constant() bool { return !p.unsolved && p.function.Root == dd.False }

func (p part) reordered(order circuit.Order) part {
	p.order, p.leaves = order, make([]int32, len(order))
	for level, v := range order {
		p.leaves[level] = p.module.Leaves[v]
	}
	return p
}

// part returns the module that a leaf stands for, or nil if it is an event.
func (s *Solution) part(leaf int32) *part {
	if int(leaf) < len(s.events) {
		return nil
	}
	return &s.parts[int(leaf)-len(s.events)]
}

func (s *Solution) flipped(leaf int32) bool {
	part := s.part(leaf)
	return part != nil && part.flipped
}

func (s *Solution) top() *part { return &s.parts[len(s.parts)-1] }

// Solve finds the chance of the top event. It fails only when the context is done.
func (p *Problem) Solve(ctx context.Context) (*Solution, error) {
	s, err := p.build(ctx)
	if err != nil {
		return nil, err
	}
	return s, s.quantify(ctx)
}

// build makes the diagrams, which do not depend on any probability.
func (p *Problem) build(ctx context.Context) (*Solution, error) {
	modules := p.circuit.Simplify().Modules()
	s := &Solution{Problem: p, parts: make([]part, len(modules)), budget: p.newBudget(ctx)}
	for i := range modules {
		s.parts[i] = s.solvePart(&modules[i])
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *Solution) quantify(ctx context.Context) error {
	if s.Limited == nil {
		s.Low = settle(s.chanceGiven(s.chances))
		s.High = s.Low
		return nil
	}
	s.budget = s.newBudget(ctx)
	bounds := s.bounds()
	s.Low, s.High = settle(bounds.Low), settle(bounds.High)
	if !s.Low.Known() || !s.High.Known() {
		s.Low, s.High = prob.P{}, prob.P{}
	}
	return ctx.Err()
}

func (s *Solution) solvePart(m *circuit.Module) part {
	f, order, ok := s.diagram(m)
	p := part{module: m, function: f, unsolved: !ok}.reordered(order)
	p.flipped = m.Holds(func(v int) bool { return s.flipped(m.Leaves[v]) })
	if p.flipped {
		p.function = f.Not()
	}
	if !ok {
		s.Limited = cmp.Or(s.Limited, &LimitError{s.budget.passed})
		s.budget = s.budget.share(4) // one hard module must not starve the easy ones after it
	}
	return p
}

// byLevel picks, from a value for every leaf, those of a part's levels.
func byLevel[T any](p *part, values []T) []T {
	picked := make([]T, len(p.leaves))
	for level, leaf := range p.leaves {
		picked[level] = values[leaf]
	}
	return picked
}

// leafChances returns the chance of every leaf, given those of the variables.
func (s *Solution) leafChances(vars []prob.P) []prob.P {
	chances := append(make([]prob.P, 0, len(vars)+len(s.parts)), vars...)
	for i := range s.parts {
		chances = append(chances, s.parts[i].function.Chance(byLevel(&s.parts[i], chances)))
	}
	return chances
}

// chanceGiven returns the chance of the top event, given those of the variables.
func (s *Solution) chanceGiven(vars []prob.P) prob.P {
	chances := s.leafChances(vars)
	if s.top().flipped {
		return chances[len(chances)-1].Not()
	}
	return chances[len(chances)-1]
}

// settle turns a chance as the solver holds it into one as callers do.
func settle(c prob.P) prob.P {
	switch {
	case math.IsNaN(c.Yes):
		return prob.P{}
	case c.Yes > c.No: // the smaller one is the more precise
		return prob.P{Yes: 1 - c.No, No: c.No}
	}
	return prob.Of(c.Yes)
}
