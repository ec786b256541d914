package statemachine

import (
	"fmt"
	"math"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/transform/failure"
	"github.com/modellint/modellint/transform/property"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

// footing is how far the rates of some transitions can be relied on.
type footing struct {
	gaps      []rule.Finding
	fitted    []string // failures that have a probability in place of a rate
	inhibited []string // failures whose `only_if` the chain cannot follow
	certain   int      // the failures that have no `only_if`
	mixed     []string // components whose probability is only bounded, since they mix probabilities and rates
	bounded   bool     // the chain is too large, so the result is only a pair of bounds
}

func footingOf(transitions []*machine.Transition) *footing {
	f := &footing{}
	for _, t := range transitions {
		f.gaps = append(f.gaps, t.Rate.Gaps...)
		if t.Rate.Fitted {
			f.fitted = append(f.fitted, t.Failure.Event.Name)
		}
		if t.Kind == machine.Failing && t.Failure.Source != nil && t.Failure.Source.Inhibited() {
			f.inhibited = append(f.inhibited, t.Failure.Event.Name)
		} else if t.Kind == machine.Failing {
			f.certain++
		}
	}
	return f
}

func (f *footing) firm() bool { return len(f.gaps)+len(f.fitted)+len(f.inhibited) == 0 }

func (f *footing) reason() (reason analysis.Reason) {
	if len(f.fitted) > 0 {
		reason |= analysis.AssumedRate
	}
	if len(f.inhibited) > 0 {
		reason |= analysis.OnlyIf
	}
	return reason
}

// record sets a metric. It is only an estimate if the chain had to assume something.
func (s *study) record(a *analysis.Analysis, metric analysis.Metric, result markov.Result, f *footing) {
	if f.firm() && len(f.mixed) > 0 && result.Low < result.High {
		a.Metrics[metric] = analysis.Between(result.Low, result.High, result.High).Because(analysis.MixedData)
		s.run.Findings.Add(rule.Inexact, a.Pos, "the %s of %s is an upper bound, because %s",
			metric, a.Key(), failure.WhyBounded(analysis.MixedData, someQuoted(f.mixed)))
		return
	}
	if f.firm() && f.bounded && !result.Certified() {
		a.Metrics[metric] = analysis.Between(result.Low, result.High, result.High).Because(analysis.SolverLimit)
		s.run.Findings.Add(rule.Inexact, a.Pos,
			"the %s of %s is only known to lie from %s to %s, "+
				"because the chain that would give it is past %s or another limit on chains",
			metric, a.Key(), analysis.Figure(result.Low), analysis.Figure(result.High),
			s.run.Limits.Describe(limit.ChainStates))
		return
	}
	if f.firm() {
		property.Record(s.run, a, metric, result)
		return
	}
	low, high := 0.0, math.Inf(1)
	if metric == analysis.Probability {
		high = 1
	}
	estimate := analysis.Between(low, result.Value, high).Because(f.reason())
	if len(f.inhibited) > 0 {
		estimate.Gaps = f.certain // nothing else shows that an `only_if` was taken away
	}
	a.Metrics[metric] = estimate
	why := fmt.Sprintf("the `only_if` of %s is ignored; write it as a `guard`", someQuoted(f.inhibited))
	if len(f.fitted) > 0 {
		why = fmt.Sprintf("it depends on when %s may fail, which a probability does not say, so a constant rate is assumed; give a `rate`", someQuoted(f.fitted))
	}
	s.run.Findings.Add(rule.Inexact, a.Pos, "%s is an estimate: %s", a.Key(), why)
}

func someQuoted(names []string) string {
	return phrase.Some(phrase.Quoted(slices.Compact(slices.Sorted(slices.Values(names)))), mostNamed)
}

// mostNamed is how many things a message lists, and how many findings of a kind a machine gets.
const mostNamed = 5

func someNames(components []*machine.Component) string {
	names := make([]string, len(components))
	for i, c := range components {
		names[i] = c.Source.Name
	}
	return someQuoted(names)
}
