// Package graph holds the algorithms on directed graphs. Nodes are numbers from 0, and Number gives
// such numbers to anything else. No result depends on the order of a map, and no search recurses.
package graph

import "slices"

// Graph lists the successors of each node.
type Graph [][]int

// Next returns the successors of a node.
func (g Graph) Next(node int) []int { return g[node] }

// Number returns the nodes as Reachable does, and the graph over their indices.
func Number[T comparable](next func(T) []T, roots ...T) (nodes []T, g Graph) {
	numbers := map[T]int{}
	number := func(list []T) []int {
		indices := make([]int, len(list))
		for i, node := range list {
			index, known := numbers[node]
			if !known {
				index = len(nodes)
				numbers[node], nodes = index, append(nodes, node)
			}
			indices[i] = index
		}
		return indices
	}
	number(roots)
	for len(g) < len(nodes) {
		g = append(g, number(next(nodes[len(g)])))
	}
	return nodes, g
}

// Reachable returns the roots and all that they lead to, breadth first (Moore, "The shortest path
// through a maze", 1959). It calls next once for each, in that order.
func Reachable[T comparable](next func(T) []T, roots ...T) []T {
	var nodes []T
	seen := map[T]bool{}
	add := func(list []T) {
		for _, node := range list {
			if !seen[node] {
				seen[node], nodes = true, append(nodes, node)
			}
		}
	}
	add(roots)
	for i := 0; i < len(nodes); i++ {
		add(next(nodes[i]))
	}
	return nodes
}

// ReversePostorder returns the roots and all that they lead to, each before its successors but for
// the edges that close cycles. Without cycles that is a topological order (Tarjan, "Edge-disjoint
// spanning trees and depth-first search", 1976). Where the edges leave a choice, the earlier root or
// successor comes first. It calls next once for each node.
func ReversePostorder[T comparable](next func(T) []T, roots ...T) []T {
	type frame struct {
		node T
		left []T // the successors still to follow, from the last
	}
	var order []T
	seen := map[T]bool{}
	for stack := []frame{{left: roots}}; len(stack) > 1 || len(stack[0].left) > 0; {
		top := &stack[len(stack)-1]
		if len(top.left) == 0 {
			order, stack = append(order, top.node), stack[:len(stack)-1]
			continue
		}
		node := top.left[len(top.left)-1]
		top.left = top.left[:len(top.left)-1]
		if !seen[node] {
			seen[node] = true
			stack = append(stack, frame{node, next(node)})
		}
	}
	slices.Reverse(order)
	return order
}

// Nodes returns the numbers below count, to search from every node.
func Nodes[N Node](count int) []N {
	nodes := make([]N, count)
	for i := range nodes {
		nodes[i] = N(i)
	}
	return nodes
}
