package circuit

import "math"

// independent tells which nodes share nothing below them with the rest of the circuit. It is the
// linear algorithm of Dutuit and Rauzy, "A linear-time algorithm to find modules of fault trees"
// (1996): all visits to what lies below such a node fall within the first visit to the node.
func (c *Circuit) independent() []bool {
	type dates struct{ enter, leave, last int32 }
	visits := make([]dates, len(c.Nodes))
	var now int32
	var visit func(node int)
	visit = func(node int) {
		v := &visits[node]
		now++
		if v.enter == 0 {
			v.enter = now
			for _, input := range c.Nodes[node].Inputs {
				visit(input.Node())
			}
			now++
			v.leave = now
		}
		v.last = now
	}
	visit(c.Top.Node())

	independent := make([]bool, len(c.Nodes))
	for node, g := range c.Nodes {
		v := &visits[node]
		if v.enter == 0 {
			continue
		}
		first, last := int32(math.MaxInt32), int32(0)
		for _, input := range g.Inputs {
			below := visits[input.Node()]
			first, last = min(first, below.enter), max(last, below.last)
		}
		independent[node] = v.enter < first && last < v.leave
		v.enter, v.last = min(v.enter, first), max(v.last, last)
	}
	return independent
}

// Module is a part of a circuit that can be solved alone.
type Module struct {
	Circuit

	// Leaves says what each of the module's variables stands for: a variable of the whole circuit,
	// or, from the number of those upwards, an earlier module.
	Leaves []int32
}

// Modules splits the circuit. Each module is a leaf of exactly one later module, and the last one
// is the whole function.
func (c *Circuit) Modules() []Module {
	s := splitter{Circuit: c, isLeaf: c.independent(), leaf: make([]int32, len(c.Nodes)), local: make([]Lit, len(c.Nodes))}
	for v := range c.Vars {
		s.leaf[Var(v).Node()] = int32(v)
	}
	switch top := c.Top.Node(); {
	case top == 0:
		return []Module{{Circuit: Circuit{Nodes: make([]Gate, 1), Top: c.Top}}}
	case !c.IsGate(top):
		return []Module{{Circuit{1, make([]Gate, 2), Var(0) ^ c.Top&1}, []int32{s.leaf[top]}}}
	}
	var modules []Module
	for node := c.Vars + 1; node < len(c.Nodes); node++ {
		if s.isLeaf[node] {
			s.leaf[node] = int32(c.Vars + len(modules))
			modules = append(modules, s.cut(node))
		}
	}
	modules[len(modules)-1].Top ^= c.Top & 1
	return modules
}

type splitter struct {
	*Circuit
	isLeaf []bool
	leaf   []int32 // what Module.Leaves calls the node
	local  []Lit   // the node's literal in the one module that uses it

	leaves, gates []int // of the module being cut
}

func (s *splitter) cut(root int) Module {
	s.leaves, s.gates = s.leaves[:0], s.gates[:0]
	s.gather(root)
	m := Module{Circuit{Vars: len(s.leaves), Nodes: make([]Gate, 1+len(s.leaves)+len(s.gates))}, make([]int32, len(s.leaves))}
	for v, node := range s.leaves {
		s.local[node], m.Leaves[v] = Var(v), s.leaf[node]
	}
	for i, node := range s.gates {
		g := s.Nodes[node]
		inputs := make([]Lit, len(g.Inputs))
		for j, input := range g.Inputs {
			inputs[j] = input.through(s.local)
		}
		m.Top = literal(1 + m.Vars + i)
		s.local[node], m.Nodes[m.Top.Node()] = m.Top, Gate{g.Min, inputs}
	}
	s.local[root] = False // its user has yet to gather it
	return m
}

func (s *splitter) gather(gate int) {
	for _, input := range s.Nodes[gate].Inputs {
		node := input.Node()
		if s.local[node] != False {
			continue
		}
		s.local[node] = True
		if s.isLeaf[node] {
			s.leaves = append(s.leaves, node)
		} else {
			s.gather(node)
		}
	}
	s.gates = append(s.gates, gate)
}
