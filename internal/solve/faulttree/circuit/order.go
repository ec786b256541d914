package circuit

import (
	"cmp"
	"math"
	"slices"
)

// Order lists the variables of a circuit, from the root of a diagram down.
type Order []int32

// quadraticWork bounds the work of the heuristics that are not linear.
const quadraticWork = 100_000_000

// Orders proposes different orders for a module, the most promising first. The size of a diagram can
// vary by powers of ten with its order, and no one heuristic suits all trees.
func (c *Circuit) Orders() []Order {
	weights, uses := c.weights(), c.Uses()
	lighter := func(a, b Lit) int { return cmp.Compare(weights[a.Node()], weights[b.Node()]) }
	light := c.depthFirst(nil, lighter)
	heavy := c.depthFirst(nil, func(a, b Lit) int { return lighter(b, a) })
	mostShared := c.depthFirst(nil, func(a, b Lit) int { return cmp.Or(cmp.Compare(uses[b.Node()], uses[a.Node()]), lighter(a, b)) })
	// Entering a gate only from the last of its users suits flows whose branches merge again.
	orders := []Order{light, mostShared, heavy, c.depthFirst(slices.Clone(uses), lighter)}
	if c.Vars*c.edges() < quadraticWork {
		orders = append(orders, c.fewestNew(), c.mostPlaced(), c.heaviestFirst(), c.force(light), c.force(heavy))
	}

	type ranked struct {
		order Order
		size  float64
	}
	var list []ranked
	for _, order := range orders {
		if !slices.ContainsFunc(list, func(r ranked) bool { return slices.Equal(r.order, order) }) {
			list = append(list, ranked{order, c.likelySize(order)})
		}
	}
	slices.SortStableFunc(list, func(a, b ranked) int { return cmp.Compare(a.size, b.size) })
	orders = orders[:len(list)]
	for i, r := range list {
		orders[i] = r.order
	}
	return orders
}

// PlainOrder is quick to find, and good enough for most modules: depth first, small inputs first.
func (c *Circuit) PlainOrder() Order {
	weights := c.weights()
	return c.depthFirst(nil, func(a, b Lit) int { return cmp.Compare(weights[a.Node()], weights[b.Node()]) })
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

// depthFirst lists the variables as a walk meets them. If waits is given, it counts down the visits
// to each gate, and only the last one enters it.
func (c *Circuit) depthFirst(waits []int32, compare func(a, b Lit) int) Order {
	order := make(Order, 0, c.Vars)
	seen := make([]bool, len(c.Nodes))
	seen[0] = true
	for pending := []Lit{c.Top}; len(pending) > 0; {
		node := pending[len(pending)-1].Node()
		pending = pending[:len(pending)-1]
		if waits != nil && c.IsGate(node) {
			waits[node]--
			if waits[node] > 0 {
				continue
			}
		}
		if seen[node] {
			continue
		}
		seen[node] = true
		if !c.IsGate(node) {
			order = append(order, int32(node-1))
		}
		start := len(pending)
		pending = append(pending, c.Nodes[node].Inputs...)
		slices.SortStableFunc(pending[start:], compare)
		slices.Reverse(pending[start:])
	}
	return order
}

// likelySize is a figure that ranks orders much as the sizes of their diagrams do. At each level, a
// diagram must tell apart what the variables above have settled. That is bounded both by the nodes
// that are settled and still needed, and by the gates that have a settled input and are still open;
// compare Berman, "Circuit width, register allocation, and ordered binary decision diagrams" (1991).
func (c *Circuit) likelySize(order Order) float64 {
	settledAt, neededUntil := make([]int, len(c.Nodes)), make([]int, len(c.Nodes))
	for level, v := range order {
		settledAt[v+1] = level
	}
	opened, held := make([]int, c.Vars+1), make([]int, c.Vars+1) // the change of each count at each level
	for node := c.Vars + 1; node < len(c.Nodes); node++ {
		first, last := c.Vars, 0
		for _, input := range c.Nodes[node].Inputs {
			first, last = min(first, settledAt[input.Node()]), max(last, settledAt[input.Node()])
		}
		for _, input := range c.Nodes[node].Inputs {
			neededUntil[input.Node()] = max(neededUntil[input.Node()], last)
		}
		settledAt[node] = last
		opened[first]++
		opened[last]--
	}
	for node := 1; node < c.Top.Node(); node++ {
		held[settledAt[node]]++
		held[neededUntil[node]]--
	}
	size, gates, nodes := 0.0, 0, 0
	for level := range order {
		gates, nodes = gates+opened[level], nodes+held[level]
		// The bounds are loose, so a unit of width counts for far less than a doubling.
		width := 3*min(gates, nodes) + max(gates, nodes)
		size += math.Ldexp(1+float64(width%16)/16, min(width/16, 1000))
	}
	return size
}
