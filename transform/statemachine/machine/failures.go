package machine

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/transform/failure"
)

// addFailures adds the transitions that enter and repair each failure.
func (s *System) addFailures(c *Component) {
	var outline []*Transition
	for i, f := range c.Failures {
		if cmp.Or(c.firstCopy, c).isInduced(i) {
			f.Event.Fault = false
		} else {
			outline = append(outline, s.byDuty(s.failing(c, f, s.failureRate(c, i)))...)
		}
		if f.Source != nil && f.Source.Repair != nil {
			repair := repairing(c, f)
			s.awaitCrews(repair, c.instance)
			outline = append(outline, repair)
		}
	}
	c.Transitions = append(outline, c.Transitions...)
}

// isInduced reports whether only transitions lead to the i-th failure. It then needs no number, and is no fault.
func (c *Component) isInduced(i int) bool {
	f := c.Failures[i]
	if f.Source == nil || f.Source.Figure() != nil {
		return false
	}
	if len(c.Failures) == 1 && c.Source.OwnFigure() != nil {
		return false
	}
	return slices.ContainsFunc(c.Transitions, func(t *Transition) bool { return t.Failure == f && t.Kind >= Timed })
}

func (s *System) failing(c *Component, f *Failure, rate Rate) *Transition {
	t := &Transition{Kind: Failing, Owner: c, Failure: f, Rate: rate, Guard: expr.Truth(true), Pos: c.Source.Pos, definition: "fails"}
	if f.Source != nil {
		t.Pos, t.definition = f.Source.Pos.Or(t.Pos), "fails "+f.Name
		if f.Source.Guard.Given() {
			t.Guard = s.failureGuard(c, f.Source.Guard)
			t.definition += " if " + Tidy(f.Source.Guard)
		}
	}
	if f.State == nil {
		t.Guard = expr.All(expr.None(f.Holds), t.Guard)
		t.Set = []Assignment{{Slot: f.slot, Value: expr.Truth(true)}}
	} else {
		t.From, t.To = c.Normal, f.State
	}
	return t
}

func (s *System) failureGuard(c *Component, guard model.Text) *expr.Expr {
	if c.firstCopy != nil {
		return s.exposed(c, guard)
	}
	return s.compile(guard, expr.Boolean, &scope{system: s, owner: c, within: c.Normal, layer: &c.Outline})
}

func repairing(c *Component, f *Failure) *Transition {
	t := &Transition{Kind: Repairing, Owner: c, Failure: f, Guard: expr.Truth(true), Pos: f.Source.Repair.Pos.Or(f.Source.Pos),
		Rate:       meanTime(f.Source.Repair, &c.Outline, fmt.Sprintf("the `repair` time of failure %q of %q", f.Name, c.Source.Name)),
		definition: "is repaired from " + f.Name}
	if f.State == nil {
		t.Guard = f.Holds
		t.Set = []Assignment{{Slot: f.slot, Value: expr.Truth(false)}}
	} else {
		t.From, t.To = f.State, c.Normal
	}
	return t
}

// failureRate gives the rate of a component's i-th failure.
func (s *System) failureRate(c *Component, i int) Rate {
	if rate, isBlank := blankShare(c.share); isBlank {
		return rate
	}
	mode := failure.Mode{Chance: c.Data.Chance, Rate: c.Data.Rate, HasRate: c.Data.HasRate}
	if c.Failures[i].Source != nil {
		mode = c.Data.Modes[i]
	}
	switch m := s.run.Model; {
	case mode.HasRate:
		return Rate{PerHour: mode.Rate}
	case !mode.Chance.Known():
		return Rate{Gaps: c.missingNumbers()}
	case mode.Chance.Yes == 0:
		return Rate{}
	case !m.Mission.IsKnown():
		return Rate{Gaps: []rule.Finding{failure.MissingMission(m)}}
	}
	// The exclusive failures that have a probability share the rate that gives their sum.
	total := mode.Chance
	if mode.Failure != nil && !mode.Failure.Independent {
		total = c.fixedChance()
	}
	fitted := total.Hazard() / s.run.Model.Mission.Value * (mode.Chance.Yes / total.Yes)
	if math.IsInf(fitted, 0) || math.IsNaN(fitted) {
		return unknownRate(c.Source.Pos, "no rate gives the failure probability of %q within the mission; give it a `rate`", c.Source.Name)
	}
	return Rate{PerHour: fitted, Fitted: true}
}

func (c *Component) fixedChance() prob.P {
	sum := 0.0
	for _, mode := range c.Data.Modes {
		if !mode.HasRate && !mode.Failure.Independent {
			sum += mode.Chance.Yes
		}
	}
	return prob.Of(min(1, sum))
}

func (c *Component) missingNumbers() []rule.Finding {
	gaps := slices.DeleteFunc(slices.Clone(c.Data.Gaps), func(gap rule.Finding) bool { return gap.Rule != rule.MissingNumber })
	if len(gaps) == 0 {
		return unknownRate(c.Source.Pos, "%q has no failure rate; give it one", c.Source.Name).Gaps
	}
	return gaps
}
