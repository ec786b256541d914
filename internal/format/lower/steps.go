package lower

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/model/document"
)

var kindWords = [...]string{Action: "action", Decision: "decision", Merge: "merge", Fork: "fork", Join: "join"}

// writeSteps names what is left of the nodes, and writes them into the activity.
func (f *Flow) writeSteps(activity *document.Node, start *Node) {
	nodes := slices.DeleteFunc(slices.Clone(f.nodes), func(n *Node) bool {
		return n.Kind == Final || n == start && start.Left()
	})
	nameSteps(nodes)
	first := start
	if start.Left() {
		first = start.out[0].To
	}
	activity.Set("start", document.NewString(activity.Pos, first.Step))
	steps := activity.Child("steps", activity.Pos)
	steps.Entries = make([]document.Entry, 0, len(nodes))
	for _, node := range nodes {
		steps.Set(node.Step, node.step())
	}
}

func nameSteps(nodes []*Node) {
	namesakes := make(map[string]int, len(nodes))
	for _, node := range nodes {
		namesakes[node.Name]++
	}
	wishes := make([]Wish, len(nodes))
	for i, node := range nodes {
		// A name that is sure to be granted needs no hints.
		wishes[i].Name = node.Name
		if node.Name == "" || node.Within != "" || namesakes[node.Name] > 1 {
			wishes[i] = node.wish()
		}
	}
	contested := false
	for i, name := range Unique(wishes) {
		nodes[i].Step, contested = name, contested || name != wishes[i].Name
	}
	if !contested {
		return
	}
	// Namesakes that follow namesakes can be told apart once those are.
	for i, node := range nodes {
		if before := node.adjacent(false); len(before) == 1 && before[0].Step != "" && !IsNumbered(before[0].Step) {
			wishes[i].Hints = append(wishes[i].Hints, "after "+before[0].Step)
		}
	}
	for i, name := range Unique(wishes) {
		nodes[i].Step = name
	}
}

// wish names a node that has no name after its neighbours, which an edit elsewhere leaves alone.
func (n *Node) wish() Wish {
	after, before, branch := "after "+cmp.Or(n.neighbour(false), "start"), "before "+cmp.Or(n.neighbour(true), "end"), ""
	if len(n.in) == 1 && n.in[0].From.Kind == Decision {
		branch = n.in[0].text()
	}
	wish := Wish{Name: n.Name, Hints: []string{n.Within, n.key("by"), after, branch, before}, Invented: n.Within != ""}
	if n.Name == "" {
		wish.Invented = true
		wish.Name = kindWords[n.Kind] + " " + after
		wish.Hints = []string{n.Within, "", "", branch, before}
		if n.Kind == Join {
			wish.Name, wish.Hints[4] = "join "+before, after
		}
	}
	return wish
}

// farthestNeighbour bounds the search for a name through nodes that have none.
const farthestNeighbour = 64

// neighbour returns the name of the nearest action or named decision before or after a node.
// Edges that close a loop do not count.
func (n *Node) neighbour(following bool) string {
	seen := 0
	for level := []*Node{n}; len(level) > 0 && seen < farthestNeighbour; seen += len(level) {
		var next []*Node
		for _, node := range level {
			next = append(next, node.adjacent(following)...)
		}
		name := ""
		for _, node := range next {
			if node.Name != "" && (node.Kind == Action || node.Kind == Decision) && (name == "" || node.Name < name) {
				name = node.Name
			}
		}
		if name != "" {
			return name
		}
		level = next
	}
	return ""
}

func (n *Node) adjacent(following bool) []*Node {
	var nodes []*Node
	if following {
		for _, edge := range n.out {
			if edge.To.order > n.order || n.order == 0 {
				nodes = append(nodes, edge.To)
			}
		}
		return nodes
	}
	for _, edge := range n.in {
		if edge.From.order < n.order && edge.From.order != 0 || n.order == 0 {
			nodes = append(nodes, edge.From)
		}
	}
	return nodes
}

func (n *Node) step() *document.Node {
	step := document.NewMap(n.Pos)
	next := document.NewNull(n.Pos)
	if n.Left() {
		next = n.out[0].target()
	}
	switch {
	case n.Marker:
		step.Set("merge", next)
	case n.Kind == Action:
		for _, entry := range n.Keys.Fields() {
			step.Put(entry)
		}
		if n.Left() {
			step.Set("next", next)
		}
	case n.Kind == Decision:
		step.Set("decision", n.guards())
	case n.Kind == Fork:
		for _, edge := range n.out {
			step.Append("fork", edge.target())
		}
	default:
		step.Set(kindWords[n.Kind], next)
	}
	return step
}

func (e *Edge) target() *document.Node { return document.NewString(e.Pos, e.To.Step) }

func (n *Node) guards() *document.Node {
	wishes := make([]Wish, len(n.out))
	for i, edge := range n.out {
		to := "to " + cmp.Or(edge.To.Name, edge.To.neighbour(true), "end")
		if edge.To.Kind == Final {
			to = "to end"
		}
		wishes[i] = Wish{Name: cmp.Or(edge.text(), to), Hints: []string{to, edge.To.Step}, Invented: edge.text() == ""}
	}
	guards := document.NewMap(n.Pos)
	for i, name := range Unique(wishes) {
		edge := n.out[i]
		edge.Name = name
		guard := document.NewMap(edge.Pos)
		if edge.Probability != nil {
			guard.Set("probability", edge.Probability)
		}
		if edge.To.Kind != Final {
			guard.Set("next", edge.target())
		}
		guards.Set(name, guard)
	}
	return guards
}
