package causes

import (
	"slices"

	"github.com/modellint/modellint/internal/algo/graph"
)

// Gate tells how the inputs of a Shape combine.
type Gate uint8

// The gates.
const (
	Event    Gate = iota // no gate, but a single event
	AnyOrder             // AND
	InOrder              // PAND: each input is complete before the next begins
	// SomeOrder is a PAND whose inputs work in the order given and in some others, but not in all,
	// where no nesting of the other two gates can say which.
	SomeOrder
)

// Shape is a cause as a tree of gates.
type Shape struct {
	Gate   Gate
	Event  int
	Inputs []Shape
}

// Shape decomposes the order into parts in series and in parallel (Valdes, Tarjan and Lawler).
func (o *Order) Shape() Shape {
	if !o.Exact {
		return flat(SomeOrder, o.First)
	}
	return o.decompose(o.First)
}

func flat(gate Gate, events []int) Shape {
	shape := Shape{Gate: gate}
	for _, event := range events {
		shape.Inputs = append(shape.Inputs, Shape{Event: event})
	}
	return shape
}

// decompose takes events in an order that respects After.
func (o *Order) decompose(events []int) Shape {
	switch len(events) {
	case 0:
		return Shape{Gate: AnyOrder}
	case 1:
		return Shape{Event: events[0]}
	}
	shape, parts := Shape{Gate: AnyOrder}, components(events, o.related)
	if len(parts) == 1 {
		shape.Gate, parts = InOrder, components(events, func(a, b int) bool { return !o.related(a, b) })
	}
	if len(parts) == 1 {
		return flat(SomeOrder, events)
	}
	for _, part := range parts {
		shape.Inputs = append(shape.Inputs, o.decompose(part))
	}
	return shape
}

func (o *Order) related(a, b int) bool {
	_, before := slices.BinarySearch(o.After[b], a)
	_, after := slices.BinarySearch(o.After[a], b)
	return before || after
}

// components returns the connected parts of a relation, each and all in the order of the events.
func components(events []int, linked func(a, b int) bool) [][]int {
	parts := graph.NewSets(len(events))
	for i, event := range events {
		for j, other := range events[:i] {
			if parts.Find(i) != parts.Find(j) && linked(other, event) {
				parts.Join(i, j)
			}
		}
	}
	return graph.Groups(parts, events)
}
