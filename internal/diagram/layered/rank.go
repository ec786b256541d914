package layered

import (
	"slices"

	"github.com/modellint/modellint/internal/algo/graph"
)

// ranks gives each node a layer, such that every edge joins two layers and few lead upwards.
func ranks(count int, edges []Edge) []int {
	below, above := make(graph.Graph, count), make(graph.Graph, count)
	for _, edge := range acyclic(count, edges) {
		below[edge.From], above[edge.To] = append(below[edge.From], edge.To), append(above[edge.To], edge.From)
	}
	rank, order := make([]int, count), graph.ReversePostorder(below.Next, graph.Nodes[int](count)...)
	for _, node := range order {
		for _, parent := range above[node] {
			rank[node] = max(rank[node], rank[parent]+1)
		}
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
	next := make(graph.Graph, count)
	for _, edge := range edges {
		next[edge.From] = append(next[edge.From], edge.To)
	}
	found, component := make([]int, count), next.Components().Of
	for node, seen := 0, 0; node < count; node++ {
		if found[node] != 0 {
			continue
		}
		for _, other := range graph.Reachable(next.Next, node) {
			if found[other] == 0 {
				seen++
				found[other] = seen
			}
		}
	}
	edges = slices.Clone(edges)
	for i, edge := range edges {
		if found[edge.To] < found[edge.From] && component[edge.To] == component[edge.From] {
			edges[i].From, edges[i].To = edge.To, edge.From
		}
	}
	return edges
}
