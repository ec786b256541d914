package faulttree

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/faulttree/circuit"
	"github.com/modellint/modellint/internal/faulttree/dd"
)

// firstCollection is the size below which dead nodes cost less than finding them.
const firstCollection = 1 << 21

// construction turns a module into a binary decision diagram, gate by gate.
type construction struct {
	*dd.Builder
	module    *circuit.Module
	functions []dd.Ref // by node; False once nothing needs it
	uses      []int32  // by node, the users still to be built
	built     int      // how many inputs of gates have been taken in
	collectAt int
}

// construct starts on a module, with its variables in the given order.
func (s *Solution) construct(m *circuit.Module, order []int32, poll dd.Poll) *construction {
	c := &construction{
		Builder: dd.NewBuilder(poll), module: m, functions: make([]dd.Ref, len(m.Nodes)), uses: m.Uses(),
		collectAt: min(firstCollection, s.budget.nodes/4),
	}
	for level, v := range order {
		f := dd.False
		if part := s.part(m.Leaves[v]); part == nil || !part.constant() {
			f = c.Var(uint32(level))
		}
		if s.flipped(m.Leaves[v]) {
			f = f.Not()
		}
		c.functions[circuit.Var(int(v)).Node()] = f
	}
	return c
}

func (c *construction) function(l circuit.Lit) dd.Ref {
	if l.Negated() {
		return c.functions[l.Node()].Not()
	}
	return c.functions[l.Node()]
}

// run builds every gate. It reports false if it was halted.
func (c *construction) run() bool {
	var inputs []dd.Ref
	for node := c.module.Vars + 1; node < len(c.module.Nodes) && !c.Halted(); node++ {
		g := c.module.Nodes[node]
		inputs = inputs[:0]
		for _, input := range g.Inputs {
			inputs = append(inputs, c.function(input))
			if c.uses[input.Node()]--; c.uses[input.Node()] == 0 {
				c.functions[input.Node()] = dd.False
			}
		}
		// Taking the lowest first, each input is only put on top of what is already there.
		slices.SortStableFunc(inputs, func(f, g dd.Ref) int { return cmp.Compare(c.Level(g), c.Level(f)) })
		c.functions[node] = c.vote(g.Min, inputs)
		if c.Len() > c.collectAt && !c.Halted() {
			c.Collect(c.functions)
			c.collectAt = max(c.collectAt, 2*c.Len())
		}
	}
	return !c.Halted()
}

// vote builds "at least needed of the inputs" by dynamic programming, never listing combinations.
func (c *construction) vote(needed int, inputs []dd.Ref) dd.Ref {
	atLeast := make([]dd.Ref, needed+1) // among the inputs taken so far
	atLeast[0] = dd.True
	for i, input := range inputs {
		left := len(inputs) - 1 - i
		for k := min(needed, i+1); k >= max(1, needed-left) && !c.Halted(); k-- {
			atLeast[k] = c.Or(atLeast[k], c.And(input, atLeast[k-1]))
		}
		c.built++
	}
	return atLeast[needed]
}
