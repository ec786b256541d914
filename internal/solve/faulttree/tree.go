// Package faulttree holds static fault trees and solves them exactly.
package faulttree

import (
	"strconv"

	"github.com/modellint/modellint/internal/solve/prob"
)

// Node is an *Event or a *Gate. A tree is the graph below its top node. It has no cycles, and a
// node that several gates point to is one and the same event.
type Node interface{ node() }

// EventKind is the symbol that an event is drawn with.
type EventKind uint8

// The kinds of event. All but a Condition are faults.
const (
	Basic       EventKind = iota
	External              // arises outside the system
	Undeveloped           // stands for causes that are not modelled
	Condition             // a guard or a normal operation
)

// Event is a leaf. Events are independent unless they share a Choice.
type Event struct {
	Name   string // events that are one fault under different conditions may share it
	Label  string
	Kind   EventKind
	Chance prob.P // the zero value is a missing number
	Choice *Choice
}

// Choice makes events mutually exclusive.
type Choice struct {
	Name   string
	Events []*Event // all its outcomes, also those that the tree does not use

	// Exhaustive says that exactly one of the events occurs. Otherwise none may.
	Exhaustive bool
}

// Op is a gate's connective.
type Op uint8

// The connectives. An Or with no inputs never occurs, and an And with none always does.
const (
	Or Op = iota
	And
	Inhibit // an And of a cause and, last, its condition
	AtLeast // Min or more of the inputs
	Not     // of one input
	Xor     // an odd number of the inputs
)

// Gate combines other nodes.
type Gate struct {
	Name   string // unique in its tree and stable under unrelated edits, or empty
	Label  string
	Op     Op
	Min    int
	Inputs []Node
}

// Connective names what the gate does, such as "or" or "at least 2".
func (g *Gate) Connective() string {
	switch {
	case g.Op == AtLeast:
		return "at least " + strconv.Itoa(g.Min)
	case len(g.Inputs) == 0:
		return strconv.FormatBool(g.Op != Or && g.Op != Xor)
	}
	return [...]string{Or: "or", And: "and", Inhibit: "inhibit", Not: "not", Xor: "xor"}[g.Op]
}

func (*Event) node() {}
func (*Gate) node()  {}
