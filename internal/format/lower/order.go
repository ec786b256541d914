package lower

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/algo/graph"
)

// colourRounds is how far a node's colour sees at most. Nodes that look alike that far out are interchangeable in practice.
const colourRounds = 200

// nodesPerStep is how many nodes are coloured in the time of one step of the search for joins.
const nodesPerStep = 4

// colourNodes gives each node a hash of its surroundings (Weisfeiler and Leman's colour refinement),
// which orders look-alikes without regard to the order of the file.
func (f *Flow) colourNodes() {
	for _, node := range f.nodes {
		node.colour = Hash(node.Name, node.Within, node.key("by"), node.key("probability")) + uint64(node.Kind)
	}
	next := make([]uint64, len(f.nodes))
	colours := map[uint64]bool{}
	for range colourRounds {
		before := len(colours)
		clear(colours)
		for _, node := range f.nodes {
			colours[node.colour] = true
		}
		if len(colours) == before || len(colours) == len(f.nodes) || f.outOfSteps() {
			return
		}
		f.joinSteps += len(f.nodes) / nodesPerStep
		for i, node := range f.nodes {
			next[i] = mix(node.colour)
			for _, edge := range node.in {
				next[i] += mix(edge.From.colour + Hash(edge.text()) + 1)
			}
			for _, edge := range node.out {
				next[i] += mix(edge.To.colour + Hash(edge.text()) + 2)
			}
		}
		for i, node := range f.nodes {
			node.colour = next[i]
		}
	}
}

// Hash is FNV-1a of some texts, each with a zero byte after it.
func Hash(texts ...string) uint64 {
	const basis, prime = 14695981039346656037, 1099511628211
	sum := uint64(basis)
	for _, text := range texts {
		for i := range len(text) {
			sum = (sum ^ uint64(text[i])) * prime
		}
		sum *= prime
	}
	return sum
}

// mix is the finaliser of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (n *Node) key(name string) string {
	if value := n.Keys.Get(name); value != nil {
		return value.Text
	}
	return ""
}

func (e *Edge) text() string { return Clean(cmp.Or(e.Guard, e.Label)) }

func byLook(a, b *Node) int {
	return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.colour, b.colour), cmp.Compare(a.Kind, b.Kind))
}

// sortFrom puts the nodes in reverse postorder, and those that the start does not reach after them.
func (f *Flow) sortFrom(start *Node) {
	for _, node := range f.nodes {
		node.order = 0
		slices.SortStableFunc(node.out, func(a, b *Edge) int {
			return cmp.Or(cmp.Compare(a.text(), b.text()), byLook(a.To, b.To))
		})
	}
	sorted := graph.ReversePostorder(func(node *Node) []*Node {
		next := make([]*Node, len(node.out))
		for i, edge := range node.out {
			next[i] = edge.To
		}
		return next
	}, start)
	for i, node := range sorted {
		node.order = i + 1
	}
	rest := slices.DeleteFunc(f.nodes, func(n *Node) bool { return n.order != 0 })
	slices.SortStableFunc(rest, byLook)
	f.nodes = append(sorted, rest...)
}
