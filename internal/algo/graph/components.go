package graph

import (
	"math"
	"slices"
)

// Node is the type of a node's number. The narrow one is for graphs of many millions.
type Node interface{ ~int | ~int32 }

// Components holds strongly connected components, each numbered after all those that it leads to.
type Components[N Node] struct {
	Of      []N // by node; -1 for one that was not reached
	members []N // component by component
	start   []N
}

// Count returns the number of components.
func (c *Components[N]) Count() int { return len(c.start) - 1 }

// Members returns the nodes of a component, in ascending order.
func (c *Components[N]) Members(component int) []N {
	return c.members[c.start[component]:c.start[component+1]]
}

// Components returns the strongly connected components of the whole graph.
func (g Graph) Components() *Components[int] {
	return StrongComponents(len(g), g.Next, Nodes[int](len(g)))
}

// StrongComponents returns the components that the roots lead to, among count nodes. It is the
// algorithm of Tarjan, "Depth-first search and linear graph algorithms" (1972).
// It calls next again each time it returns to a node, so next should only look up a list.
func StrongComponents[N Node](count int, next func(N) []N, roots []N) *Components[N] {
	type frame struct{ node, followed, number N }
	const finished = math.MaxInt32
	var (
		of      = slices.Repeat([]N{-1}, count)
		lowest  = make([]N, count) // 0 until a node is visited
		open    []N
		frames  []frame
		visited N
		found   N
	)
	enter := func(node N) {
		visited++
		lowest[node], open = visited, append(open, node)
		frames = append(frames, frame{node: node, number: visited})
	}
	for _, root := range roots {
		if lowest[root] == 0 {
			enter(root)
		}
		for len(frames) > 0 {
			f := &frames[len(frames)-1]
			successors := next(f.node)
			for ; int(f.followed) < len(successors) && lowest[successors[f.followed]] != 0; f.followed++ {
				lowest[f.node] = min(lowest[f.node], lowest[successors[f.followed]])
			}
			if int(f.followed) < len(successors) {
				enter(successors[f.followed])
				continue
			}
			frames = frames[:len(frames)-1]
			if lowest[f.node] != f.number {
				continue
			}
			first := len(open)
			for member := N(-1); member != f.node; {
				first--
				member = open[first]
				lowest[member], of[member] = finished, found
			}
			found++
			open = open[:first]
		}
	}
	return Partition(of, int(found))
}

// Partition lists the members of count components, given each node's. A node of -1 is in none.
func Partition[N Node](of []N, count int) *Components[N] {
	c := &Components[N]{Of: of, start: make([]N, count+1)}
	for _, component := range of {
		if component >= 0 {
			c.start[component+1]++
		}
	}
	for component := range count {
		c.start[component+1] += c.start[component]
	}
	next := slices.Clone(c.start)
	c.members = make([]N, c.start[count])
	for node, component := range of {
		if component >= 0 {
			c.members[next[component]] = N(node)
			next[component]++
		}
	}
	return c
}
