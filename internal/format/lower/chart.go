package lower

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/document"
)

// Chart is the state machines of one component: that of normal operation, and its failure patterns.
// A reader draws the vertices and the moves, and calls Resolve and then Write. Names, guards and
// actions are needed only by Write.
type Chart struct {
	Top      *Vertex   // holds the normal states. Its Node is the behaviour. It is nil if there are only patterns.
	Patterns []*Vertex // each holds a machine whose first state stands for any normal one

	// Note says that something is untranslated. The reason has one %s, for the subject.
	Note func(pos source.Pos, reason, subject string)

	// Spend reports whether there is room for some more transitions, and steps of work.
	Spend func(transitions, steps int) bool

	Ways     []*Way     // set by Resolve
	Failures []*Failure // likewise

	moves     []*Move
	owner     string
	component *document.Node
	namesakes map[string]int
}

// VertexKind is the shape that a vertex of a state machine was drawn with.
type VertexKind uint8

// The kinds of vertex.
const (
	State VertexKind = iota
	FinalState
	InitialState // the pseudostate
	Choice       // its guards see what was assigned on the way to it
	Junction     // its guards do not
	EntryPoint   // a junction that leads into its state if nothing leaves it
	ExitPoint    // a junction that is a state if nothing leaves it
)

// Vertex is a state or a pseudostate. Its name is unique within its parent.
type Vertex struct {
	Kind        VertexKind
	Name        string
	Title       string         // what messages call it
	Node        *document.Node // the state's keys, such as its label
	Entry, Exit []Statement
	IsFailure   bool // it is marked as a failure of the component
	Initial     *Way // into a composite state. Resolve takes it from the initial pseudostate.

	Root, Parent *Vertex
	Children     []*Vertex
	Entered      bool // a move leads to it from another

	// AnyNormal is set by Resolve on a state that only stands for those of normal operation.
	AnyNormal bool

	out        []*Move
	failure    *Failure // that it is a state of
	reached    bool     // by normal operation
	endsRepair bool     // it is a final state that a repair is drawn to
}

// Move is a transition as drawn.
type Move struct {
	From, To *Vertex
	Pos      source.Pos
	Name     string
	Triggers []Trigger // any of them fires it, unless it has a rate or a mean time
	Guard    Guard
	Actions  []Statement

	// Keys holds its `rate` or `after`, its `probability` as a branch, and its description.
	Keys *document.Node

	Internal, Local bool // as UML defines them

	// Fails and Repairs mark QuantUM's failure and repair transitions. A repair whose rate is a
	// parameter has that of its MeanTime too, and Write says in IsRepairTime which it has used.
	Fails, Repairs bool
	MeanTime       *document.Node
	IsRepairTime   bool

	onPath bool
}

// Trigger is what a move waits for: an event, a condition or a mean time.
type Trigger struct {
	Event, When string
	After       *document.Node
}

// Statement is an assignment of a native expression, or else a call of Component.trigger.
type Statement struct {
	Variable, Value string
	Call            string
	Pos             source.Pos
}

// Guard is the guard of a move. The zero value is none.
type Guard struct {
	Kind GuardKind
	Text string
	Pos  source.Pos
}

// GuardKind is what a guard's text has turned out to be.
type GuardKind uint8

// The kinds of guard. On a branch with a probability, all but a Condition only name their branch.
const (
	Condition GuardKind = iota + 1 // a native expression, or empty for one that always holds
	Words                          // a native expression that could also be a label
	Prose
	Else
)

// GuardOf reads a guard that is written in the native syntax.
func GuardOf(text string, pos source.Pos) Guard {
	switch {
	case text == "":
		return Guard{}
	case strings.EqualFold(text, "else"):
		return Guard{Else, text, pos}
	case !IsCondition(text):
		return Guard{Prose, text, pos}
	case strings.ContainsAny(text, "<=>"):
		return Guard{Condition, text, pos}
	}
	return Guard{Words, text, pos}
}

// NewChart returns the empty machine of a text notation. It asks spend for room, in elements.
func NewChart(pos source.Pos, spend func(elements int, pos source.Pos) bool) *Chart {
	const stepsPerElement = 100
	top := NewRoot(document.NewMap(pos))
	return &Chart{
		Top:   top,
		Note:  func(pos source.Pos, reason, subject string) { Untranslated(top.Node, pos, reason, subject) },
		Spend: func(transitions, steps int) bool { return spend(transitions+steps/stepsPerElement, pos) },
	}
}

// NewRoot returns the vertex that holds the states of a machine.
func NewRoot(node *document.Node) *Vertex {
	root := &Vertex{Node: node, Title: "the machine"}
	root.Root = root
	return root
}

// Add draws a vertex inside v.
func (v *Vertex) Add(kind VertexKind, name string, pos source.Pos) *Vertex {
	child := &Vertex{Kind: kind, Name: name, Title: strconv.Quote(name), Node: document.NewMap(pos), Root: v.Root, Parent: v}
	v.Children = append(v.Children, child)
	return child
}

// Connect draws a transition.
func (c *Chart) Connect(from, to *Vertex, pos source.Pos) *Move {
	move := &Move{From: from, To: to, Pos: pos, Keys: document.NewMap(pos)}
	from.out, c.moves = append(from.out, move), append(c.moves, move)
	to.Entered = to.Entered || from != to
	return move
}

// Finish resolves a chart that is drawn in full, and makes it the behaviour of a component.
func (c *Chart) Finish(owner string, component *document.Node) {
	component.Set("behavior", c.Top.Node)
	c.Resolve()
	c.Write(owner, component)
	if start := c.start(); !start.isEmpty() {
		c.Note(start.last, "the start of %s assigns or calls; add a state before it", c.Top.Title)
	}
}

func (c *Chart) note(v *Vertex, reason string) { c.Note(v.Node.Pos, reason, v.Title) }

// Write puts the states, the failures and the transitions into a component.
func (c *Chart) Write(owner string, component *document.Node) {
	c.owner, c.component = owner, component
	c.countNamesakes()
	if c.Top != nil {
		c.writeStates(c.Top.Node, c.Top, nil)
	}
	for _, f := range c.Failures {
		c.writeFailure(f)
	}
	for _, way := range c.Ways {
		if !way.written {
			c.writeWay(way)
		}
	}
}

// Start returns what starting the machine assigns and calls.
func (c *Chart) Start() (values map[string]string, call string) {
	start := c.start()
	return start.values, start.call
}

func (c *Chart) start() *effect {
	start := c.newEffect()
	start.descend(c.Top)
	return start
}

func timed(keys *document.Node) bool { return cmp.Or(keys.Get("rate"), keys.Get("after")) != nil }
