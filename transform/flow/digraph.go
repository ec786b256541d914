package flow

import (
	"slices"

	"github.com/modellint/modellint/internal/algo/graph"
)

// Order returns the nodes that can be reached from start, in reverse postorder:
// each comes before those it leads to, but for the edges that close loops.
func Order[T comparable](start T, next func(T) []T) []T { return graph.ReversePostorder(next, start) }

// Dominators returns for each node but the root the nearest one that every path to it passes.
func Dominators[T comparable](root T, next func(T) []T) map[T]T {
	nodes, numbered := graph.Number(next, root)
	dominators := make(map[T]T, len(nodes))
	for node, dominator := range numbered.Dominators(0) {
		if dominator >= 0 {
			dominators[nodes[node]] = nodes[dominator]
		}
	}
	return dominators
}

// Loops gives each node that lies on a cycle the number, from 1, of its strongly connected component.
func (g *Graph) Loops() map[*Node]int {
	nodes, numbered := graph.Number((*Node).Successors, g.Nodes...)
	parts, loops := numbered.Components(), map[*Node]int{}
	for i, node := range nodes {
		members := parts.Members(parts.Of[i])
		if len(members) > 1 || slices.Contains(numbered[i], i) {
			loops[node] = members[0] + 1
		}
	}
	return loops
}

// Successors returns where a node's edges lead.
func (n *Node) Successors() []*Node {
	successors := make([]*Node, len(n.Edges))
	for i, edge := range n.Edges {
		successors[i] = edge.To
	}
	return successors
}
