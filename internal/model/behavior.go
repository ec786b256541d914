package model

import "github.com/modellint/modellint/internal/diag/source"

// Behavior is a hierarchical state machine.
type Behavior struct {
	Element
	Initial     Text
	States      Set[*State]
	Transitions []*Transition
}

// State is a leaf, or a composite with states of its own.
type State struct {
	Element
	Initial Text
	States  Set[*State]
}

// Transition moves a component between states. Its name is optional.
type Transition struct {
	Element
	From, To Text
	Rate     *Quantity // per hour
	After    *Quantity // mean hours
	Trigger  Text
	Guard    Text
	Set      []Assignment
	Call     Text
}

// Assignment gives a variable the value of an expression.
type Assignment struct {
	Variable   Text
	Expression Text
}

// Variable is a bounded integer, or a boolean when it has no range.
type Variable struct {
	Element
	Low, High *Quantity
	Initial   Text // an integer, a parameter, true or false
}

// Hazard is a configuration of states that must not be reached.
type Hazard struct {
	Element
	When   Text
	Within *Quantity // hours
}

// Property is a formula in PRISM's property syntax.
type Property struct {
	Element
	Formula Text
}

// Offset returns the position of the characters [from, from+width) of a text on one line.
// It is right for an unquoted scalar, and close for a quoted one.
func (t Text) Offset(from, width int) source.Pos {
	pos := t.Pos
	if pos.Column > 0 && from+width <= pos.Width {
		pos.Column += from
		pos.Width = width
	}
	return pos
}
