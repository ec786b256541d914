package machine

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/transform/internal/instance"
)

type behavior struct {
	source *model.Behavior
	top    *State
}

func behaviors(c *Component) (all []behavior) {
	if c.instance == nil {
		return nil
	}
	if c.Source.Behavior != nil {
		all = append(all, behavior{c.Source.Behavior, c.Normal})
	}
	for _, f := range c.Failures {
		if f.State != nil && f.Source != nil && f.Source.Behavior != nil {
			all = append(all, behavior{f.Source.Behavior, f.State})
		}
	}
	return all
}

func (s *System) addBehaviors(c *Component) {
	for _, b := range behaviors(c) {
		for _, source := range b.source.Transitions {
			if t := s.transition(c, b.top, source); t != nil {
				c.Transitions = append(c.Transitions, t)
			} else {
				c.strayCall = c.strayCall || source.Broken || source.Call.Given()
			}
		}
	}
	s.addStops(c)
	slices.SortStableFunc(c.Transitions, func(a, b *Transition) int {
		return cmp.Or(cmp.Compare(a.definition, b.definition), cmp.Compare(a.Rate.PerHour, b.Rate.PerHour))
	})
	c.triggered = map[string][]*Transition{}
	for _, t := range c.Transitions {
		if t.Kind == Triggered {
			c.triggered[t.Trigger] = append(c.triggered[t.Trigger], t)
		}
	}
}

// addStops keeps a component that has been failed from outside from going on as if it worked.
func (s *System) addStops(c *Component) {
	if len(c.Transitions) == 0 {
		return
	}
	supplied, spared := expr.None(s.stopped(c)), expr.None(c.struckDown()...)
	var all []*Transition
	for _, t := range c.Transitions {
		switch {
		case t.From.Failure == nil:
			t.Guard = expr.All(t.Guard, supplied, spared)
		case t.Kind == Triggered:
			t.Guard = expr.All(t.Guard, supplied)
		}
		if t.Kind == Timed && t.From.Failure == nil && t.crosses() {
			all = append(all, s.byDuty(t)...)
		} else {
			all = append(all, t)
		}
	}
	c.Transitions = all
}

func (s *System) transition(c *Component, top *State, source *model.Transition) *Transition {
	c.Behavior.restOn(&source.Element)
	t := &Transition{Kind: Timed, Owner: c, Name: source.Name, Trigger: source.Trigger.Value, Guard: expr.Truth(true),
		Pos: source.Pos.Or(source.From.Pos).Or(top.Pos)}
	if source.Broken {
		return nil
	}
	if !source.From.Given() || !source.To.Given() {
		c.Behavior.fail(rule.MissingKey, t.Pos, "a transition of %q needs both `from` and `to`", c.Source.Name)
		return nil
	}
	t.From, t.To = s.findState(c, source.From, top, true), s.findState(c, source.To, top, true)
	in := &scope{system: s, owner: c, within: top, layer: &c.Behavior}
	if source.Guard.Given() {
		t.Guard = s.compile(source.Guard, expr.Boolean, in)
	}
	s.addAssignments(t, source.Set, in)
	if t.From == nil || t.To == nil {
		return nil
	}
	c.checkEntry(t.To)
	if t.crosses() {
		t.Failure = t.To.Failure
	}
	s.addTiming(t, source)
	if source.Call.Given() {
		s.addCall(t, source.Call)
	}
	t.definition = define(t, source)
	return t
}

// Definition describes the transition without its rate, the same however the file is ordered.
func (t *Transition) Definition() string { return t.definition }

// Tidy puts an expression on one line, with single spaces.
func Tidy(text model.Text) string { return strings.Join(strings.Fields(text.Value), " ") }

func define(t *Transition, source *model.Transition) string {
	text := t.From.Name() + " -> " + t.To.Name()
	var sets []string
	for _, a := range source.Set {
		sets = append(sets, a.Variable.Value+" = "+Tidy(a.Expression))
	}
	slices.Sort(sets)
	for _, clause := range [][2]string{
		{"named", t.Name}, {"on", t.Trigger}, {"if", Tidy(source.Guard)}, {"sets", strings.Join(sets, ", ")}, {"calls", source.Call.Value},
	} {
		if clause[1] != "" {
			text += " " + clause[0] + " " + clause[1]
		}
	}
	return text
}

func (s *System) addAssignments(t *Transition, set []model.Assignment, in *scope) {
	c := t.Owner
	for _, a := range set {
		name, pos := c.assignedName(a.Variable.Value), a.Variable.Pos.Or(t.Pos)
		v := c.variables[name]
		if v == nil {
			c.Behavior.fail(rule.UnknownName, pos, "%q has no variable %q, and a transition sets only those of its own component%s",
				c.Source.Name, a.Variable.Value, suggest(name, c.Source.Variables.Names()))
			continue
		}
		if _, err := in.variable(v); err != nil {
			c.Behavior.Unusable = true
			continue
		}
		if slices.ContainsFunc(t.Set, func(earlier Assignment) bool { return earlier.Slot == v.slot }) {
			c.Behavior.fail(rule.RepeatedKey, pos, "the transition sets %q twice; remove one", name)
		}
		t.Set = append(t.Set, Assignment{Slot: v.slot, Value: s.compile(a.Expression, v.slot.Type, in), Pos: a.Expression.Pos.Or(pos)})
	}
	slices.SortFunc(t.Set, func(a, b Assignment) int { return a.Slot.Index - b.Slot.Index })
}

func (s *System) addTiming(t *Transition, source *model.Transition) {
	c, stepTime := t.Owner, s.run.Model.StepTime
	what := fmt.Sprintf("the transition of %q from %q to %q", c.Source.Name, t.From.Name(), t.To.Name())
	switch timed := source.Rate != nil || source.After != nil; {
	case source.Rate != nil && source.After != nil, timed && source.Trigger.Given():
		c.Behavior.fail(rule.ConflictingKeys, t.Pos, "%s may have only one of `rate`, `after` and `trigger`", what)
	case source.Trigger.Given():
		t.Kind = Triggered
	case source.Rate.IsKnown():
		t.Rate.PerHour = source.Rate.Value
	case source.Rate != nil:
		t.Rate = unknownRate(source.Rate.Pos.Or(t.Pos), "the `rate` of %s is blank; give it", what)
	case source.After != nil:
		t.Rate = meanTime(source.After, &c.Behavior, "the `after` of "+what)
	case stepTime != nil:
		t.Rate = meanTime(stepTime, &c.Behavior, "`step_time`")
	default:
		t.Rate = unknownRate(t.From.top().Pos.Or(t.Pos),
			"%q has transitions with no `rate`, `after` or `trigger`; give them one, or give the model a `step_time`", c.describe(t.From.top()))
	}
}

func unknownRate(pos source.Pos, format string, args ...any) Rate {
	return Rate{Gaps: []rule.Finding{{Rule: rule.MissingNumber, Pos: pos, Message: fmt.Sprintf(format, args...)}}}
}

func meanTime(hours *model.Quantity, layer *Layer, what string) Rate {
	if !hours.Known {
		return unknownRate(hours.Pos, "%s is blank; give the time", what)
	}
	if math.IsInf(1/hours.Value, 0) {
		layer.fail(rule.InvalidValue, hours.Pos, "%s must be more than 0; for something all but instant, give a short time such as `1 ms`", what)
		return Rate{}
	}
	// Without its last bits, the inverse of 1 ms is a round number again for those who read an export.
	perHour, _ := strconv.ParseFloat(strconv.FormatFloat(1/hours.Value, 'g', 15, 64), 64)
	return Rate{PerHour: min(perHour, math.MaxFloat64)}
}

// addCall finds the nearest instance that has the trigger or, for the finding, the nearest of that name.
func (s *System) addCall(t *Transition, call model.Text) {
	c := t.Owner
	t.CallPos = call.Pos.Or(t.Pos)
	for _, takes := range []func(*model.Component, string) bool{hasTrigger, mayHaveTrigger} {
		for _, spelling := range spellings(call.Value) {
			has := func(i *instance.Instance, trigger string) bool {
				return trigger != spelling && i.Type.Component != nil && takes(i.Type.Component, trigger)
			}
			if found := s.tree.Locate(c.instance, spelling, has, false); found != nil {
				t.Callee, t.Call = s.machineOf(found[0].Instance), found[0].Member
				askForCallers(t)
				return
			}
		}
	}
	c.strayCall = true
	if component, _, dotted := strings.Cut(call.Value, "."); dotted {
		c.Behavior.fail(rule.UnknownName, t.CallPos, "there is no component %q to call%s",
			component, suggest(component, s.run.Model.Components.Names()))
	} else {
		c.Behavior.fail(rule.UnknownName, t.CallPos, "the call %q does not say whom it calls; write Component.trigger", call.Value)
	}
}

func hasTrigger(source *model.Component, trigger string) bool {
	return slices.ContainsFunc(transitionsOf(source), func(t *model.Transition) bool { return t.Trigger.Value == trigger })
}

func mayHaveTrigger(source *model.Component, trigger string) bool {
	first, _, dotted := strings.Cut(trigger, ".")
	stem, _ := expr.CutIndex(first)
	return !dotted || source.Parts.Get(stem) == nil
}

// askForCallers withholds what rests on a callee that an open number of copies call.
func askForCallers(t *Transition) {
	for i := t.Owner.instance; i != nil && !isUnder(t.Callee.instance, i); i = i.Owner {
		if i.Slot != nil && i.Slot.Count != nil && !i.Slot.Count.Known {
			t.Callee.Behavior.fail(rule.UnboundedCount, i.Slot.Count.Pos,
				"%q has an open number of %q, and each of them calls %q; give its real `count`",
				i.Owner.Type.Name, i.Slot.Name, t.Callee.Source.Name)
		}
	}
}

func (s *System) connectCalls(c *Component) {
	for _, t := range c.Transitions {
		switch callee := t.Callee; {
		case callee == nil:
		case callee.Takers(t.Call) != nil || callee.Behavior.Unusable:
			callee.Callers = append(callee.Callers, t)
		default:
			c.Behavior.add(rule.LostCall, t.CallPos, "%q has no transition with the trigger %q, so the call is always lost%s",
				callee.Source.Name, t.Call, phrase.Suggest(t.Call, callee.triggers()))
			c.Behavior.Elements = append(c.Behavior.Elements, callee.Behavior.Elements...)
			t.Callee = nil
		}
	}
}

// triggers returns the triggers of the component's transitions, sorted.
func (c *Component) triggers() []string { return slices.Sorted(maps.Keys(c.triggered)) }

// Uncalled returns the triggers that no transition calls, sorted.
func (c *Component) Uncalled() []string {
	called := map[string]bool{}
	for _, t := range c.Callers {
		called[t.Call] = true
	}
	return slices.DeleteFunc(c.triggers(), func(trigger string) bool { return called[trigger] })
}
