package statemachine

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diagram/sequence"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/statemachine/causes"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

const causeMeaning = "A cause's probability is the chance that the hazard is first reached with all its events in effect, " +
	"in an order that its gates allow. A PAND's inputs happen from top to bottom. Causes may overlap, so they need not add up."

const (
	noEvents     = "no event is needed"
	unknownOrder = "order not worked out"
	otherOrder   = "some other orders work too"
)

var gateNames = [...]string{causes.AnyOrder: "AND", causes.InOrder: "PAND", causes.SomeOrder: "PAND"}

// formula writes a tree on one line.
func (n node) formula() string {
	if n.gate == causes.Event {
		return n.event.Name
	}
	inputs := make([]string, len(n.inputs))
	for i, input := range n.inputs {
		inputs[i] = input.formula()
	}
	if n.gate == causes.SomeOrder {
		inputs = append(inputs, otherOrder)
	}
	return gateNames[n.gate] + "(" + strings.Join(inputs, ", ") + ")"
}

func (n node) lines(indent, note string) []string {
	label := gateNames[n.gate]
	switch {
	case n.gate == causes.Event && n.event.Fault:
		label = n.event.Name
	case n.gate == causes.Event:
		label = n.event.Name + " (operation)"
	case n.gate == causes.SomeOrder:
		label += " (" + otherOrder + ")"
	case len(n.inputs) == 0:
		label = noEvents
	}
	lines := []string{strings.TrimRight(indent+label+"  "+note, " ")}
	for _, input := range n.inputs {
		lines = append(lines, input.lines(indent+"  ", "")...)
	}
	return lines
}

func (c *cause) note() string {
	var notes []string
	if c.valued {
		notes = append(notes, "p = "+analysis.Figure(c.probability))
	}
	if !c.orderKnown {
		notes = append(notes, unknownOrder)
	}
	return strings.Join(notes, ", ")
}

func (h *hazardArtefact) treeLines() []string {
	lines := []string{"OR " + h.label}
	for _, c := range h.causes.listed {
		lines = append(lines, c.tree.lines("  ", c.note())...)
	}
	if rest := h.beyond(len(h.causes.listed)); rest != "" {
		lines = append(lines, "  "+rest)
	}
	return lines
}

// beyond words the causes that are left when so many are shown.
func (h *hazardArtefact) beyond(shown int) string {
	rest := new(big.Int).Sub(h.causes.count, big.NewInt(int64(shown)))
	if rest.Sign() == 0 {
		return ""
	}
	return fmt.Sprintf("and %v more", rest)
}

// Sequence implements sequence.Source. As in section 4 of the paper, each cause is an alternative,
// and events whose order is free stand in parallel.
func (h *hazardArtefact) Sequence() *sequence.Diagram {
	components := h.slice.Components()
	d := &sequence.Diagram{Title: "Causes of " + h.label}
	for _, c := range components {
		d.Lifelines = append(d.Lifelines, c.Name)
	}
	alt := sequence.Fragment{Operator: sequence.Alt}
	for i, c := range h.causes.listed[:min(len(h.causes.listed), analysis.Shown)] {
		guard := []string{fmt.Sprintf("cause %d", i+1), c.note()}
		if len(c.events) == 0 {
			guard = append(guard, noEvents)
		}
		c.tree.walk(func(n node) {
			if n.gate == causes.SomeOrder {
				guard = append(guard, otherOrder)
			}
		})
		guard = slices.Compact(slices.DeleteFunc(guard, func(part string) bool { return part == "" }))
		alt.Operands = append(alt.Operands, sequence.Operand{Guard: strings.Join(guard, ", "), Items: c.tree.items(components)})
	}
	if rest := h.beyond(len(alt.Operands)); rest != "" {
		alt.Operands = append(alt.Operands, sequence.Operand{Guard: rest})
	}
	if len(alt.Operands) > 0 {
		d.Items = []sequence.Item{alt}
	}
	return d
}

func (n node) items(lifelines []*machine.Component) (items []sequence.Item) {
	switch {
	case n.gate == causes.Event:
		return n.messages(lifelines)
	case n.gate == causes.AnyOrder && len(n.inputs) > 0:
		par := sequence.Fragment{Operator: sequence.Par}
		for _, input := range n.inputs {
			par.Operands = append(par.Operands, sequence.Operand{Items: input.items(lifelines)})
		}
		return []sequence.Item{par}
	}
	for _, input := range n.inputs {
		items = append(items, input.items(lifelines)...)
	}
	return items
}

func (n node) messages(lifelines []*machine.Component) []sequence.Item {
	self := slices.Index(lifelines, n.move.Owner)
	if n.event.Fault {
		return []sequence.Item{sequence.Message{From: self, To: self, Text: "fail(" + n.move.Failure.Name + ")"}}
	}
	move := sequence.Message{From: self, To: self,
		Text: fmt.Sprintf("%s(%s, %s)", cmp.Or(n.move.Name, "transition"), n.move.From.Name(), n.move.To.Name())}
	if n.caller == nil {
		return []sequence.Item{move}
	}
	return []sequence.Item{sequence.Message{From: slices.Index(lifelines, n.caller.Owner), To: self, Text: n.move.Trigger + "()"}, move}
}
