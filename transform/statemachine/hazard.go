package statemachine

import (
	"math"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/transform/property"
	"github.com/modellint/modellint/transform/statemachine/machine"
	"github.com/modellint/modellint/transform/tree"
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

// hazard is the work on one hazard.
type hazard struct {
	*analysis.Analysis
	reach
	source  *model.Hazard
	when    string
	formula *formula

	// A hazard that is static and lasts has a tree, whose numbers may lack or assume something.
	static  *faultTree
	assumed *footing
}

func (s *study) hazard(source *model.Hazard) *analysis.Analysis {
	a := analysis.New(analysis.Hazard, source.Name, source.Pos)
	when := s.condition(source)
	m, usable := s.restOn(a, s.system.Slice(true).Observe(when.term), &when.Layer)
	if !usable {
		return a
	}
	p := planner{study: s, pos: a.Pos, withCallees: true, plain: s.isPlain(source, m.slice, when.term)}
	if p.plain {
		m.names = s.namesIn(m.slice, when.term)
	}
	h := &hazard{Analysis: a, source: source, when: machine.Tidy(source.When), formula: formulaOf(when.term),
		reach: reach{machines: m, label: source.Name, goal: when.term}}
	s.prepare(h)
	if h.static != nil && !p.plain {
		s.solveStatic(h)
		return a
	}
	p.static = h.static != nil
	t := p.plan(h.goal)
	switch {
	case t == nil && s.sharesRefusal(m.slice): // a chain that is too large here can still go to another checker
		a.Artefact = &h.reach
	case t == nil:
	case h.static != nil && slices.ContainsFunc(t.solutions(), lacksPaths):
		s.solveAsTree(h, t)
	default:
		s.solve(h, t)
	}
	return a
}

// prepare gives a hazard its time and, if it is static, its tree.
func (s *study) prepare(h *hazard) {
	if static := s.staticTree(h.slice, h.formula, h.names); static != nil && static.lasts() {
		h.static = static
	}
	overMission := isOverMission(h.source, s.run.Model)
	if h.static == nil || !overMission || !h.static.timeless() || s.run.Model.Mission.IsKnown() {
		h.hours, h.timed = s.horizon(h.source.Within)
	}
	if h.static != nil {
		h.assumed = h.static.quantify(&h.reach, overMission)
	}
}

// solveAsTree is solveStatic for a hazard that keeps the size of its whole chains, if that is known.
func (s *study) solveAsTree(h *hazard, t *target) {
	s.solveStatic(h)
	if !slices.ContainsFunc(t.solutions(), lacksJointSize) {
		h.recordSize(t)
	}
}

func (h *hazard) recordSize(t *target) {
	states, transitions := t.size()
	h.Metrics[analysis.States], h.Metrics[analysis.Transitions] = analysis.Count(states), analysis.Count(transitions)
}

// solve gives a hazard all its metrics.
func (s *study) solve(h *hazard, t *target) {
	a := h.Analysis
	a.Artefact = &h.reach
	h.recordSize(t)

	finder := &causeFinder{study: s, analysis: a, hours: h.hours, names: h.names}
	switch f := footingOf(t.fired()); {
	case len(f.gaps) > 0 && h.static != nil && h.assumed.firm() && h.static.timeless():
		s.lacksRates(h, f)
		low, high := tree.Chance(s.run, a.Pos, h.static.top)
		s.record(a, analysis.Probability, markov.Result{Value: high.Yes, Low: low.Yes, High: high.Yes}, h.assumed)
	case len(f.gaps) > 0:
		s.run.Findings.Repeat(f.gaps...)
	case !a.Incomplete:
		finder.valued = s.quantify(h, t, f)
	}
	list := finder.of(t)
	switch {
	case list == nil && h.static != nil:
		s.solveAsTree(h, t)
		return
	case list == nil:
		finder.reportNone()
		s.lintHazard(h, t.holdsIf(solution.possible), t.holdsIf(solution.holdsAtFirst), false)
		return
	}
	artefact := &hazardArtefact{reach: h.reach, when: h.when, causes: list}
	a.Artefact = artefact
	if h.static != nil {
		a.Artefact = &causalTreeArtefact{hazardArtefact: artefact, tree: &tree.Artefact{Top: h.static.top}}
	}
	list.record(a)
	s.lintHazard(h, list.count.Sign() > 0, t.holdsIf(solution.holdsAtFirst), list.faultFree)
}

// quantify gives a hazard its probability and mean time, and reports whether the probability is exact.
func (s *study) quantify(h *hazard, t *target, f *footing) (exact bool) {
	switch {
	case s.lacksRates(h, f):
	case t.bounded():
		s.withholdMeanTime(h)
	default:
		s.recordMeanTime(h, t, f)
	}
	if !h.timed {
		return false
	}
	if isOverMission(h.source, s.run.Model) && h.slice.Timeless() && s.system.Lasting(h.goal) {
		f.fitted = nil
	}
	probability, err := t.within(property.Options(s.run), h.hours)
	if err != nil {
		s.report(err, h.slice, h.Pos)
		return false
	}
	f.bounded = t.bounded()
	s.record(h.Analysis, analysis.Probability, probability, f)
	return h.Metrics[analysis.Probability].Exact()
}

// lacksRates reports, with a finding, that a hazard rests on probabilities and so has no mean time.
func (s *study) lacksRates(h *hazard, f *footing) bool {
	without := f.fitted
	if len(f.gaps) > 0 {
		for _, t := range h.static.fired() {
			if given(t).Known() {
				without = append(without, t.Failure.Event.Name)
			}
		}
	}
	if len(without) > 0 {
		s.run.Findings.Add(rule.MissingNumber, h.Pos,
			"%s has no mttf, because only a probability is given for %s; give a `rate` instead", h.Key(), someQuoted(without))
	}
	return len(without) > 0
}

func (s *study) withholdMeanTime(h *hazard) {
	s.run.Findings.Add(rule.Inexact, h.Pos, "%s has no mttf, because it is too large to solve exactly", h.Key())
}

func (s *study) recordMeanTime(h *hazard, t *target, f *footing) {
	mean, err := s.meanTime(t, h.Pos)
	if err != nil {
		s.report(err, h.slice, h.Pos)
		return
	}
	s.record(h.Analysis, analysis.MTTF, mean, f)
	// No gate may pass on the infinite mean time of a hazard that can occur.
	if math.IsInf(h.Metrics[analysis.MTTF].Number, 1) && t.holdsIf(solution.possible) {
		h.Qualify(analysis.MTTF, analysis.Caveat{Voids: true, Text: "the hazard can occur, but some runs escape it for ever, " +
			"which makes its mean time infinite however likely it is; " +
			"gate its `probability`, or give a `repair` to the failures that shut it out"})
	}
}

// lintHazard points out the hazards whose values are more likely a slip than a result.
func (s *study) lintHazard(h *hazard, reachable, atFirst, faultFree bool) {
	switch pos := h.source.When.Pos.Or(h.Pos); {
	case h.Incomplete:
	case !reachable:
		s.run.Findings.Add(rule.UnreachableHazard, pos,
			"hazard %q is unreachable, so its probability is 0; "+
				"check `when`, and the guards and calls that should lead to it", h.Name)
	case atFirst:
		s.run.Findings.Add(rule.InitialHazard, pos,
			"hazard %q holds from the start, so its probability is 1; check `when`", h.Name)
	case faultFree:
		s.run.Findings.Add(rule.FaultFreeHazard, pos,
			"hazard %q can be reached with no fault at all; "+
				"if a transition on the way is one, make it a failure with a `rate` of its own", h.Name)
	}
}
