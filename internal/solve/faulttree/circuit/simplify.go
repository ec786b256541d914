package circuit

import "slices"

// Simplify returns an equivalent circuit that is quicker to solve and has more modules.
func (c *Circuit) Simplify() *Circuit {
	const mostRounds = 8
	c = c.coalesce()
	for round, size := 0, c.edges(); round < mostRounds && c.shares(); round++ {
		c = c.assume().factor().coalesce()
		before := size
		size = c.edges()
		if size >= before-before/200 {
			break
		}
	}
	return c.group()
}

// edges counts the inputs of the gates that are in use.
func (c *Circuit) edges() (count int) {
	for _, uses := range c.Uses() {
		count += int(uses)
	}
	return count
}

// shares reports whether any node has several users. If none has, there is nothing to simplify.
func (c *Circuit) shares() bool { return slices.Max(c.Uses()) > 1 }

// rewriter builds a circuit anew, one gate at a time.
type rewriter struct {
	*Builder
	old   *Circuit
	uses  []int32 // of the old nodes
	moved []Lit   // what each old node has become
}

func (c *Circuit) rewriter() *rewriter {
	r := &rewriter{NewBuilder(c.Vars, len(c.Nodes)-c.Vars), c, c.Uses(), make([]Lit, len(c.Nodes))}
	for node := range c.Vars + 1 {
		r.moved[node] = literal(node)
	}
	return r
}

// each replaces every gate that is in use by what rewrite makes of it.
func (r *rewriter) each(rewrite func(node int, g Gate) Lit) *Circuit {
	for node := r.old.Vars + 1; node < len(r.old.Nodes); node++ {
		if r.uses[node] > 0 {
			r.moved[node] = rewrite(node, r.old.Nodes[node])
		}
	}
	return r.Finish(r.old.Top.through(r.moved))
}

// inputs returns what the inputs of an old gate have become.
func (r *rewriter) inputs(g Gate) []Lit {
	inputs := make([]Lit, len(g.Inputs))
	for i, input := range g.Inputs {
		inputs[i] = input.through(r.moved)
	}
	return inputs
}

func (r *rewriter) unchanged(_ int, g Gate) Lit { return r.AtLeast(g.Min, r.inputs(g)) }

// Restrict returns the circuit with every variable false but those that free tells of.
func (c *Circuit) Restrict(free func(v int) bool) *Circuit {
	r := c.rewriter()
	for v := range c.Vars {
		if !free(v) {
			r.moved[Var(v).Node()] = False
		}
	}
	return r.each(r.unchanged)
}

// coalesce merges each conjunction that has one user into that user, if it is a conjunction too.
func (c *Circuit) coalesce() *Circuit {
	r := c.rewriter()
	merged := make([]bool, len(c.Nodes))
	for node, g := range c.Nodes {
		if r.uses[node] > 0 && g.IsAnd() {
			for _, input := range g.Inputs {
				if !input.Negated() && r.uses[input.Node()] == 1 && c.Nodes[input.Node()].IsAnd() {
					merged[input.Node()] = true
				}
			}
		}
	}
	var pending []Lit
	return r.each(func(node int, g Gate) Lit {
		if merged[node] {
			return False // never looked at
		}
		if !g.IsAnd() {
			return r.unchanged(node, g)
		}
		inputs := make([]Lit, 0, len(g.Inputs))
		for pending = append(pending, g.Inputs...); len(pending) > 0; {
			input := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			if merged[input.Node()] {
				pending = append(pending, c.Nodes[input.Node()].Inputs...)
			} else {
				inputs = append(inputs, input.through(r.moved))
			}
		}
		return r.And(inputs...)
	})
}
