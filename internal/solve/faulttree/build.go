package faulttree

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/solve/faulttree/circuit"
	"github.com/modellint/modellint/internal/solve/faulttree/dd"
)

// firstCollection is the size below which dead nodes cost less than finding them.
const firstCollection = 1 << 21

// construction turns a module into a binary decision diagram, gate by gate.
type construction struct {
	*dd.Builder
	module    *circuit.Module
	functions []dd.Ref // by node; False once nothing needs it
	deepest   []int32  // by node, the level of the lowest variable under it
	care      dd.Ref   // where the result must be right
	built     int      // operations so far; there are as many under any variable order
	collectAt int
}

// construct starts on a module, with its variables in the given order.
func (s *Solution) construct(m *circuit.Module, order circuit.Order, poll dd.Poll) *construction {
	c := &construction{
		Builder: dd.NewBuilder(poll), module: m, functions: make([]dd.Ref, len(m.Nodes), len(m.Nodes)+1),
		care: dd.True, collectAt: min(firstCollection, s.budget.nodes/4),
	}
	c.deepest = make([]int32, len(m.Nodes))
	for level, v := range order {
		c.deepest[circuit.Var(int(v)).Node()] = int32(level)
		c.functions[circuit.Var(int(v)).Node()] = s.leafFunction(c.Builder, m.Leaves[v], level)
	}
	return c
}

// leafFunction returns a leaf in terms of its variable.
func (s *Solution) leafFunction(b *dd.Builder, leaf int32, level int) dd.Ref {
	f := dd.False
	if part := s.part(leaf); part == nil || !part.constant() {
		f = b.Var(uint32(level))
	}
	if s.flipped(leaf) {
		return f.Not()
	}
	return f
}

func (c *construction) function(l circuit.Lit) dd.Ref {
	if l.Negated() {
		return c.functions[l.Node()].Not()
	}
	return c.functions[l.Node()]
}

func (c *construction) result() dd.Function { return c.Extract(c.function(c.module.Top)) }

// run builds every gate. It reports false if it was halted.
func (c *construction) run() bool {
	uses := c.module.Uses()
	var inputs []dd.Ref
	for node := c.module.Vars + 1; node < len(c.module.Nodes) && !c.Halted(); node++ {
		g := c.module.Nodes[node]
		inputs = inputs[:0]
		for _, input := range c.deepestFirst(g.Inputs) {
			c.deepest[node] = max(c.deepest[node], c.deepest[input.Node()])
			inputs = append(inputs, c.function(input))
			uses[input.Node()]--
			if uses[input.Node()] == 0 {
				c.functions[input.Node()] = dd.False
			}
		}
		// Taking the lowest first, each input is only put on top of what is already there.
		slices.SortStableFunc(inputs, func(f, g dd.Ref) int { return cmp.Compare(c.Level(g), c.Level(f)) })
		c.functions[node] = vote[dd.Ref](c, g.Min, inputs)
		if c.Len() > c.collectAt && !c.Halted() {
			roots := append(c.functions, c.care)
			c.Collect(roots)
			c.care, c.collectAt = roots[len(c.functions)], max(c.collectAt, 2*c.Len())
		}
	}
	return !c.Halted()
}

// deepestFirst orders the inputs of a wide gate for the case that they all begin with one shared event,
// such as a supply. In any other order, each would rebuild all that the earlier ones have made.
func (c *construction) deepestFirst(inputs []circuit.Lit) []circuit.Lit {
	const wide = 32
	if len(inputs) < wide {
		return inputs
	}
	return slices.SortedStableFunc(slices.Values(inputs), func(a, b circuit.Lit) int {
		return cmp.Compare(c.deepest[b.Node()], c.deepest[a.Node()])
	})
}

func (c *construction) constant(value bool) dd.Ref {
	if value {
		return dd.True
	}
	return dd.False
}

func (c *construction) and(f, g dd.Ref) dd.Ref {
	c.Step() // also for an operation that needs none, or a wide vote of constants would never poll
	return c.And(c.And(f, c.care), g)
}

func (c *construction) or(f, g dd.Ref) dd.Ref {
	either := c.Or(f, g)
	c.built++
	return either
}

func (c *construction) halted() bool { return c.Halted() }
