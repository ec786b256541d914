package drawing

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/model/document"
)

// placeJoins puts a join wherever flows that parted at a fork meet at a node that waits. Where
// flows parted is their nearest common dominator, found as by Cooper, Harvey and Kennedy,
// "A Simple, Fast Dominance Algorithm"; with loops cut open, one pass is enough.
func (f *Flow) placeJoins(_ *document.Node) {
	for _, node := range slices.Clone(f.nodes) {
		if node.order == 0 {
			break
		}
		if node.Waits {
			f.joinFlowsInto(node)
		}
		node.above = partingOf(node.forwardIn())
	}
}

// forwardIn returns the edges into a node that do not close a loop.
func (n *Node) forwardIn() []*Edge {
	var edges []*Edge
	for _, edge := range n.in {
		if from := edge.From; from.order != 0 && (from.order < n.order || from.order == n.order && from.Kind == Join) {
			edges = append(edges, edge)
		}
	}
	return edges
}

// partingOf returns the last node that every path to any of the edges passes.
func partingOf(edges []*Edge) *Node {
	if len(edges) == 0 {
		return nil
	}
	parting := edges[0].From
	for _, edge := range edges[1:] {
		parting = commonDominator(parting, edge.From)
	}
	return parting
}

func commonDominator(a, b *Node) *Node {
	for a != b {
		if a.order > b.order {
			a = a.above
		} else {
			b = b.above
		}
	}
	return a
}

// joinFlowsInto climbs the dominator tree from the edges into a node. Edges that meet at a decision
// are alternatives, and travel on as one flow; flows that meet at a fork get a join.
func (f *Flow) joinFlowsInto(node *Node) {
	edges := node.forwardIn()
	if len(edges) < 2 {
		return
	}
	flowsAt := map[*Node][][]*Edge{}
	var front []*Node // by order
	arrive := func(at *Node, flow []*Edge) {
		if flowsAt[at] == nil {
			i, _ := slices.BinarySearchFunc(front, at, func(a, b *Node) int { return cmp.Compare(a.order, b.order) })
			front = slices.Insert(front, i, at)
		}
		flowsAt[at] = append(flowsAt[at], flow)
	}
	for _, edge := range edges {
		arrive(edge.From, []*Edge{edge})
	}
	for {
		at := front[len(front)-1]
		front = front[:len(front)-1]
		flow := slices.Concat(flowsAt[at]...)
		if at.Kind == Fork && len(flowsAt[at]) > 1 {
			flow = f.join(at, flow, node)
		}
		if len(front) == 0 {
			return
		}
		arrive(at.above, flow)
	}
}

// join closes a fork before a node, and returns the edges that then lead to the node.
func (f *Flow) join(fork *Node, edges []*Edge, node *Node) []*Edge {
	// A branch with nothing on it is always there before the others.
	for i := len(edges) - 1; i >= 0 && len(edges) > 1; i-- {
		if edges[i].From == fork {
			edges[i].remove()
			edges = slices.Delete(edges, i, i+1)
		}
	}
	if partingOf(edges) != fork || len(edges) < 2 {
		return edges
	}
	join := f.Add(Join, "", node.Pos)
	join.Within, join.colour, join.order, join.above = node.Within, node.colour+fork.colour, node.order, fork
	if node.Kind == Merge {
		join.Name = node.Name
	}
	for _, edge := range edges {
		edge.leadTo(join)
	}
	return []*Edge{f.Connect(join, node, node.Pos)}
}
