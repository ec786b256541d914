package machine

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/expr"
)

// declareStates numbers a component's leaves: the normal ones first, then those of each failure.
func (s *System) declareStates(c *Component) {
	source := c.Source
	c.states = map[string][]*State{}
	c.Slot = s.addSlot(&Slot{Owner: c, Pos: source.Pos})
	c.Outline.restOn(&source.Element)
	c.Outline.Unusable = c.Outline.Unusable || c.Data.Broken

	c.Normal = &State{Pos: source.Pos}
	s.fillBehavior(c, c.Normal, source.Behavior)
	for _, f := range source.Failures.Sorted() {
		s.declareFailure(c, f)
	}
	isBare := source.Behavior == nil && source.Variables.Len() == 0 && source.Effects.Len() == 0
	c.Presumed = !c.Data.Declared && isBare && !source.IsAssembly() && s.run.Model.Groups.Get(source.Name) == nil
	if source.Failures.Len() == 0 && (c.Data.Declared || c.Presumed) {
		only := &Failure{Event: Event{Name: c.Name, Fault: true}}
		only.State = &State{Path: []string{model.Failed}, Failure: only, Pos: source.Pos}
		s.fillBehavior(c, only.State, nil)
		only.Holds = c.In(only.State)
		c.Failures = append(c.Failures, only)
	}
	c.Slot.High, c.Slot.Initial = len(c.Leaves)-1, c.Normal.Entry
}

func (s *System) declareFailure(c *Component, source *model.Failure) {
	f := &Failure{Name: source.Name, Source: source, Event: Event{Name: c.Name + "." + source.Name, Fault: true}}
	c.Failures = append(c.Failures, f)
	c.Outline.restOn(&source.Element)
	if source.Independent {
		f.slot = s.addSlot(&Slot{Owner: c, Name: f.Name, Type: expr.Boolean, High: 1, Failure: f, Pos: source.Pos})
		f.Holds = f.slot.read()
		if source.Behavior != nil {
			c.Outline.fail(rule.ConflictingKeys, source.Pos,
				"failure %q of %q is `independent` and has a `behavior`, but a component is in one state at a time; remove one of the two", f.Name, c.Source.Name)
		}
		return
	}
	f.State = &State{Path: []string{f.Name}, Failure: f, Pos: source.Pos}
	c.index(f.State)
	s.fillBehavior(c, f.State, source.Behavior)
	f.Holds = c.In(f.State)
	if source.Behavior != nil {
		// What a failure's machine left unsaid may be a way out of the failure.
		c.Outline.restOn(&source.Behavior.Element)
	}
}

func (s *System) fillBehavior(c *Component, top *State, b *model.Behavior) {
	if b == nil || c.instance == nil {
		b = &model.Behavior{}
	}
	c.Behavior.restOn(&b.Element)
	c.strayCall = c.strayCall || b.Broken
	top.Pos = b.Pos.Or(top.Pos)
	s.fill(c, top, b.Initial, b.States)
	c.checkEntry(top)
}

// checkEntry asks for the `initial` that entering a state needs. A composite that is only entered by
// its substates needs none.
func (c *Component) checkEntry(entered *State) {
	if outer := entered.undecided; outer != nil && !c.Behavior.Unusable {
		c.Behavior.fail(rule.MissingKey, outer.Pos, "%q has several states and does not say which comes first; add `initial`%s",
			c.describe(outer), phrase.Suggest("", outer.substates))
	}
}

// fill adds the states inside one, and finds the leaf by which it is entered.
func (s *System) fill(c *Component, outer *State, initial model.Text, inside model.Set[*model.State]) {
	outer.Low, outer.Entry = len(c.Leaves), len(c.Leaves)
	if inside.Len() == 0 {
		c.Leaves = append(c.Leaves, outer)
	}
	var last *State
	for _, source := range inside.Sorted() {
		last = &State{Path: append(slices.Clone(outer.Path), source.Name), Parent: outer, Failure: outer.Failure, Pos: source.Pos}
		c.Behavior.restOn(&source.Element)
		c.index(last)
		s.fill(c, last, source.Initial, source.States)
	}
	outer.High = len(c.Leaves) - 1

	switch {
	case initial.Given():
		if first := s.findState(c, initial, outer, false); first != nil {
			outer.Entry, outer.undecided = first.Entry, first.undecided
		}
	case inside.Len() == 1:
		outer.Entry, outer.undecided = last.Entry, last.undecided
	case inside.Len() > 1:
		outer.undecided, outer.substates = outer, slices.Sorted(slices.Values(inside.Names()))
	}
}

func (c *Component) describe(s *State) string {
	return strings.Join(append([]string{c.Source.Name}, s.Path...), ".")
}

func (c *Component) index(s *State) {
	c.States = append(c.States, s)
	for i := range s.Path {
		ending := strings.Join(s.Path[i:], ".")
		c.states[ending] = append(c.states[ending], s)
	}
}

// statesNamed returns the states inside scope, or anywhere if it is nil, whose paths end in name.
// One whose whole path from there is name has no longer name to go by, so it hides the others.
func (c *Component) statesNamed(name string, scope *State) []*State {
	var all, whole []*State
	for _, s := range c.states[name] {
		rest := s.Path
		if scope != nil {
			if s == scope || !scope.Contains(s) {
				continue
			}
			rest = rest[len(scope.Path):]
		}
		all = append(all, s)
		if strings.Join(rest, ".") == name {
			whole = append(whole, s)
		}
	}
	if whole != nil {
		return whole
	}
	return all
}

// findState follows a `from`, a `to` or an `initial`, inside scope first.
func (s *System) findState(c *Component, name model.Text, scope *State, orOutside bool) *State {
	var found []*State
	for _, spelling := range spellings(name.Value) {
		if found == nil {
			found = c.statesNamed(spelling, scope)
		}
		if found == nil && orOutside {
			found = c.statesNamed(spelling, nil)
		}
	}
	if len(found) == 1 {
		return found[0]
	}
	c.Behavior.Unusable = true
	switch pos := name.Pos.Or(scope.Pos); {
	case found != nil:
		c.Behavior.add(rule.AmbiguousState, pos, "%q fits several states of %q; write %s", name.Value, c.Source.Name, paths(found))
	case !c.hasBrokenStates():
		s.run.Findings.Add(rule.UnknownName, pos, "%q has no state %q%s",
			c.describe(scope), name.Value, phrase.Suggest(name.Value, c.stateNames(scope)))
	}
	return nil
}

// hasBrokenStates reports whether a state may be missing because of an error already reported.
func (c *Component) hasBrokenStates() bool {
	return c.Source.Broken || c.Source.Behavior != nil && c.Source.Behavior.Broken ||
		slices.ContainsFunc(c.Source.Failures.All(), func(f *model.Failure) bool { return f.Broken || f.Behavior != nil && f.Behavior.Broken })
}

// spellings returns a name as it stands and, if it is written as in an expression, without its quotes.
func spellings(text string) []string {
	if parsed, err := expr.Parse(text, 1); err == nil && parsed.Op == expr.Name {
		return []string{text, strings.Join(parsed.Path, ".")}
	}
	return []string{text}
}

func (c *Component) stateNames(scope *State) []string {
	var names []string
	for _, s := range c.States {
		if scope == nil || s != scope && scope.Contains(s) {
			names = append(names, s.Path[len(s.Path)-1])
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func paths(states []*State) string {
	var names []string
	for _, s := range states[:min(len(states), 4)] {
		names = append(names, s.Name())
	}
	if len(slices.Compact(slices.Clone(names))) < len(names) {
		return "another name for one of them"
	}
	return phrase.Or(phrase.Quoted(names))
}
