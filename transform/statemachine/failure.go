package statemachine

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/transform/property"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

const anyFailure = "any"

// failures gives the chance that each component enters one of its failures in the mission, and that
// any does. In a model that asks nothing, components with no numbers get no analysis of their own.
// One with no data at all counts among them if a hazard needs it to fail.
func (s *study) failures() []*analysis.Analysis {
	var all, shown []*machine.Component
	for _, c := range s.system.Components {
		isNamed := !c.IsCopy || s.placement.Unnumbered[c.Source.Name] != nil
		if c.Data.Declared || c.Presumed && s.used[c] != machine.Absent && isNamed {
			all = append(all, c)
		}
		if s.shows(c) {
			shown = append(shown, c)
		}
	}
	if len(shown) == 0 {
		return nil
	}
	var analyses []*analysis.Analysis
	for _, c := range shown {
		name := c.Source.Name
		if name == anyFailure {
			name = "'" + name + "'"
		}
		analyses = append(analyses, s.failure(analysis.New(analysis.Failure, name, c.Source.Pos), c))
	}
	if s.asked || len(shown) == len(all) {
		analyses = append(analyses, s.failure(analysis.New(analysis.Failure, anyFailure, s.run.Model.Pos), all...))
	}
	s.noteAssemblies()
	return analyses
}

// shows reports whether a component gets an analysis of its own.
func (s *study) shows(c *machine.Component) bool {
	return c.Data.Declared && (s.asked || hasFailureNumber(c))
}

func hasFailureNumber(c *machine.Component) bool {
	return c.Data.Chance.Known() || c.Data.HasRate || slices.ContainsFunc(c.Transitions, func(t *machine.Transition) bool {
		return t.Kind != machine.Repairing && t.Failure != nil && t.Rate.PerHour > 0
	})
}

func (s *study) failure(a *analysis.Analysis, components ...*machine.Component) *analysis.Analysis {
	components, terms := s.ownFailures(components)
	goal := expr.Any(terms...)
	m, usable := s.restOn(a, s.system.Slice(false).Observe(goal))
	if !usable {
		return a
	}
	m.names = s.namesIn(m.slice, goal)
	r := &reach{machines: m, label: a.Name + ".failed", goal: goal, brief: len(components) > 1}
	if mission := s.run.Model.Mission; mission.IsKnown() {
		r.hours, r.timed = mission.Value, true
	}
	a.Artefact = r

	groups := s.system.Independent(terms, false)
	results, f := make([]markov.Result, 0, len(groups)), &footing{}
	for _, group := range groups {
		if result, ok := s.firstFailure(a, pick(components, group), expr.Any(pick(terms, group)...), f); ok {
			results = append(results, result)
		}
	}
	if len(results) == len(groups) {
		s.record(a, analysis.Probability, combine(results, false), f)
	}
	return a
}

// alone returns the machine that stands for one running copy of a component.
func (s *study) alone(first *machine.Component) *machine.Component {
	if slot, exists := s.placement.Alone[first.Source.Name]; exists {
		return s.system.Slots[slot].Owner
	}
	return first
}

// ownFailures gives, for the first instances of some components, the machines that stand for them and
// the tests that those have failed by themselves. One stands alone only if no other depends on it.
func (s *study) ownFailures(firsts []*machine.Component) ([]*machine.Component, []*expr.Expr) {
	machines, terms := make([]*machine.Component, len(firsts)), make([]*expr.Expr, len(firsts))
	tied := s.system.Slice(false)
	for changed := true; changed; {
		changed = false
		for i, first := range firsts {
			alone := s.alone(first)
			switch {
			case machines[i] == first:
			case alone == first || tied.Depth(first) != machine.Absent:
				machines[i], terms[i], changed = first, s.ownFailure(first), true
				tied.Observe(terms[i])
			default:
				machines[i], terms[i] = alone, alone.Failed()
			}
		}
	}
	return machines, terms
}

// ownFailure names the failures of a copy one by one, which takes in its common causes.
func (s *study) ownFailure(c *machine.Component) *expr.Expr {
	if !c.IsCopy {
		return c.Failed()
	}
	var terms []*expr.Expr
	for _, f := range c.Failures {
		name := c.Source.Name + "." + cmp.Or(f.Name, model.Failed)
		terms = append(terms, s.system.Lookup(model.Text{Value: name}, &machine.Layer{}))
	}
	return expr.Any(terms...)
}

// firstFailure gives the chance that one of some components fails, and adds to f what that assumes.
func (s *study) firstFailure(a *analysis.Analysis, components []*machine.Component, goal *expr.Expr, f *footing) (markov.Result, bool) {
	if c := components[0]; len(components) == 1 && c.Simple() {
		c.Data.ReportMissing(s.run)
		inner := footingOf(c.Transitions)
		f.inhibited = append(f.inhibited, inner.inhibited...)
		f.certain += inner.certain
		if c.Data.Reason&analysis.MixedData != 0 {
			f.mixed = append(f.mixed, c.Source.Name)
		}
		return markov.Result{Value: c.Data.Chance.Yes, Low: c.Data.Low.Yes, High: c.Data.Chance.Yes}, c.Data.Chance.Known()
	}
	p := planner{study: s, pos: a.Pos, plain: s.hasPlainMachines(s.system.Slice(false).Observe(goal))}
	t := p.plan(goal)
	if t == nil {
		return markov.Result{}, false
	}
	own := footingOf(t.fired())
	f.fitted, f.inhibited = append(f.fitted, own.fitted...), append(f.inhibited, own.inhibited...)
	f.certain += own.certain
	f.bounded = f.bounded || t.bounded()
	s.run.Findings.Repeat(own.gaps...)
	hours, timed := s.horizon(nil)
	if !timed || len(own.gaps) > 0 || a.Incomplete {
		return markov.Result{}, false
	}
	result, err := t.within(property.Options(s.run), hours)
	property.Report(s.run, a.Pos, err)
	return result, err == nil
}

// noteAssemblies says so where the structure has failures that the failure analyses do not count.
func (s *study) noteAssemblies() {
	m := s.run.Model
	var owners []*machine.Component
	for _, c := range s.system.Components {
		uncounted := func(part *model.Part) bool {
			return part.Count != nil && part.Count.Int(0) != 1 || m.Components.Get(part.Type.Value) == nil || s.system.PlacesOf(part.Type.Value) > 1
		}
		if slices.ContainsFunc(c.Source.Parts.All(), uncounted) || c.Source.IsAssembly() && s.shows(c) {
			owners = append(owners, c)
		}
	}
	if len(owners) > 0 {
		s.run.Findings.Add(rule.MachineScope, owners[0].Source.Pos,
			"the failure/ analyses count only the own failures of one copy of each component; "+
				"for %s with all parts, see the structure/ analyses or write a hazard",
			someNames(owners))
	}
}
