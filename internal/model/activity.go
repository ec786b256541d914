package model

import "github.com/modellint/modellint/internal/diag/source"

// Activity is a flow of control.
type Activity struct {
	Element
	Start Text
	Steps Set[*Step]
}

// StepKind says what a step does.
type StepKind uint8

// The kinds of step.
const (
	Action StepKind = iota
	Decision
	Fork
	Join
	Merge // only passes its flow on; unlike an action, it cannot fail
)

// Step is one node of an activity.
type Step struct {
	Element
	Kind StepKind
	Next Text // of an action, a join or a merge; absent where the flow ends

	Probability *Quantity
	By          []Text
	External    bool

	Branches []Text      // of a fork
	Guards   Set[*Guard] // of a decision
}

// Guard is one outcome of a decision.
type Guard struct {
	Element
	Probability *Quantity
	Next        Text // absent where the flow ends
}

// Sequence is an interaction between components.
type Sequence struct {
	Element
	Messages []*Message
}

// MessageKind tells a plain message from the combined fragments.
type MessageKind uint8

// The kinds of entry in a sequence.
const (
	Plain MessageKind = iota
	Alt
	Opt
	Loop
	Par
)

// Message is one entry of a sequence: a message from one lifeline to another, or a fragment.
type Message struct {
	Element
	Kind     MessageKind
	From, To Text
	Operands []*Operand // one for opt and loop
}

// Operand is one compartment of a fragment.
type Operand struct {
	Element
	Probability *Quantity // of taking it; for a loop, of running it again
	Messages    []*Message
}

// Actor is a kind of user.
type Actor struct {
	Element
	Probability *Quantity
	Uses        []Use
}

// Use is the chance that an actor's run is of one use case.
type Use struct {
	UseCase     string
	Pos         source.Pos
	Probability *Quantity
}

// UseCase is one function of the system, described by an activity or a sequence.
type UseCase struct {
	Element
	Probability *Quantity
	Activity    Text
	Sequence    Text
}
