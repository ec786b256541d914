package circuit

import (
	"cmp"
	"slices"
)

// Ordering lists the variables of a circuit, from the root of a diagram down. The size of a diagram
// can vary by orders of magnitude with it, and no one ordering suits all trees.
type Ordering func(*Circuit) []int32

// Orderings are the ones worth trying, the most often useful first.
var Orderings = []Ordering{LightFirst, HeavyFirst, TopDown}

// LightFirst walks depth first, into the input with the fewest leaves first.
func LightFirst(c *Circuit) []int32 {
	weights := c.weights()
	return c.depthFirst(nil, func(a, b Lit) int { return cmp.Compare(weights[a.Node()], weights[b.Node()]) })
}

// HeavyFirst walks depth first, into the input with the most leaves first.
func HeavyFirst(c *Circuit) []int32 {
	weights := c.weights()
	return c.depthFirst(nil, func(a, b Lit) int { return cmp.Compare(weights[b.Node()], weights[a.Node()]) })
}

// weights counts the leaves below each node as if nothing were shared.
func (c *Circuit) weights() []float64 {
	weights := make([]float64, len(c.Nodes))
	for node, g := range c.Nodes {
		if !c.IsGate(node) {
			weights[node] = 1
		}
		for _, input := range g.Inputs {
			weights[node] += weights[input.Node()]
		}
	}
	return weights
}

func (c *Circuit) depthFirst(waits []int32, compare func(a, b Lit) int) []int32 {
	order := make([]int32, 0, c.Vars)
	seen := make([]bool, len(c.Nodes))
	seen[0] = true
	for pending := []Lit{c.Top}; len(pending) > 0; {
		node := pending[len(pending)-1].Node()
		pending = pending[:len(pending)-1]
		if waits != nil && c.IsGate(node) {
			if waits[node]--; waits[node] > 0 {
				continue
			}
		}
		if seen[node] {
			continue
		}
		if seen[node] = true; !c.IsGate(node) {
			order = append(order, int32(node-1))
		}
		start := len(pending)
		pending = append(pending, c.Nodes[node].Inputs...)
		slices.SortStableFunc(pending[start:], compare)
		slices.Reverse(pending[start:])
	}
	return order
}

// TopDown is LightFirst, except that it enters a gate only from the last of its users. That suits
// flows whose branches merge again, where it keeps each stage before all the later ones.
func TopDown(c *Circuit) []int32 {
	weights := c.weights()
	return c.depthFirst(c.Uses(), func(a, b Lit) int { return cmp.Compare(weights[a.Node()], weights[b.Node()]) })
}
