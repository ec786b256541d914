package layered

import "slices"

// ranks gives each node a layer, such that every edge joins two layers and few lead upwards.
func ranks(count int, edges []Edge) []int {
	below, above := make([][]int, count), make([][]int, count)
	for _, edge := range acyclic(count, edges) {
		below[edge.From], above[edge.To] = append(below[edge.From], edge.To), append(above[edge.To], edge.From)
	}
	rank, done := make([]int, count), make([]bool, count)
	var order []int
	var visit func(int)
	visit = func(node int) {
		if done[node] {
			return
		}
		done[node] = true
		for _, parent := range above[node] {
			visit(parent)
			rank[node] = max(rank[node], rank[parent]+1)
		}
		order = append(order, node)
	}
	for node := range count {
		visit(node)
	}
	// A node with more edges below than above shortens them by sinking.
	for _, node := range slices.Backward(order) {
		if len(below[node]) > len(above[node]) {
			rank[node] = rank[slices.MinFunc(below[node], func(a, b int) int { return rank[a] - rank[b] })] - 1
		}
	}
	return rank
}

// acyclic turns round the edges that lie on a cycle and lead to a node that a breadth-first search finds earlier.
func acyclic(count int, edges []Edge) []Edge {
	next := make([][]int, count)
	for _, edge := range edges {
		next[edge.From] = append(next[edge.From], edge.To)
	}
	found, reaches := make([]int, count), make([][]int, count)
	for node, seen := 0, 0; node < count; node++ {
		reaches[node] = reachable(next, node)
		for _, other := range reaches[node] {
			if found[other] == 0 {
				seen++
				found[other] = seen
			}
		}
	}
	edges = slices.Clone(edges)
	for i, edge := range edges {
		if found[edge.To] < found[edge.From] && slices.Contains(reaches[edge.To], edge.From) {
			edges[i].From, edges[i].To = edge.To, edge.From
		}
	}
	return edges
}

// reachable lists nodes breadth first.
func reachable(next [][]int, start int) []int {
	queue, seen := []int{start}, make([]bool, len(next))
	seen[start] = true
	for i := 0; i < len(queue); i++ {
		for _, node := range next[queue[i]] {
			if !seen[node] {
				seen[node], queue = true, append(queue, node)
			}
		}
	}
	return queue
}
