package lower

import (
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/model/document"
)

// Kind is the shape that a node of an activity was drawn with.
type Kind uint8

// The kinds of node. Any of them may have any number of edges in and out.
const (
	Action   Kind = iota
	Initial       // several start side by side
	Final         // ends the flow that reaches it
	Decision      // with one way out, it only merges
	Merge         // with several ways out, it decides
	Fork
	Join // waits only for those of its flows that run side by side
)

// Flow is an activity as drawn. The zero value is empty.
type Flow struct {
	nodes []*Node
	final *Node // where the guards that end their flow lead

	limits    limit.Values   // as Fits was given them
	budget    *format.Budget // of the model's join steps, once Fits was called
	joinSteps int
	findings  *rule.Findings
	session   *format.Session
}

// Node is a box, a diamond or a bar.
type Node struct {
	Kind Kind
	Name string // as drawn, or empty; it need not be unique
	Pos  source.Pos

	// Keys holds an action's keys other than `next`, such as `by` and `probability`. It may be nil.
	Keys *document.Node

	// Within names what the node is part of, such as a called activity. It tells namesakes apart.
	Within string

	// Waits says that UML's implicit join applies: where flows that run side by side lead to the
	// node, it runs once, after all of them. Joins and forks always wait.
	Waits bool

	// Marker makes an action a step that cannot fail. It keeps a name in the flow, as for a call whose body follows.
	Marker bool

	// Step is the name of the step that the node became, once Activity has run. It stays empty for
	// a node that only passes its flow on.
	Step string

	in, out []*Edge
	starves bool // a join that one of its flows may not reach
	weighed bool // a way out of it has a probability
	certain bool // and that is 1
	colour  uint64
	order   int   // in reverse postorder from the start; 0 for a node that the start does not reach
	above   *Node // the immediate dominator
}

// Edge is an arrow.
type Edge struct {
	From, To    *Node
	Pos         source.Pos
	Guard       string         // makes a decision of an action whose ways out all have one
	Label       string         // names the guard of a decision when Guard is empty
	Probability *document.Node // of taking it; may be nil

	// Never marks the way out that a notation draws even for a loop whose condition always holds.
	Never bool

	// Name is that of the guard that the edge became, once Activity has run, if it became one.
	Name string
}

// Add draws a node.
func (f *Flow) Add(kind Kind, name string, pos source.Pos) *Node {
	node := &Node{Kind: kind, Name: Clean(name), Pos: pos}
	f.nodes = append(f.nodes, node)
	return node
}

// Connect draws an edge.
func (f *Flow) Connect(from, to *Node, pos source.Pos) *Edge {
	edge := &Edge{From: from, To: to, Pos: pos}
	from.out = append(from.out, edge)
	to.in = append(to.in, edge)
	return edge
}

// Entered reports whether an edge leads to the node.
func (n *Node) Entered() bool { return len(n.in) > 0 }

// Left reports whether an edge leaves the node.
func (n *Node) Left() bool { return len(n.out) > 0 }

// Activity returns the flow as an activity of the native format, or nil if it has no action or reading is cancelled.
// The result does not depend on the order in which the flow was drawn. It uses the flow up.
func (f *Flow) Activity(pos source.Pos) *document.Node {
	if !slices.ContainsFunc(f.nodes, func(n *Node) bool { return n.Kind == Action }) {
		return nil
	}
	activity := document.NewMap(pos)
	f.colourNodes()
	if f.isCancelled() {
		return nil
	}
	start := f.singleStart(activity)
	f.splitWaysOut(activity)
	f.bypassIdleNodes(start, false)
	f.sortFrom(start)
	if f.openControlLoops() {
		f.bypassIdleNodes(start, false)
		f.sortFrom(start)
	}
	f.placeJoins(activity)
	if f.isCancelled() {
		return nil
	}
	if f.budget != nil {
		f.budget.Spend(min(f.joinSteps, f.budget.Left()), pos)
	}
	f.bypassIdleNodes(start, true)
	f.sortFrom(start)
	f.writeSteps(activity, start)
	return activity
}

func (f *Flow) isCancelled() bool { return f.session != nil && f.session.Cancelled() }

// singleStart returns a new node that leads to all the initial ones.
func (f *Flow) singleStart(activity *document.Node) *Node {
	initials := slices.DeleteFunc(slices.Clone(f.nodes), func(n *Node) bool { return n.Kind != Initial })
	if !slices.ContainsFunc(initials, (*Node).Left) {
		initials = slices.DeleteFunc(slices.Clone(f.nodes), (*Node).Entered)
	}
	if !slices.ContainsFunc(initials, func(n *Node) bool { return n.Left() || n.Kind == Action }) {
		actions := slices.DeleteFunc(slices.Clone(f.nodes), func(n *Node) bool { return n.Kind != Action })
		initials = []*Node{slices.MinFunc(actions, byLook)}
		Untranslated(activity, activity.Pos, "nothing shows where the flow starts; draw an initial node")
	}
	start := f.Add(Initial, "", activity.Pos)
	for _, initial := range initials {
		f.Connect(start, initial, initial.Pos)
	}
	return start
}

// splitWaysOut leaves several ways out only to decisions and forks.
func (f *Flow) splitWaysOut(activity *document.Node) {
	for _, node := range slices.Clone(f.nodes) {
		kind := Fork
		if node.Kind == Decision || node.Kind == Merge || node.Kind != Fork && choosesOneWay(node) {
			kind = Decision
		} else {
			dropRepeatedEdges(node)
		}
		if kind == Fork && len(node.out) > 1 {
			for _, edge := range node.out {
				if edge.Guard != "" {
					Untranslated(activity, edge.Pos, "the guard %q stands on one of several parallel flows; draw a decision for it", Clean(edge.Guard))
				} else if edge.Probability != nil && edge.Probability.Text != "1" {
					Untranslated(activity, edge.Pos, "a probability stands on one of several parallel flows; draw a decision for it")
				}
			}
		}
		node.Waits = node.Waits || node.Kind == Fork || node.Kind == Join
		switch {
		case len(node.out) < 2:
			if node.Kind != Action {
				node.Kind = Merge
			}
		case node.Kind == Decision || node.Kind == Merge || node.Kind == Fork:
			node.Kind = kind
		default:
			f.moveWaysOut(node, kind)
		}
	}
}

// moveWaysOut hands the edges that leave a node to a new decision or fork after it.
func (f *Flow) moveWaysOut(node *Node, kind Kind) {
	split := f.Add(kind, "", node.Pos)
	split.Within, split.colour = node.Within, node.colour
	split.out, node.out = node.out, nil
	for _, edge := range split.out {
		edge.From = split
	}
	f.Connect(node, split, node.Pos)
	if node.Kind != Action {
		node.Kind = Merge
	}
}

// choosesOneWay recognises a decision that was drawn without its diamond.
func choosesOneWay(node *Node) bool {
	guarded := 0
	for _, edge := range node.out {
		if edge.Probability != nil && edge.Probability.Text != "1" {
			return true
		}
		if edge.Guard != "" {
			guarded++
		}
	}
	return guarded == len(node.out)
}

// dropRepeatedEdges keeps one of the edges to each node, as a control flow often has object flows beside it.
func dropRepeatedEdges(node *Node) {
	if len(node.out) < 2 {
		return
	}
	seen := map[*Node]bool{}
	for _, edge := range slices.Clone(node.out) {
		if edge.Guard != "" {
			continue
		}
		if seen[edge.To] {
			edge.remove()
		}
		seen[edge.To] = true
	}
}

func (e *Edge) remove() {
	e.From.out = without(e.From.out, e)
	e.To.in = without(e.To.in, e)
}

func (e *Edge) leadTo(node *Node) {
	e.To.in = without(e.To.in, e)
	e.To = node
	node.in = append(node.in, e)
}

func without(edges []*Edge, edge *Edge) []*Edge {
	if i := slices.Index(edges, edge); i >= 0 {
		return slices.Delete(edges, i, i+1)
	}
	return edges
}

// bypassIdleNodes takes out what only passes a flow on or ends it. An edge that ends its flow is
// removed, or left leading to a Final node where it is a guard. Until the joins are placed, a node
// where flows meet is not idle.
func (f *Flow) bypassIdleNodes(start *Node, joined bool) {
	end := f.end()
	pending := slices.Clone(f.nodes)
	for len(pending) > 0 {
		node := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if node.Kind == Fork {
			dropRepeatedEdges(node)
		}
		idle := (node.Kind == Merge || node.Kind == Fork) && len(node.out) < 2 && node != start
		if !idle || node.Left() && node.out[0].To == node || !joined && len(node.in) > 1 {
			continue
		}
		next := end
		if node.Left() {
			next = node.out[0].To
			node.out[0].remove()
		}
		for _, edge := range slices.Clone(node.in) {
			if next == end {
				f.cut(edge)
			} else {
				edge.leadTo(next)
			}
			if edge.From.Kind == Fork || edge.From.Kind == Merge {
				pending = append(pending, edge.From)
			}
		}
		node.Kind = Final
	}
}

func (f *Flow) end() *Node {
	if f.final == nil {
		f.final = f.Add(Final, "", source.Pos{})
	}
	return f.final
}

// cut makes a flow end at an edge.
func (f *Flow) cut(edge *Edge) {
	if edge.From.Kind == Decision {
		edge.leadTo(f.end())
	} else {
		edge.remove()
	}
}

// Fits checks that no node has more flows than the limit allows, as joins cost the square of their number.
// Activity then keeps to the same limits, and reports to the same session.
func (f *Flow) Fits(session *format.Session) bool {
	f.limits, f.budget = session.Limits, session.Budget(limit.JoinSteps)
	f.findings, f.session = session.Findings, session
	for _, node := range f.nodes {
		if max(len(node.in), len(node.out)) > session.Limits.Of(limit.Branches) {
			session.Refuse(limit.Branches, node.Pos)
			return false
		}
	}
	return true
}
