package graph

import "slices"

// Sets divides nodes into disjoint sets: union-find with path halving (Tarjan and van Leeuwen,
// "Worst-case analysis of set union algorithms", 1984).
type Sets struct{ above []int }

// NewSets puts each of count nodes in a set of its own.
func NewSets(count int) Sets { return Sets{Nodes[int](count)} }

// Find returns the lowest node of a node's set.
func (s Sets) Find(node int) int {
	for s.above[node] != node {
		s.above[node] = s.above[s.above[node]]
		node = s.above[node]
	}
	return node
}

// Join unites the sets of two nodes.
func (s Sets) Join(a, b int) {
	a, b = s.Find(a), s.Find(b)
	s.above[max(a, b)] = min(a, b)
}

// Groups sorts items, one for each node, by the sets of their nodes. The groups, and the items in
// each, keep the order of the items.
func Groups[T any](s Sets, items []T) [][]T {
	groups := make([][]T, len(items))
	for node, item := range items {
		lowest := s.Find(node)
		groups[lowest] = append(groups[lowest], item)
	}
	return slices.DeleteFunc(groups, func(group []T) bool { return group == nil })
}
