package static

import (
	"fmt"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/transform/failure"
	"github.com/modellint/modellint/transform/internal/instance"
)

// origin is what a node of a tree was made from.
type origin struct {
	element  *model.Element
	unshaped *rule.Finding // a missing number on which the tree's very shape depends
	gap      *rule.Finding // why an event has no probability, whatever its data say

	// These are set for the failure of an instance.
	data   *failure.Data
	mode   int // among the data's, or anyMode
	source *instance.Source
	pool   *pool
}

const anyMode = -1

func (o *origin) failure() *model.Failure { return o.data.Modes[o.mode].Failure }

// interval bounds a probability.
type interval struct{ low, high prob.P }

// boundsIn returns what some failure data say of the event.
func (o *origin) boundsIn(data *failure.Data) (nominal prob.P, bounds interval) {
	switch {
	case o.mode == anyMode:
		return data.Chance, interval{data.Low, data.Chance}
	case data.Driven || data.Broken:
		return prob.P{}, interval{}
	}
	mode := data.Modes[o.mode]
	return mode.Chance, interval{mode.Low, mode.High}
}

func (l *lowering) dataOf(k *instance.Type) *failure.Data {
	if !k.FailsAsGroup() {
		return failure.Of(l.run, k.Component)
	}
	if cases := l.tree.Cases(k); cases != nil {
		return cases.Data
	}
	return nil
}

// wholeEvent returns the event that a source of an instance fails in any way, or nil after an error.
func (l *lowering) wholeEvent(i *instance.Instance, source *instance.Source) Node {
	if event := l.whole[source]; event != nil {
		return event
	}
	data := l.dataOf(i.Type)
	if data == nil || data.Broken {
		return nil
	}
	event := l.newEvent(i, &origin{data: data, mode: anyMode, source: source})
	if !data.Declared {
		event.Kind = faulttree.Undeveloped
	}
	l.whole[source] = event
	return event
}

// modeEvents returns an event for each failure of a source. Those that are not independent exclude each other.
func (l *lowering) modeEvents(i *instance.Instance, source *instance.Source) []*faulttree.Event {
	if events := l.modes[source]; events != nil {
		return events
	}
	data := failure.Of(l.run, i.Type.Component)
	l.run.Spend(i.Type.Pos, len(data.Modes)*(2+len(source.Path)/8))
	events, choice := make([]*faulttree.Event, len(data.Modes)), &faulttree.Choice{Name: source.Path}
	for n, mode := range data.Modes {
		events[n] = l.newEvent(i, &origin{data: data, mode: n, source: source})
		events[n].Name, events[n].Label = source.Path+"."+mode.Failure.Name, mode.Failure.Label
		if !mode.Failure.Independent {
			choice.Events = append(choice.Events, events[n])
		}
	}
	if len(choice.Events) > 1 {
		for _, event := range choice.Events {
			event.Choice = choice
		}
	}
	l.modes[source] = events
	return events
}

func (l *lowering) newEvent(i *instance.Instance, from *origin) *faulttree.Event {
	from.element = i.Type.Element
	nominal, _ := from.boundsIn(from.data)
	event := &faulttree.Event{Name: from.source.Path, Label: i.Type.Label, Chance: nominal.And(from.source.Share)}
	if l.hasPools {
		from.pool = poolOf(i, from.data)
	}
	if from.pool != nil && from.pool.gap != nil {
		event.Chance, from.gap = prob.P{}, from.pool.gap
	}
	l.origins[event] = from
	return event
}

// stateEvent stands for a condition on a state or a variable, to which only a chain can give a probability.
func (f *Forest) stateEvent(c *instance.Condition) Node {
	if event := f.states[c]; event != nil {
		return event
	}
	var names []string
	var owner *instance.Type
	instance.Walk(func(c *instance.Condition) {
		switch c.Op {
		case instance.State:
			names, owner = append(names, c.Instance.Path+"."+strings.Join(c.State, ".")), c.Instance.Type
		case instance.Variable:
			names, owner = append(names, c.Instance.Path+"."+c.Variable.Name), c.Instance.Type
		}
	}, c)
	event := &faulttree.Event{Name: strings.Join(names, ", "), Kind: faulttree.Condition}
	f.origins[event] = &origin{element: owner.Element, gap: &rule.Finding{
		Rule: rule.MissingNumber, Pos: owner.Pos, Message: fmt.Sprintf("a fault tree has no probability for a state or a "+
			"variable of %q, which an effect reads; write the effect in terms of failures, or ask in a hazard", owner.Name),
	}}
	f.states[c] = event
	return event
}
