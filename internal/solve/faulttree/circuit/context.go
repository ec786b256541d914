package circuit

// assume drops repeated tests. An input of a conjunction only matters while the others are true, so
// below it they can be taken as true, in every gate that cannot be reached in another way.
func (c *Circuit) assume() *Circuit {
	r := c.rewriter()
	a := assumer{Circuit: c, below: c.dominated(r.uses), known: make([]Lit, len(c.Nodes)), inputs: make([][]Lit, len(c.Nodes))}
	for node := range a.known {
		a.known[node] = literal(node)
	}
	a.visit(c.Top.Node())
	return r.each(func(node int, g Gate) Lit { return r.unchanged(node, Gate{g.Min, a.inputs[node]}) })
}

type assumer struct {
	*Circuit
	below   [][]int32 // the dominator tree
	known   []Lit     // by node: a constant, or its own literal
	assumed []int     // the nodes that known has a constant for
	inputs  [][]Lit   // by gate, with what was known on reaching it
}

func (a *assumer) visit(node int) {
	g, before := a.Nodes[node], len(a.assumed)
	inputs := make([]Lit, len(g.Inputs))
	for i, input := range g.Inputs {
		inputs[i] = input.through(a.known)
	}
	a.inputs[node] = inputs
	if g.IsAnd() {
		for _, input := range inputs {
			if input.Node() != 0 {
				a.known[input.Node()], a.assumed = True^input&1, append(a.assumed, input.Node())
			}
		}
	}
	for _, gate := range a.below[node] {
		a.visit(int(gate))
	}
	for _, assumed := range a.assumed[before:] {
		a.known[assumed] = literal(assumed)
	}
	a.assumed = a.assumed[:before]
}

// dominated lists, for each gate, the gates that it is the last to lie on every path to. It is the
// method of Cooper, Harvey and Kennedy, "A simple, fast dominance algorithm" (2001), which needs one
// pass where there are no cycles.
func (c *Circuit) dominated(uses []int32) [][]int32 {
	const mostSteps = 200 // past them the top gate serves, which only loses some simplification
	top := int32(c.Top.Node())
	dominator, below := make([]int32, len(c.Nodes)), make([][]int32, len(c.Nodes))
	meet := func(a, b int32) int32 {
		for range mostSteps {
			if a == b {
				return a
			}
			a, b = dominator[min(a, b)], max(a, b)
		}
		return top
	}
	for node := top; c.IsGate(int(node)); node-- {
		if uses[node] == 0 {
			continue
		}
		if node != top {
			below[dominator[node]] = append(below[dominator[node]], node)
		}
		for _, input := range c.Nodes[node].Inputs {
			if d := &dominator[input.Node()]; *d == 0 {
				*d = node
			} else if c.IsGate(input.Node()) {
				*d = meet(*d, node)
			}
		}
	}
	return below
}
