package graph

import "slices"

// Dominators returns for each node the nearest other one that every path from the root to it passes:
// -1 for the root, and for a node that the root does not reach. It is the simple form of the algorithm
// in Lengauer and Tarjan, "A fast algorithm for finding dominators in a flowgraph" (1979).
func (g Graph) Dominators(root int) []int {
	tree := g.depthFirst(root)
	for _, v := range slices.Backward(tree[1:]) {
		for _, from := range v.before {
			v.semi = min(v.semi, from.lowest().semi)
		}
		tree[v.semi].waiting = append(tree[v.semi].waiting, v)
		v.ancestor = v.parent
		for _, u := range v.parent.waiting {
			u.dominator = u.lowest()
			if u.dominator.semi == u.semi {
				u.dominator = v.parent
			}
		}
		v.parent.waiting = nil
	}
	dominators := slices.Repeat([]int{-1}, len(g))
	for _, v := range tree[1:] {
		if v.dominator != tree[v.semi] {
			v.dominator = v.dominator.dominator
		}
		dominators[v.node] = v.dominator.node
	}
	return dominators
}

// vertex is a node in the depth-first tree.
type vertex struct {
	node      int
	followed  int // how many of its edges the search has taken
	semi      int // the place in preorder of its semidominator
	parent    *vertex
	before    []*vertex
	waiting   []*vertex // those whose semidominator it is
	dominator *vertex

	// In the forest of the vertices done so far, best has the least semi on the way up to ancestor.
	ancestor, best *vertex
}

// depthFirst returns the vertices in preorder.
func (g Graph) depthFirst(root int) (tree []*vertex) {
	vertices := make([]vertex, len(g))
	enter := func(node int, parent *vertex) *vertex {
		v := &vertices[node]
		v.node, v.semi, v.parent, v.best = node, len(tree), parent, v
		tree = append(tree, v)
		return v
	}
	for v := enter(root, nil); v != nil; {
		if v.followed == len(g[v.node]) {
			v = v.parent
			continue
		}
		to := g[v.node][v.followed]
		v.followed++
		vertices[to].before = append(vertices[to].before, v)
		if vertices[to].best == nil {
			v = enter(to, v)
		}
	}
	return tree
}

// lowest returns the vertex of least semi on the way up the forest, short of its root, and compresses that way.
func (v *vertex) lowest() *vertex {
	var way []*vertex
	for u := v; u.ancestor != nil && u.ancestor.ancestor != nil; u = u.ancestor {
		way = append(way, u)
	}
	for _, u := range slices.Backward(way) {
		if u.ancestor.best.semi < u.best.semi {
			u.best = u.ancestor.best
		}
		u.ancestor = u.ancestor.ancestor
	}
	return v.best
}
