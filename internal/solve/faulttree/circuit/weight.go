package circuit

import "slices"

// heaviestFirst is the dynamic weight assignment of Minato, Ishiura and Yajima, "Shared binary
// decision diagram with attributed edges" (1990). A weight flows from the top, split evenly at each
// gate. The variable that gets the most is placed and cut away, and the weight flows again.
func (c *Circuit) heaviestFirst() Order {
	gone := make([]bool, len(c.Nodes))
	weights := make([]float64, len(c.Nodes))
	inputsLeft := make([]int, len(c.Nodes))
	users := make([][]int, len(c.Nodes))
	for node, g := range c.Nodes {
		inputsLeft[node] = len(g.Inputs)
		for _, input := range g.Inputs {
			users[input.Node()] = append(users[input.Node()], node)
		}
	}
	var cut func(node int)
	cut = func(node int) {
		gone[node] = true
		for _, user := range users[node] {
			inputsLeft[user]--
			if inputsLeft[user] == 0 {
				cut(user)
			}
		}
	}
	order := make(Order, 0, c.Vars)
	for range c.Vars {
		clear(weights)
		weights[c.Top.Node()] = 1
		for node, g := range slices.Backward(c.Nodes) {
			if len(g.Inputs) > 0 && !gone[node] {
				share := weights[node] / float64(inputsLeft[node])
				for _, input := range g.Inputs {
					weights[input.Node()] += share
				}
			}
		}
		heaviest := 0
		for node := 1; node <= c.Vars; node++ {
			if !gone[node] && (heaviest == 0 || weights[node] > weights[heaviest]) {
				heaviest = node
			}
		}
		cut(heaviest)
		order = append(order, int32(heaviest-1))
	}
	return order
}
