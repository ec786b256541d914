package flow

import (
	"slices"

	"gonum.org/v1/gonum/graph"
	dominance "gonum.org/v1/gonum/graph/flow"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/topo"
)

// Order returns the nodes that can be reached from start, in reverse postorder:
// each comes before those it leads to, but for the edges that close loops.
func Order[T comparable](start T, next func(T) []T) []T {
	var order []T
	seen := map[T]bool{}
	var visit func(T)
	visit = func(node T) {
		if seen[node] {
			return
		}
		seen[node] = true
		for _, successor := range slices.Backward(next(node)) {
			visit(successor)
		}
		order = append(order, node)
	}
	visit(start)
	slices.Reverse(order)
	return order
}

// Dominators returns for each node the nearest one that every path to it passes. nodes starts with the root.
func Dominators[T comparable](nodes []T, next func(T) []T) map[T]T {
	tree := dominance.Dominators(vertex(0), digraphOf(nodes, next))
	dominators := make(map[T]T, len(nodes))
	for i, node := range nodes {
		if dominator := tree.DominatorOf(int64(i)); dominator != nil {
			dominators[node] = nodes[dominator.ID()]
		}
	}
	return dominators
}

// Loops gives each node that lies on a cycle the number, from 1, of its strongly connected component.
func (g *Graph) Loops() map[*Node]int {
	loops := map[*Node]int{}
	for i, component := range topo.TarjanSCC(digraphOf(g.Nodes, (*Node).Successors)) {
		for _, member := range component {
			if node := g.Nodes[member.ID()]; len(component) > 1 || slices.Contains(node.Successors(), node) {
				loops[node] = i + 1
			}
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

// digraph shows lists of successors to gonum's algorithms, which call only the methods written here.
type digraph struct {
	graph.Directed
	successors [][]graph.Node
}

type vertex int64

func (v vertex) ID() int64 { return int64(v) }

func digraphOf[T comparable](nodes []T, next func(T) []T) digraph {
	index := make(map[T]vertex, len(nodes))
	for i, node := range nodes {
		index[node] = vertex(i)
	}
	d := digraph{successors: make([][]graph.Node, len(nodes))}
	for i, node := range nodes {
		for _, successor := range next(node) {
			d.successors[i] = append(d.successors[i], index[successor])
		}
	}
	return d
}

func (d digraph) From(id int64) graph.Nodes { return iterator.NewOrderedNodes(d.successors[id]) }

func (d digraph) Nodes() graph.Nodes {
	return iterator.NewImplicitNodes(0, len(d.successors), func(id int) graph.Node { return vertex(id) })
}
