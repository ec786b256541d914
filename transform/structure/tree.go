package structure

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/transform/failure"
)

// failure returns the event that an instance fails, or nil if an error keeps it from being built.
// from is the reference that led here.
func (w *world) failure(i *instance, from source.Pos) Node {
	switch {
	case i == nil || i.kind.broken:
		return nil
	case i.state == visiting:
		var circle []string
		for _, member := range w.within[slices.Index(w.within, i):] {
			circle = append(circle, member.path)
		}
		w.run.Findings.Add(rule.DefinitionCycle, from, "the dependencies form a cycle: %s → %s; let them all use a third component instead",
			strings.Join(circle, " → "), i.path)
	case i.state == unvisited && w.admit(1):
		i.state, w.within = visiting, append(w.within, i)
		i.failure = w.build(i, from)
		i.state, w.within = visited, w.within[:len(w.within)-1]
	}
	return i.failure
}

// admit counts instances against the limit, which each tree alone may have kept to.
func (w *world) admit(count int) bool {
	w.instances += count
	if w.instances <= w.run.Limits.Of(limit.Instances) {
		return true
	}
	w.run.Findings.Add(rule.LimitExceeded, w.run.Model.Pos, "the model is past %s", w.run.Limits.Describe(limit.Instances))
	return false
}

func (w *world) build(i *instance, from source.Pos) Node {
	k, data := i.kind, w.data(i.kind)
	if data.Broken {
		return nil
	}
	gate := &faulttree.Gate{Name: i.path, Label: k.Label, Op: faulttree.Or}
	isLeaf := len(k.slots)+len(k.uses) == 0
	if data.Declared || isLeaf {
		gate.Inputs = w.ownEvents(i)
		if gate.Inputs == nil {
			return nil
		}
	}
	var parts []Node
	for _, place := range k.slots {
		parts = append(parts, w.partFailure(i, place, from))
	}
	if slices.Contains(parts, nil) {
		return nil
	}
	if k.component != nil && k.component.Needs != nil && len(parts) > 0 {
		parts = []Node{w.vote(i.path+" (parts)", parts, k.component.Needs)}
	}
	gate.Inputs = append(gate.Inputs, parts...)
	for _, used := range k.uses {
		gate.Inputs = append(gate.Inputs, w.failure(w.find(used), used.Pos))
	}
	switch {
	case slices.Contains(gate.Inputs, nil):
		return nil
	case isLeaf && len(gate.Inputs) == 1:
		return gate.Inputs[0]
	}
	if len(k.Untranslated) > 0 {
		w.origins[gate] = &origin{element: k.Element}
	}
	return gate
}

func (w *world) partFailure(owner *instance, place *slot, from source.Pos) Node {
	var copies []Node
	instances := w.copies(owner, place)
	for n := range instances {
		node := w.failure(&instances[n], from)
		if node == nil {
			return nil
		}
		copies = append(copies, node)
	}
	name := owner.path + "." + place.Name + " (copies)"
	if place.Count != nil && !place.Count.Known {
		gate := &faulttree.Gate{Name: name, Op: faulttree.Or, Inputs: copies}
		w.origins[gate] = &origin{unshaped: &rule.Finding{Rule: rule.UnboundedCount, Pos: place.Count.Pos,
			Message: `"` + place.owner.Name + `" has an open number of "` + place.Name + `", which cannot be expanded; give its real "count"`}}
		return gate
	}
	if len(copies) == 1 {
		return copies[0]
	}
	return w.vote(name, copies, place.Needs)
}

// vote returns the event that fewer of the members work than are needed; by default all are.
func (w *world) vote(name string, members []Node, needs *model.Quantity) Node {
	gate := &faulttree.Gate{Name: name, Inputs: members}
	switch failures := len(members) - needs.Int(len(members)) + 1; failures {
	case 1:
		gate.Op = faulttree.Or
	case len(members):
		gate.Op = faulttree.And
	default:
		gate.Op, gate.Min = faulttree.AtLeast, failures
	}
	if needs != nil && !needs.Known {
		w.origins[gate] = &origin{unshaped: &rule.Finding{Rule: rule.MissingNumber, Pos: needs.Pos, Message: `"needs" is blank; say how many suffice`}}
	}
	return gate
}

// ownEvents returns an instance's own failure, split by each common cause above it into the share
// that strikes it alone and the share that strikes all the copies.
func (w *world) ownEvents(i *instance) []Node {
	data := w.data(i.kind)
	if !w.admit(1<<min(len(i.shared), 40) - 1) {
		return nil
	}
	w.run.Spend(i.kind.Pos, (1<<len(i.shared)-1)*(len(i.shared)+len(i.path)/bytesPerStep))
	var events []Node
	for starred := range 1 << len(i.shared) {
		name, share := i.path, prob.Always
		for level, c := range slices.Backward(i.shared) {
			beta := failure.ChanceOf(c.beta)
			if starred>>level&1 == 1 {
				name, share = name[:c.from]+"*"+name[c.to:], share.And(beta)
			} else {
				share = share.And(beta.Not())
			}
		}
		event := w.events[name]
		if event == nil {
			event = &faulttree.Event{Name: name, Label: i.kind.Label, Chance: data.Chance.And(share)}
			if !data.Declared {
				event.Kind = faulttree.Undeveloped
			}
			w.origins[event] = &origin{element: i.kind.Element, data: data, shared: i.shared, share: share}
		}
		if starred != 0 {
			w.events[name] = event
		}
		events = append(events, event)
	}
	return events
}
