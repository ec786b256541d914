package instance

import (
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/expr"
)

// Problem is why a name or an expression has no meaning. One with no rule has been reported already.
type Problem struct{ rule.Finding }

func problemf(broken *rule.Rule, pos source.Pos, format string, args ...any) *Problem {
	return &Problem{rule.Finding{Rule: broken, Pos: pos, Message: fmt.Sprintf(format, args...)}}
}

// Report makes the problem's finding, if it is still to be made.
func (p *Problem) Report(run *analysis.Run) {
	if p.Rule != nil {
		run.Findings.Repeat(p.Finding)
	}
}

// dangerous names the condition that a group shows any dangerous symptom.
const dangerous = "dangerous"

// typeNames indexes the states of a type by each ending of their paths.
type typeNames struct{ states map[string][][]string }

// statesNamed returns the states whose paths end in name. One whose whole path is name hides the others.
func (k *Type) statesNamed(name string) [][]string {
	if k.Component == nil {
		return nil
	}
	if k.names == nil {
		k.names = &typeNames{states: map[string][][]string{}}
		if b := k.Component.Behavior; b != nil {
			k.names.index(nil, b.States)
		}
		for _, f := range k.Component.Failures.Sorted() {
			if f.Behavior != nil {
				k.names.index([]string{f.Name}, f.Behavior.States)
			}
		}
	}
	all := k.names.states[name]
	if at := slices.IndexFunc(all, func(path []string) bool { return strings.Join(path, ".") == name }); at >= 0 {
		return all[at : at+1]
	}
	return all
}

// hasNamesakeOfFailed reports whether a state or a variable is called `failed`, as is common in drawings.
func (k *Type) hasNamesakeOfFailed() bool {
	return k.Component != nil && (k.statesNamed(model.Failed) != nil || k.Component.Variables.Get(model.Failed) != nil)
}

func (n *typeNames) index(outer []string, states model.Set[*model.State]) {
	for _, state := range states.Sorted() {
		path := append(slices.Clip(outer), state.Name)
		for from := range path {
			ending := strings.Join(path[from:], ".")
			n.states[ending] = append(n.states[ending], path)
		}
		n.index(path, state.States)
	}
}

func (t *Tree) hasSymptom(k *Type, name string) bool {
	if k.Group == nil {
		return false
	}
	cases := t.Cases(k)
	if cases == nil {
		return k.Component == nil && k.member(steps(name)[0].name) == nil // any name may be one, and the error is reported
	}
	_, found := slices.BinarySearch(cases.Symptoms, name)
	return found || name == dangerous
}

// Has reports whether an instance has a failure, state, variable, parameter, effect or symptom of that name.
func (t *Tree) Has(i *Instance, name string) bool {
	k := i.Type
	if name == model.Failed || t.hasSymptom(k, name) {
		return true
	}
	c := k.Component
	return c != nil && (c.Effects.Get(name) != nil || c.Failures.Get(name) != nil || k.statesNamed(name) != nil ||
		c.Variables.Get(name) != nil || c.Parameters.Get(name) != nil)
}

// Resolve returns what a name stands for, seen from an instance or, with nil, from the top of the model:
// in every instance that it fits, or in the nearest. The problem's position is left to the caller.
func (t *Tree) Resolve(from *Instance, name string, every bool) ([]*Condition, *Problem) {
	return t.resolve(from, model.Text{Value: name}, every)
}

func (t *Tree) resolve(from *Instance, name model.Text, every bool) ([]*Condition, *Problem) {
	s := &search{Tree: t, from: from, has: t.Has, every: every}
	s.locate(name.Value)
	if s.found == nil {
		return t.resolveAtTop(s, name)
	}
	terms := make([]*Condition, len(s.found))
	for n, place := range s.found {
		term, problem := t.conditionAt(place, name.Pos)
		if problem != nil {
			return nil, problem
		}
		if every {
			term = withOpenCount(term, place.Instance, from)
		}
		terms[n] = term
	}
	return terms, nil
}

// withOpenCount marks a term that stands for an unknown number of copies.
func withOpenCount(term *Condition, of, from *Instance) *Condition {
	for above := range of.upwards() {
		if above.Slot != nil && above.Slot.isOpen() && term.Op < Variable && above != from {
			return &Condition{Op: Or, Args: []*Condition{term}, Unshaped: above.Slot.askForCount()}
		}
	}
	return term
}

func (t *Tree) resolveAtTop(s *search, name model.Text) ([]*Condition, *Problem) {
	if effect := t.run.Model.Effects.Get(name.Value); effect != nil {
		term, problem := reported(t.effect(nil, effect, name.Pos))
		return []*Condition{term}, problem
	}
	if p := t.run.Model.Parameters.Get(name.Value); p != nil {
		return []*Condition{{Op: Parameter, Parameter: p}}, nil
	}
	if s.doomed {
		return nil, &Problem{}
	}
	return nil, t.unknown(s.from, name)
}

func reported(c *Condition) (*Condition, *Problem) {
	if c == nil {
		return nil, &Problem{}
	}
	return c, nil
}

// conditionAt returns the condition at a place for which Has holds.
func (t *Tree) conditionAt(place Place, pos source.Pos) (*Condition, *Problem) {
	i, name := place.Instance, place.Member
	k, from := i.Type, pos.Or(i.Type.Pos)
	switch effect := k.Effect(name); {
	case k.Broken:
		return nil, &Problem{}
	case name == model.Failed && (effect != nil || !k.hasNamesakeOfFailed()):
		return reported(t.failedFrom(i, from))
	case name == model.Failed && (!k.IsLeaf() || k.Component.Failures.Len() > 0):
		return nil, problemf(rule.AmbiguousState, pos,
			"%q fits both any failure of %q and its state or variable of that name; rename that one", name, k.Name)
	case effect != nil:
		return reported(t.effect(i, effect, from))
	case t.hasSymptom(k, name):
		return reported(t.symptom(i, name, from))
	}
	var meanings []string
	var term *Condition
	if f := k.Component.Failures.Get(name); f != nil {
		meanings, term = append(meanings, fmt.Sprintf("failure %q", name)), t.Fault(i, f)
	}
	for _, path := range k.statesNamed(name) {
		full := strings.Join(path, ".")
		if term != nil && full != name {
			continue // a failure has no longer name to go by
		}
		meanings = append(meanings, fmt.Sprintf("state %q", k.Name+"."+full))
	}
	if term == nil && meanings != nil {
		path := k.statesNamed(name)[0]
		key := conditionKey{i, namedState, strings.Join(path, ".")}
		term = t.leaf(key, Condition{Op: State, Instance: i, State: path})
	}
	if v := k.Component.Variables.Get(name); v != nil {
		meanings = append(meanings, fmt.Sprintf("variable %q of %q", name, k.Name))
		term = t.leaf(conditionKey{i, namedVariable, name}, Condition{Op: Variable, Instance: i, Variable: v})
	}
	switch len(meanings) {
	case 0:
		return &Condition{Op: Parameter, Instance: i, Parameter: k.Component.Parameters.Get(name)}, nil
	case 1:
		return term, nil
	}
	return nil, problemf(rule.AmbiguousState, pos, "%q fits %s; write its path, or rename one of them",
		name, phrase.Some(meanings, 4))
}

// unknown says how far a name that fits nothing could be followed.
func (t *Tree) unknown(from *Instance, name model.Text) *Problem {
	m, full := t.run.Model, name.Value
	t.run.Spend(name.Pos, len(t.sorted)/4)
	fail := func(format string, args ...any) *Problem {
		return problemf(rule.UnknownName, name.Pos, format, args...)
	}
	if t.Locate(from, full+"."+model.Failed, t.Has, false) != nil {
		return fail("%q is a component; say what about it is meant, such as %s.failed", full, quoted(full))
	}
	for end := strings.LastIndex(full, "."); end > 0; end = strings.LastIndex(full[:end], ".") {
		if places := t.Locate(from, full[:end]+"."+model.Failed, t.Has, false); places != nil {
			return t.unknownIn(places[0].Instance.Type, full[end+1:], name.Pos)
		}
	}
	first, _, dotted := strings.Cut(full, ".")
	stem, index := expr.CutIndex(first)
	for _, owner := range t.roles[stem] {
		if index != "" {
			return t.unknownIn(owner, full, name.Pos)
		}
	}
	if dotted {
		names := slices.Concat(m.Components.Names(), m.Groups.Names())
		for above := range from.upwards() {
			names = append(names, above.Type.childNames()...)
		}
		return fail("there is no component or part %q%s", first, suggest(stem, names))
	}
	names := slices.Concat(m.Effects.Names(), m.Parameters.Names())
	if from == nil {
		return fail("%q is not an effect or a parameter; write a failure or a state as Component.Name%s",
			full, suggest(full, names))
	}
	return fail("%q has no failure, state, variable, effect or parameter %q%s",
		from.Type.Name, full, suggest(full, append(names, t.memberNames(from.Type)...)))
}

func (t *Tree) unknownIn(k *Type, rest string, pos source.Pos) *Problem {
	first, _, dotted := strings.Cut(rest, ".")
	stem, index := expr.CutIndex(first)
	switch slot := k.slot(stem); {
	case k.Broken || k.Group != nil && t.Cases(k) == nil:
		return &Problem{}
	case slot != nil && index != "":
		return problemf(rule.UnknownName, pos, "%q has no %q, since its %q are numbered from 1 to %d; change the index",
			k.Name, first, stem, slot.Copies)
	case dotted && k.childNames() != nil:
		return problemf(rule.UnknownName, pos, "%q has no part or member %q%s", k.Name, first, suggest(stem, k.childNames()))
	case k.Component == nil:
		return problemf(rule.UnknownName, pos, "%q has no symptom %q%s", k.Name, rest, suggest(rest, t.memberNames(k)))
	}
	return problemf(rule.UnknownName, pos, "%q has no state, failure, effect or variable %q%s",
		k.Name, rest, suggest(rest, t.memberNames(k)))
}

func quoted(path string) string { return expr.Join(strings.Split(path, ".")) }

func suggest(name string, choices []string) string {
	return phrase.Suggest(name, slices.Compact(slices.Sorted(slices.Values(choices))))
}

func (k *Type) childNames() []string {
	var names []string
	for _, slot := range k.Slots {
		names = append(names, slot.Name)
	}
	for _, member := range k.Members {
		names = append(names, member.Name)
	}
	return names
}

func (t *Tree) memberNames(k *Type) []string {
	names := []string{model.Failed}
	if k.Group != nil && t.Cases(k) != nil {
		names = append(append(names, dangerous), t.Cases(k).Symptoms...)
	}
	if c := k.Component; c != nil {
		names = slices.Concat(names, c.Failures.Names(), c.Effects.Names(), c.Variables.Names(), c.Parameters.Names())
		k.statesNamed("")
		for ending := range k.names.states {
			if !strings.Contains(ending, ".") {
				names = append(names, ending)
			}
		}
	}
	return names
}
