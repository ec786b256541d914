package static

import (
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/prob"
)

// An event whose probability lies in a range is certain up to the lower end, and possible up to the upper one.
// A tree is then at most that in which each event counts where it is possible, but under a negation only where
// it is certain; and likewise below. That holds however the doubtful events depend on each other.

// end is the side from which a node is bounded.
type end bool

const (
	lowerEnd end = false
	upperEnd end = true
)

type bounded struct {
	node Node
	end  end
}

type encloser struct {
	*Spread
	copies map[bounded]Node
}

// enclose returns a tree whose probability bounds that of top from one side.
func (s *Spread) enclose(top Node, side end) Node {
	e := &encloser{Spread: s, copies: map[bounded]Node{}}
	return e.bound(top, side)
}

func never() Node { return &faulttree.Gate{Op: faulttree.Or} }

func (e *encloser) bound(node Node, side end) Node {
	key := bounded{node, side}
	if side == lowerEnd && e.overstated[node] {
		return never()
	}
	if copied, done := e.copies[key]; done {
		return copied
	}
	switch node := node.(type) {
	case *faulttree.Event:
		e.boundEvent(node)
	case *faulttree.Gate:
		rebuilt := *node
		rebuilt.Inputs = make([]Node, len(node.Inputs))
		for n, input := range node.Inputs {
			rebuilt.Inputs[n] = e.bound(input, side != (node.Op == faulttree.Not))
		}
		e.copies[key] = &rebuilt
	}
	return e.copies[key]
}

func (e *encloser) set(event *faulttree.Event, certain, possible Node) {
	e.copies[bounded{event, lowerEnd}], e.copies[bounded{event, upperEnd}] = certain, possible
}

// boundEvent makes both bounds of an event, and of those that it excludes.
func (e *encloser) boundEvent(event *faulttree.Event) {
	rivals := []*faulttree.Event{event}
	if event.Choice != nil {
		rivals = event.Choice.Events
	}
	isRanged := false
	for _, rival := range rivals {
		_, ranged := e.ranges[rival]
		isRanged = isRanged || ranged
		e.set(rival, rival, rival)
	}
	switch held := e.rangeOf(event); {
	case !isRanged:
	case event.Choice == nil && !e.negated: // only one of the two is asked for
		e.set(event, eventOf(event.Name, held.low, nil), eventOf(event.Name, held.high, nil))
	default:
		e.divide(rivals)
	}
}

// divide gives each of some exclusive events a certain and a doubtful share of one choice.
// Where the doubtful shares do not fit beside each other, all that is not certain is doubtful for each.
func (e *encloser) divide(rivals []*faulttree.Event) {
	choice := &faulttree.Choice{Name: rivals[0].Name}
	least, most := 0.0, 0.0
	for _, rival := range rivals {
		if held, ranged := e.ranges[rival]; ranged {
			least, most = least+held.low.Yes, most+held.high.Yes
		}
	}
	var rest Node
	if most > 1 {
		rest = eventOf(choice.Name+" (doubtful)", prob.Of(max(0, 1-least)), choice)
	}
	for _, rival := range rivals {
		held, ranged := e.ranges[rival]
		if !ranged { // the tree does not hold it, or its probability is not known
			e.set(rival, never(), &faulttree.Gate{Op: faulttree.And})
			continue
		}
		certain, doubtful := eventOf(rival.Name, held.low, choice), rest
		if doubtful == nil {
			doubtful = eventOf(rival.Name+" (doubtful)", prob.Of(held.high.Yes-held.low.Yes), choice)
		}
		e.set(rival, certain, &faulttree.Gate{Op: faulttree.Or, Inputs: []Node{certain, doubtful}})
	}
}

func eventOf(name string, p prob.P, choice *faulttree.Choice) Node {
	if p.Yes == 0 {
		return never()
	}
	event := &faulttree.Event{Name: name, Chance: p, Choice: choice}
	if choice != nil {
		choice.Events = append(choice.Events, event)
	}
	return event
}
