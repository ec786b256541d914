package flow

// Dominators returns for each node but the root the nearest one that every path to it passes.
// It is the simple form of the algorithm in Lengauer and Tarjan, "A Fast Algorithm for Finding
// Dominators in a Flowgraph" (1979).
func Dominators[T comparable](root T, next func(T) []T) map[T]T {
	nodes, vertices := depthFirst(root, next)
	for w := len(vertices) - 1; w > 0; w-- {
		v := vertices[w]
		for _, from := range v.before {
			v.semi = min(v.semi, from.lowest().semi)
		}
		vertices[v.semi].waiting = append(vertices[v.semi].waiting, v)
		v.ancestor = v.parent
		for _, u := range v.parent.waiting {
			u.dominator = u.lowest()
			if u.dominator.semi == u.semi {
				u.dominator = v.parent
			}
		}
		v.parent.waiting = nil
	}
	dominators := make(map[T]T, len(nodes))
	for _, v := range vertices[1:] {
		if v.dominator.number != v.semi {
			v.dominator = v.dominator.dominator
		}
		dominators[nodes[v.number]] = nodes[v.dominator.number]
	}
	return dominators
}

// vertex is a node in the depth-first tree.
type vertex struct {
	number    int // in preorder
	semi      int // the number of its semidominator
	parent    *vertex
	before    []*vertex
	waiting   []*vertex // those whose semidominator it is
	dominator *vertex

	// In the forest of the vertices done so far, best has the least semi on the way up to ancestor.
	ancestor, best *vertex
}

// depthFirst returns the nodes in preorder, and their vertices.
func depthFirst[T comparable](root T, next func(T) []T) (nodes []T, vertices []*vertex) {
	seen := map[T]*vertex{}
	var visit func(node T, parent *vertex) *vertex
	visit = func(node T, parent *vertex) *vertex {
		if v := seen[node]; v != nil {
			return v
		}
		v := &vertex{number: len(nodes), semi: len(nodes), parent: parent}
		v.best, seen[node] = v, v
		nodes, vertices = append(nodes, node), append(vertices, v)
		for _, successor := range next(node) {
			to := visit(successor, v)
			to.before = append(to.before, v)
		}
		return v
	}
	visit(root, nil)
	return nodes, vertices
}

// lowest returns the vertex of least semi on the way up the forest, short of its root, and compresses that way.
func (v *vertex) lowest() *vertex {
	if up := v.ancestor; up != nil && up.ancestor != nil {
		if best := up.lowest(); best.semi < v.best.semi {
			v.best = best
		}
		v.ancestor = up.ancestor
	}
	return v.best
}
