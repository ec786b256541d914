package lower

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/model/document"
)

// placeJoins puts a join wherever flows that parted at a fork meet at a node that waits. Where
// flows parted is their nearest common dominator, found as by Cooper, Harvey and Kennedy,
// "A Simple, Fast Dominance Algorithm"; with loops cut open, one pass is enough.
func (f *Flow) placeJoins(activity *document.Node) {
	for _, node := range slices.Clone(f.nodes) {
		if node.order == 0 {
			break
		}
		if node.Waits {
			f.joinFlowsInto(node, activity)
		}
		if f.outOfSteps() {
			Untranslated(activity, node.Pos, "the activity is past %s", f.limits.Describe(limit.JoinSteps))
			return
		}
		node.above = partingOf(node.forwardIn())
	}
}

func (f *Flow) outOfSteps() bool {
	return f.budget != nil && f.joinSteps > f.budget.Left() || f.isCancelled()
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
func (f *Flow) joinFlowsInto(node *Node, activity *document.Node) {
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
	for !f.outOfSteps() {
		at := front[len(front)-1]
		front = front[:len(front)-1]
		flow := slices.Concat(flowsAt[at]...)
		f.joinSteps += len(flow)
		if at.Kind == Fork && len(flowsAt[at]) > 1 {
			flow = f.join(at, flowsAt[at], node, activity)
		} else if len(flowsAt[at]) > 1 && !node.onlyEnds() && !f.exclusive(at, flowsAt[at], node) {
			Untranslated(activity, node.Pos, "%s is reached by flows that are sometimes alternatives and sometimes parallel; "+
				"draw the merges and the joins that are meant", cmp.Or(quoted(node.Name), "a node"))
		}
		if len(front) == 0 {
			return
		}
		arrive(at.above, flow)
	}
}

// join closes a fork before a node, and returns the edges that then lead to the node.
//
// The native format has only joins that close a fork cleanly. Where the flows cross, all but one
// end instead. The same actions run: the node follows the flow that
// may fail to arrive, or any of them if all are sure to.
func (f *Flow) join(fork *Node, flows [][]*Edge, node *Node, activity *document.Node) []*Edge {
	slices.SortStableFunc(flows, func(a, b []*Edge) int { return cmp.Compare(latest(b), latest(a)) })
	var sure, unsure [][]*Edge
	closed, claimed := true, map[*Node]bool{}
	for i, flow := range flows {
		if flow[0].From == fork && i > 0 {
			flow[0].remove() // a branch with nothing on it is always there before the others
			continue
		}
		r := f.regionOf(fork, flow, node)
		if r.arrives() {
			sure = append(sure, flow)
		} else {
			unsure = append(unsure, flow)
		}
		closed = closed && r.isClosed()
		for member := range r.members {
			closed = closed && !claimed[member]
			claimed[member] = true
		}
	}
	// Where nothing follows, it does not matter that a flow may not arrive.
	if closed && len(sure)+len(unsure) > 1 && (len(unsure) == 0 || !node.onlyEnds()) {
		f.setApart(fork, claimed)
		join := f.addJoin(fork, slices.Concat(append(sure, unsure...)...), node)
		join.starves = len(unsure) > 0
		return []*Edge{f.Connect(join, node, node.Pos)}
	}
	if len(unsure) > 1 && !node.onlyEnds() {
		Untranslated(activity, node.Pos, "%s waits for parallel flows that cross, of which more than one may never arrive; merge the alternatives before they are joined",
			cmp.Or(quoted(node.Name), "a join"))
	}
	flows = append(unsure, sure...)
	for _, edge := range slices.Concat(flows[1:]...) {
		f.cut(edge)
	}
	return flows[0]
}

func quoted(name string) string {
	if name == "" {
		return ""
	}
	return strconv.Quote(name)
}

func latest(flow []*Edge) int {
	return slices.MaxFunc(flow, func(a, b *Edge) int { return cmp.Compare(a.From.order, b.From.order) }).From.order
}

// setApart gives the branches that start with one of the nodes a fork of their own, if the fork has others.
func (f *Flow) setApart(fork *Node, nodes map[*Node]bool) {
	branches := slices.DeleteFunc(slices.Clone(fork.out), func(e *Edge) bool { return !nodes[e.To] })
	if len(branches) == len(fork.out) {
		return
	}
	inner := f.Add(Fork, "", fork.Pos)
	inner.Within, inner.colour, inner.order, inner.above, inner.out = fork.Within, fork.colour, fork.order, fork, branches
	for _, edge := range branches {
		inner.colour += edge.To.colour
		edge.From, fork.out = inner, without(fork.out, edge)
	}
	f.Connect(fork, inner, fork.Pos)
}

func (f *Flow) addJoin(fork *Node, edges []*Edge, node *Node) *Node {
	join := f.Add(Join, "", node.Pos)
	join.Within, join.colour, join.order, join.above = node.Within, node.colour+fork.colour, node.order, fork
	if node.Kind == Merge {
		join.Name = node.Name
	}
	for _, edge := range edges {
		edge.leadTo(join)
	}
	return join
}
