package faulttree

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/solve/faulttree/circuit"
	"github.com/modellint/modellint/internal/solve/prob"
)

// LimitError says that a limit stopped the work.
type LimitError struct{ Limit *limit.Limit }

func (e *LimitError) Error() string { return "past the limit " + e.Limit.Name }

// Problem is a tree as a function of independent variables, one for each event.
// It is the same however the inputs of the tree's gates are ordered.
type Problem struct {
	// Progress, if set, is told now and then during long work how many steps its stage has taken.
	Progress func(steps int)

	events  []*Event // by variable, in the order of their names
	inputs  []*Event // the events, and then the unused outcomes of exhaustive choices
	chances []prob.P // by variable; NaN where the number is missing
	choices []choice
	circuit *circuit.Circuit
	limits  limit.Values
}

// Compile prepares a tree for solving. Its error is a *LimitError.
func Compile(top Node, limits limit.Values) (*Problem, error) {
	events, gates := Contents(top)
	if len(events)+len(gates) > limits.Of(limit.TreeSize) {
		return nil, &LimitError{limit.TreeSize}
	}
	slices.SortStableFunc(events, func(a, b *Event) int {
		if a.Name != b.Name {
			return cmp.Compare(a.Name, b.Name)
		}
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Chance.Yes, b.Chance.Yes))
	})
	p := &Problem{events: events, inputs: slices.Clip(events), chances: make([]prob.P, len(events)), limits: limits}
	c := compiler{Builder: circuit.NewBuilder(len(events), len(gates)), entries: make(map[Node]*entry, len(events)+len(gates))}
	literals := p.encode(c.Builder)
	entries := make([]entry, len(events)+len(gates))
	for v, event := range events {
		entries[v] = entry{first: v, hash: circuit.Mix(uint64(v)), literal: literals[v]}
		c.entries[event] = &entries[v]
	}
	for i, gate := range gates {
		if gate.Op == AtLeast && gate.Min*(len(gate.Inputs)-gate.Min+1) > limits.Of(limit.VoteSize) {
			return nil, &LimitError{limit.VoteSize}
		}
		e := &entries[len(events)+i]
		*e = c.describe(gate)
		if e.depth > limits.Of(limit.TreeDepth) {
			return nil, &LimitError{limit.TreeDepth}
		}
		c.entries[gate] = e
	}
	p.circuit = c.Finish(c.build(c.entries[top]))
	return p, nil
}

type compiler struct {
	*circuit.Builder
	entries map[Node]*entry
}

// entry is a node with what puts it in a canonical place among its siblings.
type entry struct {
	first   int // the least variable below it
	hash    uint64
	depth   int
	gate    *Gate // nil once literal is set
	inputs  []*entry
	literal circuit.Lit
}

func (c *compiler) describe(gate *Gate) entry {
	e := entry{first: c.Vars, gate: gate, inputs: make([]*entry, len(gate.Inputs))}
	for i, node := range gate.Inputs {
		input := c.entries[node]
		e.inputs[i], e.first, e.depth = input, min(e.first, input.first), max(e.depth, input.depth+1)
		e.hash += input.hash
	}
	e.hash = circuit.Mix(e.hash + circuit.Mix(uint64(gate.Min)<<8|uint64(gate.Op))<<1)
	slices.SortFunc(e.inputs, func(a, b *entry) int {
		return cmp.Or(cmp.Compare(a.first, b.first), cmp.Compare(a.hash, b.hash))
	})
	return e
}

func (c *compiler) build(e *entry) circuit.Lit {
	if e.gate == nil {
		return e.literal
	}
	inputs := make([]circuit.Lit, len(e.inputs))
	for i, input := range e.inputs {
		inputs[i] = c.build(input)
	}
	e.literal, e.gate = c.connect(e.gate, inputs), nil
	return e.literal
}

func (c *compiler) connect(gate *Gate, inputs []circuit.Lit) circuit.Lit {
	switch gate.Op {
	case And, Inhibit:
		return c.And(inputs...)
	case AtLeast:
		return c.AtLeast(gate.Min, inputs)
	case Not:
		return c.Or(inputs...).Not()
	case Xor:
		return c.Xor(inputs)
	}
	return c.Or(inputs...)
}
