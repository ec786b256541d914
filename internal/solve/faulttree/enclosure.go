package faulttree

import (
	"slices"

	"github.com/modellint/modellint/internal/solve/faulttree/circuit"
	"github.com/modellint/modellint/internal/solve/faulttree/dd"
	"github.com/modellint/modellint/internal/solve/prob"
)

// enclosure is a function known by one that implies it and one that it implies.
type enclosure struct{ under, over dd.Function }

func (e enclosure) not() enclosure { return enclosure{e.over.Not(), e.under.Not()} }

func exactly(f dd.Function) enclosure { return enclosure{f, f} }

// encloser builds a module as construction does, but shrinks each result to a size: one copy
// towards false and one towards true.
type encloser struct {
	budget  *allowance
	levels  []prob.P // they only guide the shrinking
	size    int
	shrunk  bool
	stopped bool
}

func (e *encloser) bound(s *Solution, p *part, levels []dd.Range) dd.Range {
	for _, r := range levels {
		e.levels = append(e.levels, r.High)
	}
	pair := e.module(s, p)
	if e.stopped {
		return dd.Range{}
	}
	return dd.Range{Low: pair.under.Range(levels).Low, High: pair.over.Range(levels).High}
}

func (e *encloser) module(s *Solution, p *part) enclosure {
	m := p.module
	nodes, uses := make([]enclosure, len(m.Nodes)), m.Uses()
	for level, v := range p.order {
		b := dd.NewBuilder(nil)
		nodes[circuit.Var(int(v)).Node()] = exactly(b.Extract(s.leafFunction(b, m.Leaves[v], level)))
	}
	of := func(l circuit.Lit) enclosure {
		if l.Negated() {
			return nodes[l.Node()].not()
		}
		return nodes[l.Node()]
	}
	for node := m.Vars + 1; node < len(m.Nodes) && !e.stopped; node++ {
		var inputs []enclosure
		for _, input := range m.Nodes[node].Inputs {
			inputs = append(inputs, of(input))
			uses[input.Node()]--
			if uses[input.Node()] == 0 {
				nodes[input.Node()] = enclosure{}
			}
		}
		slices.SortStableFunc(inputs, func(a, b enclosure) int { return len(a.over.Nodes) - len(b.over.Nodes) })
		nodes[node] = vote[enclosure](e, m.Nodes[node].Min, inputs)
	}
	if p.flipped {
		return of(m.Top.Not())
	}
	return of(m.Top)
}

func (e *encloser) constant(value bool) enclosure {
	f := dd.Function{Nodes: []dd.Node{{Level: dd.Bottom}}}
	if value {
		return exactly(f.Not())
	}
	return exactly(f)
}

func (e *encloser) halted() bool { return e.stopped }

func (e *encloser) or(f, g enclosure) enclosure { return e.and(f.not(), g.not()).not() }

func (e *encloser) and(f, g enclosure) enclosure {
	if f.under.Root == dd.True || g.over.Root == dd.False {
		return g
	} else if g.under.Root == dd.True || f.over.Root == dd.False {
		return f
	}
	return enclosure{e.shrink(e.conjoin(f.under, g.under)), e.shrink(e.conjoin(f.over, g.over).Not()).Not()}
}

func (e *encloser) conjoin(f, g dd.Function) dd.Function {
	b := dd.NewBuilder(e.budget.poll)
	both := b.And(b.Import(f), b.Import(g))
	e.stopped = e.stopped || b.Halted() || !e.budget.spend(b.Len())
	if e.stopped {
		both = dd.False
	}
	return b.Extract(both)
}

func (e *encloser) shrink(f dd.Function) dd.Function {
	if len(f.Nodes) <= e.size {
		return f
	}
	e.shrunk = true
	return f.Shrink(e.levels, e.size)
}
