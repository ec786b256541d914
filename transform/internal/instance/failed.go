package instance

import (
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/transform/failure"
)

// conditionKey names a condition of an instance, or of the model.
type conditionKey struct {
	instance *Instance
	kind     conditionKind
	name     string
}

type conditionKind uint8

const (
	defaultFailure conditionKind = iota
	namedEffect
	namedFailure
	namedState
	namedVariable
	groupOutcomes
	namedSymptom
)

func (k conditionKey) String() string {
	switch {
	case k.instance == nil:
		return k.name
	case k.kind == namedEffect || k.kind == namedSymptom:
		return k.instance.Path + "." + k.name
	}
	return k.instance.Path
}

// once builds a condition at first use, and reports a cycle at the reference from which it is closed.
func (t *Tree) once(key conditionKey, from source.Pos, build func() *Condition) *Condition {
	if built, done := t.conditions[key]; done {
		return built
	}
	if t.underway[key] {
		t.reportCircle(key, from)
		return nil
	}
	t.underway[key] = true
	built := t.within(key, build)
	delete(t.underway, key)
	t.conditions[key] = built
	return built
}

func (t *Tree) within(key conditionKey, build func() *Condition) *Condition {
	t.building = append(t.building, key)
	built := build()
	t.building = t.building[:len(t.building)-1]
	return built
}

func (t *Tree) reportCircle(closing conditionKey, from source.Pos) {
	circle := t.building[slices.Index(t.building, closing):]
	var names []string
	for _, key := range circle {
		names = append(names, key.String())
	}
	path := strings.Join(slices.Compact(names), " → ") + " → " + closing.String()
	if slices.ContainsFunc(circle, func(key conditionKey) bool { return key.kind == namedEffect }) {
		t.run.Findings.Add(rule.DefinitionCycle, from,
			"the effects form a cycle: %s; write one of them in terms of failures instead", path)
		return
	}
	t.run.Findings.Add(rule.DefinitionCycle, from,
		"the dependencies form a cycle: %s; let them all use a third component instead", path)
}

// Failed returns the condition that an instance has failed: its effect `failed` if it has one, and else its
// own failure, that of its parts or that of what it uses. It returns nil if an error has been reported.
func (t *Tree) Failed(i *Instance) *Condition { return t.failedFrom(i, i.Type.Pos) }

// failedFrom takes the reference that led here.
func (t *Tree) failedFrom(i *Instance, from source.Pos) *Condition {
	if i == nil || i.Type.Broken {
		return nil
	}
	if effect := i.Type.Effect(model.Failed); effect != nil {
		return t.effect(i, effect, from)
	}
	key := conditionKey{instance: i}
	switch {
	case i.state == visiting:
		t.reportCircle(key, from)
	case i.state == unvisited && t.Admit(1):
		i.state = visiting
		i.failed = t.within(key, func() *Condition { return t.byDefault(i, from) })
		i.state = visited
	}
	return i.failed
}

func (t *Tree) byDefault(i *Instance, from source.Pos) *Condition {
	k := i.Type
	if k.FailsAsGroup() && t.Cases(k) == nil {
		return nil
	}
	if k.IsLeaf() {
		return t.Own(i)
	}
	gate := &Condition{Op: Or, Name: i.Path, Label: k.Label, Instance: i, Element: k.Element}
	if k.FailsAsGroup() || failure.Of(t.run, k.Component).Declared {
		gate.Args = []*Condition{t.Own(i)}
	}
	gate.Args = append(gate.Args, t.dependencies(i, from)...)
	if slices.Contains(gate.Args, nil) {
		return nil
	}
	return gate
}

// Own returns the condition that an instance has any failure of its own, or as a group any symptom.
func (t *Tree) Own(i *Instance) *Condition {
	if i.own == nil {
		i.own = &Condition{Op: Fault, Instance: i}
		if i.Type.FailsAsGroup() {
			i.own.Op = Derived
		}
	}
	return i.own
}

// Fault returns the condition that an instance has one of its failures.
func (t *Tree) Fault(i *Instance, f *model.Failure) *Condition {
	return t.leaf(conditionKey{i, namedFailure, f.Name}, Condition{Op: Fault, Instance: i, Failure: f})
}

func (t *Tree) leaf(key conditionKey, leaf Condition) *Condition {
	if t.conditions[key] == nil {
		t.conditions[key] = new(leaf)
	}
	return t.conditions[key]
}

// Dependencies returns the condition that an instance's parts, or what it uses, have failed it.
// It returns nil if an error has been reported.
func (t *Tree) Dependencies(i *Instance) *Condition {
	if i.Type.Broken {
		return nil
	}
	terms := t.dependencies(i, i.Type.Pos)
	if slices.Contains(terms, nil) {
		return nil
	}
	return AnyOf(terms...)
}

func (t *Tree) dependencies(i *Instance, from source.Pos) []*Condition {
	var terms []*Condition
	for _, slot := range i.Type.Slots {
		terms = append(terms, t.partFailure(i, slot, from))
	}
	if slices.Contains(terms, nil) {
		return terms
	}
	if len(terms) > 0 && i.Type.Component.Needs != nil {
		terms = []*Condition{vote(i.Path+" (parts)", terms, i.Type.Component.Needs)}
	}
	for _, used := range i.Type.Uses {
		terms = append(terms, t.failedFrom(t.Find(used), used.Pos))
	}
	return terms
}

func (t *Tree) partFailure(owner *Instance, slot *Slot, from source.Pos) *Condition {
	copies := make([]*Condition, slot.Copies)
	for n, i := range t.Copies(owner, slot) {
		copies[n] = t.failedFrom(i, from)
		if copies[n] == nil {
			return nil
		}
	}
	if len(copies) == 1 && !slot.isOpen() {
		return copies[0]
	}
	name := owner.Path + "." + slot.Name + " (copies)"
	if slot.isOpen() {
		return &Condition{Op: Or, Name: name, Args: copies, Unshaped: slot.askForCount()}
	}
	return vote(name, copies, slot.Needs)
}

func (s *Slot) askForCount() *rule.Finding {
	return &rule.Finding{Rule: rule.UnboundedCount, Pos: s.Count.Pos, Message: fmt.Sprintf(
		`"%s" has an open number of "%s", which cannot be expanded; give its real "count"`, s.Owner.Name, s.Name)}
}

// vote returns the condition that fewer of the members work than are needed; by default all are.
func vote(name string, members []*Condition, needs *model.Quantity) *Condition {
	gate := &Condition{Name: name, Args: members}
	switch failures := len(members) - needs.Int(len(members)) + 1; failures {
	case 1:
		gate.Op = Or
	case len(members):
		gate.Op = And
	default:
		gate.Op, gate.Min = AtLeast, failures
	}
	if needs != nil && !needs.Known {
		gate.Unshaped = &rule.Finding{
			Rule: rule.MissingNumber, Pos: needs.Pos, Message: `"needs" is blank; say how many suffice`,
		}
	}
	return gate
}

// effect returns an effect of an instance, or of the model if that is nil, as a named gate.
func (t *Tree) effect(i *Instance, effect *model.Effect, from source.Pos) *Condition {
	key := conditionKey{i, namedEffect, effect.Name}
	return t.once(key, from, func() *Condition {
		if effect.Broken || i != nil && !t.checkEffectName(i.Type, effect) {
			return nil
		}
		compiled, problem := t.Compile(i, effect.When)
		if problem != nil {
			problem.Report(t.run)
			return nil
		}
		name := key.String()
		if i == nil && t.types[name] != nil || i != nil && i.Type.slot(effect.Name) != nil {
			name += " (effect)" // the path alone names the gate of the component or the part
		}
		gate := named(name, i, compiled)
		gate.Label = effect.Label
		if i != nil {
			gate.Element = i.Type.Element
		}
		return gate
	})
}

func (t *Tree) checkEffectName(k *Type, effect *model.Effect) bool {
	other := ""
	switch name := effect.Name; {
	case k.Component.Failures.Get(name) != nil:
		other = "failure"
	case k.Component.Variables.Get(name) != nil:
		other = "variable"
	case k.statesNamed(name) != nil:
		other = "state"
	case name != model.Failed && t.hasSymptom(k, name):
		other = "symptom"
	default:
		return true
	}
	t.run.Findings.Add(rule.RepeatedKey, effect.Pos, "%q has both an effect and a %s named %q; rename one of them",
		k.Name, other, effect.Name)
	return false
}

// HasData reports whether a type, or anything under it or used by it, says how it fails.
// What could not be translated might, and so might what cannot be found.
func (t *Tree) HasData(k *Type) bool {
	if k.withData != nil {
		return *k.withData
	}
	k.withData = new(true) // what a cycle finds, so that it is expanded and reported
	has := k.Broken || len(k.Untranslated) > 0 || k.FailsAsGroup() || k.Effect(model.Failed) != nil ||
		failure.Of(t.run, k.Component).Declared ||
		slices.ContainsFunc(k.Slots, func(slot *Slot) bool { return t.HasData(slot.Type) }) ||
		slices.ContainsFunc(k.Uses, func(used model.Text) bool {
			found := t.Find(used)
			return found == nil || t.HasData(found.Type)
		})
	k.withData = &has
	return has
}
