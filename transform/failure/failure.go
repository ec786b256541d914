// Package failure turns a component's own failure data into chances at the end of the mission.
// What its parts and dependencies add is left to the methods that follow them.
package failure

import (
	"fmt"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/prob"
)

// Data is what a component says about its own failure. Callers must not change it.
type Data struct {
	Declared bool // it has a failure key or a named failure, even a blank one
	Broken   bool // an error was reported, or an element is broken; no chance is known
	Driven   bool // a transition leads into a failure, so Chance is not known and the modes' figures may be too low

	// Chance is that of being failed in any way, and the zero value if unknown. If there is a Reason,
	// it is only an upper bound, and Low the lower one.
	Chance, Low prob.P
	Reason      analysis.Reason

	Guarded    bool // a guard, or a transition out of a failure, was ignored
	UpperBound bool // it is Guarded, or an only_if was ignored, so Chance is only an upper bound

	// FromRates is the chance of the failures that have a rate, were there no others.
	FromRates prob.P

	Modes []Mode // sorted by name

	// Exclusive and ExclusiveLow bound the chance of being in any of the modes that are not independent.
	Exclusive, ExclusiveLow prob.P

	// Rate is the component's own `rate`, or the inverse of its `mtbf`.
	Rate    float64
	HasRate bool

	// Gaps ask for the numbers without which Chance, or the chance of a mode, is unknown.
	Gaps []rule.Finding

	// Elements are those that the figures rest on, for Analysis.RestsOn.
	Elements []*model.Element
}

// Mode is one named failure. The chance of an independent one includes its combinations with others.
type Mode struct {
	Failure   *model.Failure
	Chance    prob.P  // if every guard and only_if always held, and no transition ended a failure
	Low, High prob.P  // however they turn out
	Rate      float64 // per hour
	HasRate   bool
}

// portion is a share of a component's rates and probabilities.
type portion struct {
	component *model.Component
	share     prob.P
}

type memo map[portion]*Data

// Of returns the failure data of a component. It reports what is wrong with them,
// and leaves what is only missing to ReportMissing.
func Of(run *analysis.Run, c *model.Component) *Data { return Share(run, c, prob.Always) }

// Share returns the failure data that a component would have with only a share of each rate and probability.
func Share(run *analysis.Run, c *model.Component, share prob.P) *Data {
	known := *analysis.Shared(run, func(*analysis.Run) *memo { return &memo{} })
	key := portion{c, share}
	if known[key] == nil {
		known[key] = read(run, c, share)
	}
	return known[key]
}

// WhyBounded words the Reason of some failure data, for a message that begins "it is an upper bound, because".
func WhyBounded(reason analysis.Reason, owner string) string {
	var clauses []string
	if reason&Conditional != 0 {
		clauses = append(clauses, "a failure of "+owner+
			" is counted even where its guard or inhibit would prevent it, or a transition end it")
	}
	if reason&analysis.MixedData != 0 {
		clauses = append(clauses, "exclusive failures of "+owner+
			" mix probabilities and rates, which does not say which comes first")
	}
	return strings.Join(clauses, " and ")
}

// ReportMissing makes the findings that say why a chance is unknown.
func (d *Data) ReportMissing(run *analysis.Run) {
	if !d.Broken {
		run.Findings.Repeat(d.Gaps...)
	}
}

// reader works out the Data of one component.
type reader struct {
	*Data
	run       *analysis.Run
	component *model.Component
	own       figure
	figures   []figure // of each mode

	interrupted map[*model.Failure]bool // a transition leads out of it
}

func read(run *analysis.Run, c *model.Component, share prob.P) *Data {
	r := &reader{run: run, component: c, Data: &Data{Broken: c.Broken, Elements: []*model.Element{&c.Element}}}
	r.Declared = c.OwnFigure() != nil || c.Failures.Len() > 0
	for _, f := range c.Failures.Sorted() {
		r.Modes = append(r.Modes, Mode{Failure: f})
		r.Elements = append(r.Elements, &f.Element)
		r.Broken = r.Broken || f.Broken
		if f.Guard.Given() {
			r.Reason |= analysis.Guard
		}
		if f.Inhibited() {
			r.Reason |= analysis.OnlyIf
		}
	}
	if !r.Broken {
		r.readFigures()
	}
	if !r.Broken {
		r.scale(share)
		r.readCrossings()
		r.solve()
	}
	r.Guarded, r.UpperBound = r.Reason&analysis.Guard != 0, r.Reason&Conditional != 0
	if r.UpperBound {
		r.settleLowerBounds()
	}
	if r.Broken || r.Driven {
		r.Chance, r.Low = prob.P{}, prob.P{}
		r.Exclusive, r.ExclusiveLow = prob.P{}, prob.P{}
	}
	if r.Broken {
		for i := range r.Modes {
			r.Modes[i].Chance = prob.P{}
		}
	}
	return r.Data
}

func (r *reader) fail(broken *rule.Rule, pos source.Pos, format string, args ...any) {
	r.run.Findings.Add(broken, pos.Or(r.component.Pos), format, args...)
	r.Broken = true
}

func (r *reader) lack(pos source.Pos, format string, args ...any) {
	r.Gaps = append(r.Gaps, rule.Finding{Rule: rule.MissingNumber, Pos: pos.Or(r.component.Pos), Message: fmt.Sprintf(format, args...)})
}

// mission returns the mission time, or notes that it is needed.
func (r *reader) mission() (hours float64, ok bool) {
	m := r.run.Model
	if m.Mission.IsKnown() {
		return m.Mission.Value, true
	}
	r.Gaps = append(r.Gaps, MissingMission(m))
	return 0, false
}

// MissingMission returns the finding that asks for the mission time.
func MissingMission(m *model.Model) rule.Finding {
	return rule.Finding{Rule: rule.MissingMission, Pos: m.Pos,
		Message: "failure rates need a mission time to become probabilities; add one, such as `mission: 1 year`"}
}
