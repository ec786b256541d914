package drawing

// region is what lies between a fork and the edges by which one of its flows reaches a node.
type region struct {
	fork    *Node
	exits   map[*Edge]bool
	members map[*Node]bool
	entered bool // from the node itself, by a loop
}

func regionOf(fork *Node, exits []*Edge, node *Node) region {
	r := region{fork: fork, exits: map[*Edge]bool{}, members: map[*Node]bool{}}
	var pending []*Node
	for _, edge := range exits {
		r.exits[edge] = true
		pending = append(pending, edge.From)
	}
	for ; len(pending) > 0; pending = pending[1:] {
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

// isClosed reports whether the exits are the only ways out, and the fork the only way in.
func (r region) isClosed() bool {
	for member := range r.members {
		for _, edge := range member.out {
			if !r.holds(edge) {
				return false
			}
		}
	}
	return !r.entered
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
		} else if node.Kind == Decision {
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
			if spare[edge.From]--; spare[edge.From] == 0 && r.members[edge.From] {
				lost = append(lost, edge.From)
			}
		}
	}
	return spare[r.fork] > 0
}
