package circuit

import (
	"cmp"
	"math/bits"
	"slices"
)

// fewestNew walks depth first, always into the input that adds the fewest variables.
func (c *Circuit) fewestNew() Order {
	return c.greedy(func(a, b overlap) int { return cmp.Compare(a.fresh, b.fresh) })
}

// mostPlaced walks depth first, always into the input with the largest share of its variables placed.
func (c *Circuit) mostPlaced() Order {
	return c.greedy(func(a, b overlap) int {
		return cmp.Or(cmp.Compare(a.fresh*b.all, b.fresh*a.all), cmp.Compare(b.all, a.all))
	})
}

// overlap counts the variables below a node, and those of them that have no place yet.
type overlap struct{ node, all, fresh int }

// widestGreedyGate is the most inputs that are compared anew each time that one of them is placed.
const widestGreedyGate = 64

func (c *Circuit) greedy(compare func(a, b overlap) int) Order {
	below, uses := c.supports(), c.Uses()
	placed := make([]uint64, len(below[0]))
	order := make(Order, 0, c.Vars)
	var visit func(node int)
	visit = func(node int) {
		if !c.IsGate(node) && placed[node/64]>>(node%64)&1 == 0 {
			placed[node/64] |= 1 << (node % 64)
			order = append(order, int32(node-1))
		}
		var open []overlap
		for _, input := range c.Nodes[node].Inputs {
			open = append(open, overlap{node: input.Node()})
		}
		for ranked := false; len(open) > 0; open = open[1:] {
			if !ranked || len(open) <= widestGreedyGate {
				open = unplaced(open, below, placed)
				if len(open) == 0 {
					return
				}
				slices.SortFunc(open, func(a, b overlap) int {
					return cmp.Or(compare(a, b), cmp.Compare(uses[b.node], uses[a.node]), cmp.Compare(a.node, b.node))
				})
				ranked = true
			}
			visit(open[0].node)
		}
	}
	visit(c.Top.Node())
	return order
}

// unplaced counts the overlaps anew, and drops those with nothing left to place.
func unplaced(open []overlap, below [][]uint64, placed []uint64) []overlap {
	kept := open[:0]
	for _, o := range open {
		o.all, o.fresh = 0, 0
		for i, word := range below[o.node] {
			o.all, o.fresh = o.all+bits.OnesCount64(word), o.fresh+bits.OnesCount64(word&^placed[i])
		}
		if o.fresh > 0 {
			kept = append(kept, o)
		}
	}
	return kept
}

// supports returns, for each node, a bit set of the variables' nodes below it.
func (c *Circuit) supports() [][]uint64 {
	words := c.Vars/64 + 1
	below := slices.Collect(slices.Chunk(make([]uint64, words*len(c.Nodes)), words))
	for node := 1; node < len(c.Nodes); node++ {
		if !c.IsGate(node) {
			below[node][node/64] = 1 << (node % 64)
		}
		for _, input := range c.Nodes[node].Inputs {
			for i, word := range below[input.Node()] {
				below[node][i] |= word
			}
		}
	}
	return below
}
