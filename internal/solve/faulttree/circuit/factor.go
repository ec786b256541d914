package circuit

import (
	"cmp"
	"iter"
	"slices"
)

// factor applies the distributive law, (a or b) and (a or c) = a or (b and c), and its dual, which
// has the same form here. A shared event then often has one user left.
func (c *Circuit) factor() *Circuit {
	r := c.rewriter()
	counts := make([]int32, 2*len(c.Nodes)) // by literal; all zero between gates
	return r.each(func(node int, g Gate) Lit {
		if !g.IsAnd() {
			return r.unchanged(node, g)
		}
		inputs := make([]Lit, 0, len(g.Inputs))
		var clauses []Lit
		for _, input := range g.Inputs {
			if input.Negated() && r.uses[input.Node()] == 1 && c.Nodes[input.Node()].IsAnd() {
				clauses = append(clauses, input)
			} else {
				inputs = append(inputs, input.through(r.moved))
			}
		}
		for common, alike := range c.byCommonTerm(clauses, counts) {
			inputs = append(inputs, r.factorOut(common, alike))
		}
		return r.And(inputs...)
	})
}

// byCommonTerm puts each clause with the others that have the most widespread of its terms.
func (c *Circuit) byCommonTerm(clauses []Lit, counts []int32) iter.Seq2[Lit, []Lit] {
	count := func(step int32) {
		for _, clause := range clauses {
			for _, term := range c.Nodes[clause.Node()].Inputs {
				counts[term] += step
			}
		}
	}
	type keyed struct{ common, clause Lit }
	list := make([]keyed, len(clauses))
	count(+1)
	for i, clause := range clauses {
		common := slices.MaxFunc(c.Nodes[clause.Node()].Inputs, func(a, b Lit) int {
			return cmp.Or(cmp.Compare(counts[a], counts[b]), cmp.Compare(a, b))
		})
		list[i] = keyed{common, clause}
	}
	count(-1)
	slices.SortStableFunc(list, func(a, b keyed) int { return cmp.Compare(a.common, b.common) })
	return func(yield func(Lit, []Lit) bool) {
		var alike []Lit
		for i, k := range list {
			alike = append(alike, k.clause)
			if i+1 < len(list) && list[i+1].common == k.common {
				continue
			}
			if !yield(k.common, alike) {
				return
			}
			alike = alike[:0]
		}
	}
}

// factorOut returns the conjunction of old clauses that all have a term.
func (r *rewriter) factorOut(common Lit, clauses []Lit) Lit {
	if len(clauses) == 1 {
		return clauses[0].through(r.moved)
	}
	rests := make([]Lit, len(clauses))
	for i, clause := range clauses {
		terms := slices.DeleteFunc(slices.Clone(r.old.Nodes[clause.Node()].Inputs), func(term Lit) bool { return term == common })
		rests[i] = r.And(r.inputs(Gate{Inputs: terms})...)
	}
	return r.And(common.through(r.moved), r.Or(rests...)).Not()
}
