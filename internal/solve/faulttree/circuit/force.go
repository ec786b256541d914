package circuit

import (
	"cmp"
	"slices"
)

// force improves an order by the method of Aloul, Markov and Sakallah, "FORCE: a fast and
// easy-to-implement variable-ordering heuristic" (2003). Each gate and its inputs have a centre, and
// each node moves to the mean of the centres that it belongs to.
func (c *Circuit) force(start Order) Order {
	const rounds = 30
	places := make([]float64, len(c.Nodes))
	for level, v := range start {
		places[v+1] = float64(level)
	}
	row := make([]int32, 0, len(c.Nodes))
	for node := 1; node < len(c.Nodes); node++ {
		row = append(row, int32(node))
		for _, input := range c.Nodes[node].Inputs {
			places[node] += places[input.Node()] / float64(len(c.Nodes[node].Inputs))
		}
	}
	pulls, counts := make([]float64, len(c.Nodes)), make([]float64, len(c.Nodes))
	for range rounds {
		clear(pulls)
		clear(counts)
		for node := c.Vars + 1; node < len(c.Nodes); node++ {
			inputs, centre := c.Nodes[node].Inputs, places[node]
			for _, input := range inputs {
				centre += places[input.Node()]
			}
			centre /= float64(len(inputs) + 1)
			pulls[node], counts[node] = centre, 1
			for _, input := range inputs {
				pulls[input.Node()] += centre
				counts[input.Node()]++
			}
		}
		for _, node := range row {
			pulls[node] /= counts[node]
		}
		slices.SortStableFunc(row, func(a, b int32) int { return cmp.Compare(pulls[a], pulls[b]) })
		for place, node := range row {
			places[node] = float64(place)
		}
	}
	order := make(Order, 0, c.Vars)
	for _, node := range row {
		if !c.IsGate(int(node)) {
			order = append(order, node-1)
		}
	}
	return order
}
