package statemachine

import (
	"math"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/transform/property"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

// condition is the compiled `when` of a hazard.
type condition struct {
	term *expr.Expr
	machine.Layer
}

func (s *study) condition(h *model.Hazard) *condition {
	if c := s.hazards[h.Name]; c != nil {
		return c
	}
	c := &condition{term: expr.Truth(false), Layer: machine.Layer{Elements: []*model.Element{&h.Element}, Unusable: h.Broken || !h.When.Given()}}
	if !c.Unusable {
		c.term = s.system.Condition(h.When, &c.Layer)
	}
	s.hazards[h.Name] = c
	return c
}

func (s *study) hazard(h *model.Hazard) *analysis.Analysis {
	a := analysis.New(analysis.Hazard, h.Name, h.Pos)
	when := s.condition(h)
	m, usable := s.restOn(a, s.system.Slice(true).Observe(when.term), &when.Layer)
	if !usable {
		return a
	}
	artefact := &hazardArtefact{reach: reach{machines: m, label: h.Name, goal: when.term}, when: machine.Tidy(h.When)}
	artefact.hours, artefact.timed = s.horizon(h.Within)
	t := s.plan(when.term, true, h.Pos)
	if t != nil || s.sharesRefusal(m.slice) { // a chain that is too large here can still go to another checker
		a.Artefact = &artefact.reach
	}
	if t == nil {
		return a
	}
	states, transitions := 0, 0
	for _, c := range t.chains() {
		states, transitions = states+c.solver.States(), transitions+c.solver.Transitions()
	}
	a.Metrics[analysis.States], a.Metrics[analysis.Transitions] = analysis.Count(states), analysis.Count(transitions)

	finder := &causeFinder{study: s, analysis: a, hours: artefact.hours}
	if f := footingOf(t.fired()); len(f.gaps) > 0 {
		s.run.Findings.Repeat(f.gaps...)
	} else if !a.Incomplete {
		finder.valued = s.quantify(a, t, &artefact.reach, f)
	}
	artefact.causes = finder.of(t)
	if artefact.causes != nil {
		a.Artefact = artefact
		artefact.causes.record(a)
		finder.lint(h, artefact.causes, t)
	}
	return a
}

// quantify gives a hazard its probability and mean time, and reports whether the probability is exact.
func (s *study) quantify(a *analysis.Analysis, t *target, r *reach, f *footing) (exact bool) {
	if len(f.fitted) > 0 {
		s.run.Findings.Add(rule.MissingNumber, a.Pos, "%s has no mttf, because only a probability is given for %s; give a `rate` instead",
			a.Key(), someQuoted(f.fitted))
	} else if mean, err := s.meanTime(t, a.Pos); err != nil {
		s.report(err, r.slice, a.Pos)
	} else {
		s.record(a, analysis.MTTF, mean, f)
		qualifyMeanTime(a, t)
	}
	if !r.timed {
		return false
	}
	if mission := s.run.Model.Mission; mission.IsKnown() && r.hours == mission.Value && r.slice.Timeless() && s.system.Lasting(r.goal) {
		f.fitted = nil
	}
	probability, err := t.within(property.Options(s.run), r.hours)
	if err != nil {
		s.report(err, r.slice, a.Pos)
		return false
	}
	s.record(a, analysis.Probability, probability, f)
	return a.Metrics[analysis.Probability].Exact()
}

// qualifyMeanTime keeps gates from passing on the infinite mean time of a hazard that can occur.
func qualifyMeanTime(a *analysis.Analysis, t *target) {
	reachesGoal := func(c *chain) bool { return slices.Contains(c.graph.Goal, true) }
	if math.IsInf(a.Metrics[analysis.MTTF].Number, 1) && t.holdsIf(reachesGoal) {
		a.Qualify(analysis.MTTF, analysis.Caveat{Voids: true, Text: "the hazard can occur, but some runs escape it for ever, " +
			"which makes its mean time infinite however likely it is; gate its `probability`, or give a `repair` to the failures that shut it out"})
	}
}
