// Package machine flattens a model's hierarchical state machines and failure patterns into one
// system of leaf states, variables and transitions, after Leitner-Fischer and Leue, "QuantUM:
// Quantitative Safety Analysis of UML Models" (2011), sections 2 and 3.
package machine

import (
	"fmt"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/transform/failure"
	_ "github.com/modellint/modellint/transform/fmmd" // which gives the tree the cases of groups
	"github.com/modellint/modellint/transform/internal/instance"
	"github.com/modellint/modellint/transform/internal/placement"
)

// System is all the machines of a model. Everything in it is sorted, so that it does not depend on
// the order of the file.
type System struct {
	Components []*Component // the first instance of each that the model lists
	Slots      []*Slot

	run       *analysis.Run
	tree      *instance.Tree
	placement *placement.Table

	// Machines are built as they are needed.
	machines map[*instance.Instance]*Component
	shared   map[*instance.Source]*Component
	sharers  map[*instance.Source][]*instance.Instance
	pools    map[poolKey]*pool
	meanings map[*instance.Condition]*meant
	active   []*Component // those that have a behaviour

	unfinished  []func()
	unconnected []*Component
}

// Slot is one place in the state of the system: a component's leaf state, a variable that is
// assigned somewhere, or whether an independent failure is present.
type Slot struct {
	Index     int
	Owner     *Component
	Name      string // empty for the leaf state
	Type      expr.Type
	Low, High int
	Initial   int
	Failure   *Failure // set for an independent failure
	Pos       source.Pos
}

// Component is the combined machine of a component's normal behaviour and its failures.
type Component struct {
	Name   string
	Source *model.Component
	Data   *failure.Data

	Slot        *Slot
	Normal      *State   // holds all the normal states
	States      []*State // all that have a name, each before those inside it
	Leaves      []*State // by their number
	Failures    []*Failure
	Transitions []*Transition
	Callers     []*Transition // those of any component that call this one

	// Outline is the failures with their guards and repairs. Behavior is all the rest, which many
	// results do not depend on.
	Outline, Behavior Layer

	// Presumed says that the component has no data at all, and stands for a failure of unknown rate.
	Presumed bool

	// IsCopy says that it is one instance of its Source in an assembly, and is named by its path.
	IsCopy bool

	// A machine with no instance has no behaviour: it is a common cause, a pool, or a component alone.
	instance  *instance.Instance
	share     *instance.Source // of its type's rates; nil for all
	shared    []*Component     // its common causes
	firstCopy *Component       // of a common cause
	struck    *Slot            // whether its failure is a common cause's, if that has a behaviour
	depth     int              // of a pool, among the instances

	states    map[string][]*State // by each ending of their paths
	variables map[string]*variable
	triggered map[string][]*Transition
	strayCall bool // it may make a call that could not be followed
}

// Layer is what is known of the soundness of one part of a machine.
type Layer struct {
	// Findings are held back, since those of a machine that nothing rests on are not all wanted.
	Findings []rule.Finding
	Unusable bool // no result may rest on it
	Elements []*model.Element
}

// State is a leaf or a composite. Leaves are numbered depth first, so a state is a range of them.
type State struct {
	Path      []string // from the top of the component's machine; a failure's name comes first
	Parent    *State
	Low, High int
	Entry     int      // the leaf that entering the state leads to
	Failure   *Failure // nil for a normal state
	Pos       source.Pos

	// undecided is the composite without an `initial` that entering the state runs into, or nil.
	undecided *State
	substates []string // of such a composite
}

// Failure is one way in which a component fails.
type Failure struct {
	Name   string // empty for the one failure of a component that names none
	Source *model.Failure
	State  *State // nil for an independent failure
	Holds  *expr.Expr
	Event  Event
	slot   *Slot // of an independent failure
}

// Event is what a cause is made of.
type Event struct {
	Name  string
	Fault bool
}

// Kind tells where a transition comes from.
type Kind uint8

// The kinds of transition. The first two are the component's outline.
const (
	Failing Kind = iota
	Repairing
	Timed
	Triggered
)

// Transition moves one component. One that is Triggered and has no Trigger fires as soon as its guard
// holds, before time passes. Its Rate is then its weight among those that have the same Guard.
type Transition struct {
	Kind     Kind
	Owner    *Component
	Name     string
	From, To *State   // nil if it only sets or clears an independent failure
	Failure  *Failure // the one that it enters or repairs
	Rate     Rate
	Trigger  string
	Guard    *expr.Expr
	Set      []Assignment
	Callee   *Component
	Call     string
	Pos      source.Pos
	CallPos  source.Pos

	definition string // its text, in a form that the order of the file does not affect
}

// Rate is how fast a transition fires.
type Rate struct {
	PerHour float64
	Gaps    []rule.Finding // if there are any, the rate is not known

	// Fitted says that the model gives a probability, and PerHour is the constant rate that has it.
	Fitted bool
}

// Assignment gives a slot a value.
type Assignment struct {
	Slot  *Slot
	Value *expr.Expr
	Pos   source.Pos
}

// Name gives the state's path with dots.
func (s *State) Name() string { return strings.Join(s.Path, ".") }

// Contains reports whether other is the state or lies inside it.
func (s *State) Contains(other *State) bool {
	for ; other != nil; other = other.Parent {
		if other == s {
			return true
		}
	}
	return false
}

// In returns the test that the component is in a state.
func (c *Component) In(s *State) *expr.Expr {
	test := expr.In(c.Slot.Index, s.Low, s.High)
	if s.Path != nil {
		test.Path = append([]string{c.Name}, s.Path...)
	}
	return test
}

// Failed returns the test that the component is in one of its own failures.
func (c *Component) Failed() *expr.Expr {
	var terms []*expr.Expr
	if c.Normal.High < c.Slot.High {
		terms = append(terms, expr.In(c.Slot.Index, c.Normal.High+1, c.Slot.High))
	}
	for _, f := range c.Failures {
		if f.State == nil {
			terms = append(terms, f.Holds)
		}
	}
	failed := *expr.Any(terms...)
	failed.Path = []string{c.Name, model.Failed}
	return &failed
}

// MayCallUnseen reports whether the component has a call that could not be followed.
func (c *Component) MayCallUnseen() bool { return c.strayCall }

// Takers returns the transitions that have a trigger.
func (c *Component) Takers(trigger string) []*Transition { return c.triggered[trigger] }

// enabled returns the test that the transition's component is in its source and its guard holds.
func (t *Transition) enabled() *expr.Expr {
	if t.From == nil {
		return t.Guard
	}
	return expr.All(t.Owner.In(t.From), t.Guard)
}

// crosses reports whether a transition of a behaviour enters or leaves a failure.
func (t *Transition) crosses() bool {
	return t.Kind >= Timed && t.From != nil && t.From.Failure != t.To.Failure
}

func (t *Transition) urgent() bool { return t.Kind == Triggered && t.Trigger == "" }

// atOnce returns an urgent transition.
func (c *Component) atOnce(definition string, guard *expr.Expr, set ...Assignment) *Transition {
	return &Transition{Kind: Triggered, Owner: c, Rate: Rate{PerHour: 1}, Guard: guard, Set: set,
		Pos: c.Source.Pos, definition: definition}
}

// Events returns what taking the transition adds to a path, in order.
func (t *Transition) Events() []Event {
	var events []Event
	switch {
	case t.Trigger != "":
		events = append(events, Event{Name: t.Owner.Name + "." + t.Trigger})
	case t.Kind == Timed && t.Name != "":
		events = append(events, Event{Name: t.Owner.Name + "." + t.Name})
	}
	if t.Kind != Repairing && t.Failure != nil {
		events = append(events, t.Failure.Event)
	}
	return events
}

func (l *Layer) add(r *rule.Rule, pos source.Pos, format string, args ...any) {
	l.Findings = append(l.Findings, rule.Finding{Rule: r, Pos: pos, Message: fmt.Sprintf(format, args...)})
}

func (l *Layer) fail(r *rule.Rule, pos source.Pos, format string, args ...any) {
	l.add(r, pos, format, args...)
	l.Unusable = true
}

func (l *Layer) restOn(element *model.Element) {
	l.Unusable = l.Unusable || element.Broken
	if len(element.Untranslated) > 0 {
		l.Elements = append(l.Elements, element)
	}
}

// Report makes the findings that were held back.
func (l *Layer) Report(to *rule.Findings) { to.Repeat(l.Findings...) }

// Flatten builds the system of a run's model. It reports at once only what no drawing can cause,
// such as a transition to a state that does not exist; the other findings wait in the layers.
func Flatten(run *analysis.Run) *System {
	s := &System{
		run: run, tree: instance.Of(run), placement: placement.Of(run),
		machines: map[*instance.Instance]*Component{}, shared: map[*instance.Source]*Component{},
		sharers: map[*instance.Source][]*instance.Instance{}, pools: map[poolKey]*pool{},
		meanings: map[*instance.Condition]*meant{},
	}
	for _, source := range run.Model.Components.Sorted() {
		s.addComponent(source)
	}
	s.addCallers()
	s.finish()
	for _, c := range s.Components {
		s.addAlone(c)
	}
	s.finish()
	return s
}

func (s *System) addSlot(slot *Slot) *Slot {
	slot.Index = len(s.Slots)
	s.Slots = append(s.Slots, slot)
	return slot
}
