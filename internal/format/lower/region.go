package lower

import (
	"maps"
	"slices"
)

// region is what lies between a fork and the edges by which one of its flows reaches a node.
type region struct {
	fork, target *Node
	exits        map[*Edge]bool
	members      map[*Node]bool
	entered      bool // from the target, by a loop
}

func (f *Flow) regionOf(fork *Node, exits []*Edge, node *Node) region {
	r := region{fork: fork, target: node, exits: map[*Edge]bool{}, members: map[*Node]bool{}}
	var pending []*Node
	for _, edge := range exits {
		r.exits[edge] = true
		pending = append(pending, edge.From)
	}
	for ; len(pending) > 0 && !f.outOfSteps(); pending = pending[1:] {
		f.joinSteps++
		member := pending[0]
		r.entered = r.entered || member == node
		if member == fork || member == node || member.order == 0 || r.members[member] {
			continue
		}
		r.members[member] = true
		for _, edge := range member.in {
			pending = append(pending, edge.From)
		}
	}
	return r
}

func (r region) holds(edge *Edge) bool { return r.exits[edge] || r.members[edge.To] }

// isClosed reports whether the fork is the only way in, and whatever does not leave by the exits
// comes to an end without meeting another flow.
func (r region) isClosed() bool {
	tails := map[*Node]bool{}
	for pending := slices.Collect(maps.Keys(r.members)); len(pending) > 0; pending = pending[1:] {
		for _, edge := range pending[0].out {
			if edge.To == r.fork || edge.To == r.target && !r.exits[edge] {
				return false
			}
			if !r.holds(edge) && !tails[edge.To] && !edge.To.onlyEnds() {
				if edge.To.order < r.fork.order {
					return false
				}
				tails[edge.To], pending = true, append(pending, edge.To)
			}
		}
	}
	for tail := range tails {
		if slices.ContainsFunc(tail.in, func(e *Edge) bool { return !tails[e.From] && !r.members[e.From] }) {
			return false
		}
	}
	return !r.entered
}

// onlyEnds reports whether nothing happens from a node on.
func (n *Node) onlyEnds() bool {
	for n.Kind == Merge && n.Left() && n.out[0].To.order > n.order {
		n = n.out[0].To
	}
	return (n.Kind == Merge || n.Kind == Final) && !n.Left()
}

// arrives reports whether a flow from the fork reaches the exits whatever the decisions on the way.
// A decision can lose the flow if any of its ways can, and a fork only if all of them can.
func (r region) arrives() bool {
	// spare counts the ways out that a node can still lose before it is lost itself.
	spare := map[*Node]int{}
	var lost []*Node
	count := func(node *Node) {
		for _, edge := range node.out {
			if r.holds(edge) {
				spare[node]++
			}
		}
		if node.Kind == Decision && spare[node] == len(node.out) {
			spare[node] = 1
		} else if node.Kind == Decision || node.starves {
			spare[node] = 0
			lost = append(lost, node)
		}
	}
	count(r.fork)
	for member := range r.members {
		count(member)
	}
	for ; len(lost) > 0; lost = lost[1:] {
		for _, edge := range lost[0].in {
			spare[edge.From]--
			if spare[edge.From] == 0 && r.members[edge.From] {
				lost = append(lost, edge.From)
			}
		}
	}
	return spare[r.fork] > 0
}

// exclusive reports whether flows that part at a decision are true alternatives, and no fork sends
// one branch into one of them and another into the next.
func (f *Flow) exclusive(decision *Node, flows [][]*Edge, node *Node) bool {
	firstWith := map[*Node]region{}
	for _, flow := range flows {
		r := f.regionOf(decision, flow, node)
		for member := range r.members {
			if member.Kind != Fork {
				continue
			}
			other, shared := firstWith[member]
			if !shared {
				firstWith[member] = r
			} else if slices.ContainsFunc(member.out, func(e *Edge) bool { return r.holds(e) != other.holds(e) }) {
				return false
			}
		}
	}
	return true
}
