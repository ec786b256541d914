// Package circuit is the solver's form of a fault tree: a graph of conjunctions and votes with
// negated edges. It simplifies the graph, splits it into independent modules, and proposes orders
// for their variables. Nothing here depends on anything but the numbers of the nodes.
package circuit

import "slices"

// Lit is a node's number doubled, plus one if it is negated.
type Lit int32

// The constants, which are node 0.
const (
	False Lit = 0
	True  Lit = 1
)

// Var returns the literal of a variable, counted from 0.
func Var(v int) Lit { return literal(v + 1) }

func literal(node int) Lit { return Lit(node << 1) }

// Not returns the negation.
func (l Lit) Not() Lit { return l ^ 1 }

// Negated reports whether the literal is the negation of its node.
func (l Lit) Negated() bool { return l&1 == 1 }

// Node returns the number of the literal's node.
func (l Lit) Node() int { return int(l >> 1) }

// through returns what the literal has become, given what each node has.
func (l Lit) through(nodes []Lit) Lit { return nodes[l>>1] ^ l&1 }

// Gate is true when at least Min of its inputs are.
type Gate struct {
	Min    int
	Inputs []Lit
}

// IsAnd reports whether the gate needs all its inputs.
func (g Gate) IsAnd() bool { return g.Min > 0 && g.Min == len(g.Inputs) }

// Circuit is a Boolean function. Node 0 is the constant, nodes 1 to Vars are the variables, and
// each gate comes after its inputs. Only gates have inputs.
type Circuit struct {
	Vars  int
	Nodes []Gate
	Top   Lit
}

// IsGate reports whether the node is a gate.
func (c *Circuit) IsGate(node int) bool { return node > c.Vars }

// Uses counts, for each node, the edges that lead to it from the top.
func (c *Circuit) Uses() []int32 {
	uses := make([]int32, len(c.Nodes))
	uses[c.Top.Node()] = 1
	for node := c.Top.Node(); c.IsGate(node); node-- {
		if uses[node] > 0 {
			for _, input := range c.Nodes[node].Inputs {
				uses[input.Node()]++
			}
		}
	}
	return uses
}

// Holds returns the circuit's value, given that of each variable.
func (c *Circuit) Holds(value func(v int) bool) bool {
	values := make([]Lit, len(c.Nodes))
	for node, g := range c.Nodes[1:] {
		count := 0
		for _, input := range g.Inputs {
			count += int(input.through(values))
		}
		if node < c.Vars && value(node) || node >= c.Vars && count >= g.Min {
			values[node+1] = True
		}
	}
	return c.Top.through(values) == True
}

// Monotone reports whether every path from top to a variable has an even number of negations,
// once the variables that flipped tells of are negated.
func (c *Circuit) Monotone(top Lit, flipped func(v int) bool) bool {
	reached := make([]bool, 2*len(c.Nodes))
	reached[top] = true
	for l := top; c.IsGate(l.Node()); l-- {
		if reached[l] {
			for _, input := range c.Nodes[l.Node()].Inputs {
				reached[input^l&1] = true
			}
		}
	}
	for v := range c.Vars {
		if flipped(v) && reached[Var(v)] || !flipped(v) && reached[Var(v).Not()] {
			return false
		}
	}
	return true
}

// Builder makes a circuit. It folds constants and repeated inputs, and makes equal gates one.
type Builder struct {
	Circuit
	known map[uint64]Lit
}

// NewBuilder returns a builder with so many variables, and room for about so many gates.
func NewBuilder(vars, gates int) *Builder {
	return &Builder{Circuit{Vars: vars, Nodes: make([]Gate, vars+1, vars+1+gates)}, make(map[uint64]Lit, gates)}
}

// Finish returns the circuit of top. The builder must not be used again.
func (b *Builder) Finish(top Lit) *Circuit { return &Circuit{b.Vars, b.Nodes, top} }

// And returns the conjunction. Like Or and AtLeast, it takes over the slice.
func (b *Builder) And(inputs ...Lit) Lit {
	slices.Sort(inputs)
	kept := inputs[:0]
	previous := True
	for _, input := range inputs {
		switch input {
		case previous:
		case False, previous.Not():
			return False
		default:
			kept, previous = append(kept, input), input
		}
	}
	if len(kept) <= 1 {
		return previous
	}
	return b.add(Gate{len(kept), kept})
}

// Or returns the disjunction.
func (b *Builder) Or(inputs ...Lit) Lit {
	for i := range inputs {
		inputs[i] = inputs[i].Not()
	}
	return b.And(inputs...).Not()
}

// AtLeast returns a vote. An input that is given twice counts twice.
func (b *Builder) AtLeast(needed int, inputs []Lit) Lit {
	kept := inputs[:0]
	for _, input := range inputs {
		if input == True {
			needed--
		} else if input != False {
			kept = append(kept, input)
		}
	}
	switch {
	case needed <= 0:
		return True
	case needed > len(kept):
		return False
	case needed == len(kept):
		return b.And(kept...)
	case needed == 1:
		return b.Or(kept...)
	}
	slices.Sort(kept)
	return b.add(Gate{needed, kept})
}

// Xor returns the function that is true when an odd number of the inputs are.
func (b *Builder) Xor(inputs []Lit) Lit {
	switch len(inputs) {
	case 0:
		return False
	case 1:
		return inputs[0]
	}
	x, y := b.Xor(inputs[:len(inputs)/2]), b.Xor(inputs[len(inputs)/2:])
	return b.Or(b.And(x, y.Not()), b.And(x.Not(), y))
}

func (b *Builder) add(g Gate) Lit {
	hash := uint64(g.Min)
	for _, input := range g.Inputs {
		hash = Mix(hash<<7 + uint64(input))
	}
	if twin, ok := b.known[hash]; ok {
		if t := b.Nodes[twin.Node()]; t.Min == g.Min && slices.Equal(t.Inputs, g.Inputs) {
			return twin
		}
	}
	added := literal(len(b.Nodes))
	b.Nodes, b.known[hash] = append(b.Nodes, g), added
	return added
}

// Mix scrambles a number, so that sums of mixed numbers serve as hashes of sets.
func Mix(x uint64) uint64 {
	x = (x + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>32) * 0xd6e8feb86659fd93
	return x ^ x>>32
}
