// Package sequence holds sequence diagrams, and writes them as text and for Mermaid.
package sequence

import "strings"

// Diagram is a sequence diagram. All its strings are plain text.
type Diagram struct {
	Title     string
	Lifelines []string
	Items     []Item
}

// Item is a Message or a Fragment.
type Item interface{ item() }

// Message goes from one lifeline to another, or to the same. Both are indices into Lifelines.
type Message struct {
	From, To int
	Text     string
}

// Operator is the kind of a fragment, as UML spells it.
type Operator string

// The operators.
const (
	Alt Operator = "alt" // one of the operands happens
	Par Operator = "par" // all do, interleaved in any way
)

// Fragment combines one or more operands.
type Fragment struct {
	Operator Operator
	Operands []Operand
}

// Operand is one compartment of a fragment.
type Operand struct {
	Guard string // may be empty
	Items []Item
}

func (Message) item()  {}
func (Fragment) item() {}

// keyword gives the word that opens a fragment's i-th operand.
func (f Fragment) keyword(i int) string {
	switch {
	case i == 0:
		return string(f.Operator)
	case f.Operator == Alt:
		return "else"
	}
	return "and"
}

// outline lays items out one a line, indented by their depth.
type outline struct {
	message func(Message) string
	guard   func(string) string
	lines   []string
}

func (o *outline) add(items []Item, indent string) {
	for _, item := range items {
		switch item := item.(type) {
		case Message:
			o.lines = append(o.lines, indent+o.message(item))
		case Fragment:
			for i, operand := range item.Operands {
				opening := item.keyword(i)
				if operand.Guard != "" {
					opening += " " + o.guard(operand.Guard)
				}
				o.lines = append(o.lines, indent+opening)
				o.add(operand.Items, indent+"  ")
			}
			o.lines = append(o.lines, indent+"end")
		}
	}
}

// Lines gives the diagram as indented text.
func (d *Diagram) Lines() []string {
	o := &outline{
		lines: []string{"lifelines: " + strings.Join(d.Lifelines, ", ")},
		guard: func(text string) string { return "[" + text + "]" },
		message: func(m Message) string {
			if m.From == m.To {
				return d.Lifelines[m.From] + ": " + m.Text
			}
			return d.Lifelines[m.From] + " -> " + d.Lifelines[m.To] + ": " + m.Text
		},
	}
	o.add(d.Items, "")
	return o.lines
}
