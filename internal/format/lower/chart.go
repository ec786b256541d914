package lower

import (
	"cmp"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/document"
)

// VertexKind is the shape that a vertex of a state machine was drawn with.
type VertexKind uint8

// The kinds of vertex.
const (
	State        VertexKind = iota
	InitialState            // the pseudostate
	FinalState
	Choice // also a junction, an entry point or an exit point
)

// Chart is a state machine as written in a text notation.
type Chart struct {
	Top *Vertex

	// Behavior is the result. What is untranslated may be added to it at any time.
	Behavior *document.Node

	moves []*Move
}

// Vertex is a state or a pseudostate. Its name is unique within its parent.
type Vertex struct {
	Kind VertexKind
	Name string
	Node *document.Node // the state's keys, such as its label

	parent   *Vertex
	children []*Vertex
	out      []*Move
	final    *Vertex
}

// Move is a transition as written.
type Move struct {
	From, To *Vertex
	Pos      source.Pos
	Event    string
	Guard    string // "else" for the branch that is taken when no other is

	// Keys holds what else the transition has in the native format, and `probability` on a branch of a choice.
	Keys *document.Node
}

// NewChart returns a machine with no states.
func NewChart(pos source.Pos) *Chart {
	behavior := document.NewMap(pos)
	return &Chart{Top: &Vertex{Node: behavior}, Behavior: behavior}
}

// Add draws a vertex inside v.
func (v *Vertex) Add(kind VertexKind, name string, pos source.Pos) *Vertex {
	child := &Vertex{Kind: kind, Name: name, Node: document.NewMap(pos), parent: v}
	v.children = append(v.children, child)
	if kind == FinalState {
		v.final = child
	}
	return child
}

// Connect draws a transition.
func (c *Chart) Connect(from, to *Vertex, pos source.Pos) *Move {
	move := &Move{From: from, To: to, Pos: pos, Keys: document.NewMap(pos)}
	from.out, c.moves = append(from.out, move), append(c.moves, move)
	return move
}

// Finish writes the states and the transitions into Behavior.
func (c *Chart) Finish() {
	c.foldChoices()
	namesakes := map[string]int{}
	c.writeStates(c.Top, namesakes)
	spell := func(v *Vertex) string {
		if namesakes[v.Name] == 1 {
			return v.Name
		}
		return v.pathFrom(c.Top)
	}
	for _, move := range c.moves {
		switch {
		case move.To.Kind == InitialState:
			Untranslated(c.Behavior, move.Pos, "a transition leads to an initial pseudostate; lead it to a state")
		case move.From.Kind == InitialState:
			c.writeInitial(move)
		case move.From.Kind != Choice:
			c.Behavior.Append("transitions", c.transition(move, spell))
		}
	}
}

func (c *Chart) writeStates(v *Vertex, namesakes map[string]int) {
	for _, child := range v.children {
		if child.Kind == State || child.Kind == FinalState {
			namesakes[child.Name]++
			v.Node.Child("states", child.Node.Pos).Set(child.Name, child.Node)
			c.writeStates(child, namesakes)
		}
	}
}

// pathFrom returns the path to a vertex from one around it, or nothing if it lies outside that.
func (v *Vertex) pathFrom(outer *Vertex) string {
	var names []string
	for ; v != outer; v = v.parent {
		if v == nil {
			return ""
		}
		names = append(names, v.Name)
	}
	slices.Reverse(names)
	return strings.Join(names, ".")
}

func (c *Chart) writeInitial(move *Move) {
	owner := move.From.parent
	path := move.To.pathFrom(owner)
	switch known := owner.Node.Get("initial"); {
	case path == "":
		Untranslated(c.Behavior, move.Pos, "this initial transition leads out of its state; lead it to a state inside")
	case known != nil && known.Text != path:
		Untranslated(c.Behavior, move.Pos, "the machine can begin in both %q and %q; give it one initial state", min(path, known.Text), max(path, known.Text))
	default:
		owner.Node.Set("initial", document.NewString(move.Pos, path))
	}
	if move.Guard != "" || slices.ContainsFunc([]string{"rate", "after", "set", "call"}, func(key string) bool { return move.Keys.Get(key) != nil }) {
		Untranslated(c.Behavior, move.Pos, "an initial transition takes no guard, time or effect; add a state before it")
	}
}

// transition makes a trigger of an event, unless a rate or a time says when that happens.
func (c *Chart) transition(move *Move, spell func(*Vertex) string) *document.Node {
	text := func(value string) *document.Node { return document.NewString(move.Pos, value) }
	timed := move.Keys.Get("rate") != nil || move.Keys.Get("after") != nil
	from := move.From
	if move.Event == "" && !timed { // it waits for the state to complete
		from = cmp.Or(from.final, from)
	}
	node := document.NewMap(move.Pos).Set("from", text(spell(from))).Set("to", text(spell(move.To)))
	if move.Event != "" {
		node.Set("name", text(move.Event))
		if !timed {
			node.Set("trigger", text(move.Event))
		}
	}
	if IsCondition(move.Guard) {
		node.Set("guard", text(move.Guard))
	} else if move.Guard != "" {
		Untranslated(c.Behavior, move.Pos, "the guard %q is not an expression over states and variables", move.Guard)
	}
	if move.Keys.Get("probability") != nil {
		Untranslated(c.Behavior, move.Pos, "a probability counts only on a branch of a choice that a rate or a mean time leads to; give the transition a `rate`")
	}
	for _, entry := range move.Keys.Without("probability").Entries {
		node.Put(entry)
	}
	return node
}
