package circuit

import (
	"cmp"
	"slices"
)

// group gives a gate of their own to the independent inputs that always occur together, in the same
// conjunctions. That gate is a module, so its users see one variable where they saw several.
func (c *Circuit) group() *Circuit {
	r := c.rewriter()
	independent := c.independent()
	users := make([]uint64, len(c.Nodes)) // a hash of the set of users; any grouping is correct
	for node, g := range c.Nodes {
		if r.uses[node] > 0 {
			for _, input := range g.Inputs {
				users[input.Node()] += Mix(uint64(node))
			}
		}
	}
	return r.each(func(node int, g Gate) Lit {
		if !g.IsAnd() {
			return r.unchanged(node, g)
		}
		var inputs, loose []Lit
		for _, input := range g.Inputs {
			if independent[input.Node()] {
				loose = append(loose, input)
			} else {
				inputs = append(inputs, input.through(r.moved))
			}
		}
		slices.SortFunc(loose, func(a, b Lit) int {
			return cmp.Or(cmp.Compare(users[a.Node()], users[b.Node()]), cmp.Compare(a, b))
		})
		for len(loose) > 0 {
			n := 1
			for n < len(loose) && users[loose[n].Node()] == users[loose[0].Node()] {
				n++
			}
			inputs = append(inputs, r.And(r.inputs(Gate{Inputs: loose[:n]})...))
			loose = loose[n:]
		}
		return r.And(inputs...)
	})
}
