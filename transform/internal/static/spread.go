package static

import (
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/transform/failure"
	"github.com/modellint/modellint/transform/tree"
)

// largestSplit is the greatest probability from a rate that a common cause may split as it stands.
// Past it, (1−β)Q and βQ fall well short of what the rates (1−β)λ and βλ give.
const largestSplit = 0.2

// Spread is how far the nodes of one tree may lie from what the tree says of them.
type Spread struct {
	ranges     map[*faulttree.Event]interval
	overstated map[Node]bool
	coupled    []*faulttree.Event // those that a common cause splits
	large      bool               // one of them is past largestSplit
	negated    bool               // the tree has a negation

	Reason  analysis.Reason
	reasons []string
}

// forgetTree keeps only the reasons, so that they can be gathered over several trees.
func (s *Spread) forgetTree() { *s = Spread{Reason: s.Reason, reasons: s.reasons} }

// Overstate notes that a node may occur less often than the tree says, or never.
func (s *Spread) Overstate(node Node, reason analysis.Reason, words string) {
	if s.overstated == nil {
		s.overstated = map[Node]bool{}
	}
	s.overstated[node] = true
	s.explain(reason, words)
}

// admit widens the range of an event to hold some bounds.
func (s *Spread) admit(event *faulttree.Event, bounds interval) {
	if !event.Chance.Known() {
		return
	}
	if s.ranges == nil {
		s.ranges = map[*faulttree.Event]interval{}
	}
	held := s.rangeOf(event)
	if bounds.low.Yes < held.low.Yes {
		held.low = bounds.low
	}
	s.ranges[event] = interval{held.low, likelier(held.high, bounds.high)}
}

func (s *Spread) rangeOf(event *faulttree.Event) interval {
	if held, ranged := s.ranges[event]; ranged {
		return held
	}
	return interval{event.Chance, event.Chance}
}

func (s *Spread) explain(reason analysis.Reason, words string) {
	s.Reason |= reason
	if len(s.reasons) == 0 || s.reasons[len(s.reasons)-1] != words {
		s.reasons = append(s.reasons, words)
	}
}

func (f *Forest) noteEvent(s *Spread, event *faulttree.Event, from *origin) {
	if reason := from.data.Reason; reason != 0 {
		_, bounds := from.boundsIn(from.data)
		s.admit(event, interval{bounds.low.And(from.source.Share), bounds.high.And(from.source.Share)})
		s.explain(reason, failure.WhyBounded(reason, fmt.Sprintf("%q", from.element.Name)))
	}
	if from.pool != nil {
		s.admit(event, f.pooled(from, s.rangeOf(event)))
		s.explain(analysis.Standby, from.pool.inWords())
	}
	if len(from.source.Betas) == 0 {
		return
	}
	s.coupled = append(s.coupled, event)
	if from.data.FromRates.Yes > largestSplit {
		s.large = true
		s.explain(analysis.CommonCause, fmt.Sprintf("%q is over 20%% likely to fail, so its common cause "+
			"gives more when it splits the rate than when it splits the probability", from.element.Name))
	}
}

// qualifySplit puts a caveat on a result in which a common cause splits a large probability that
// is given as such. That is exact by definition, since there is no rate to split.
func qualifySplit(a *analysis.Analysis, from *origin) {
	if len(from.source.Betas) == 0 || from.data.Chance.Yes <= largestSplit || from.data.FromRates.Yes > largestSplit {
		return
	}
	caveat := analysis.Caveat{Text: fmt.Sprintf("%q is over 20%% likely to fail, and splitting so large a probability "+
		"by a common cause can lower the result; give it a `rate`", from.element.Name)}
	a.Qualify(analysis.Probability, caveat)
	a.Qualify(analysis.Reliability, caveat)
}

// ReportBound says why an analysis is not exact.
func (s *Spread) ReportBound(run *analysis.Run, a *analysis.Analysis) {
	if reasons := slices.Compact(slices.Sorted(slices.Values(s.reasons))); len(reasons) > 0 {
		run.Findings.Add(rule.Inexact, a.Pos, "the probability of %s is an upper bound, because %s",
			a.Key(), phrase.Some(reasons, 3))
	}
}

// widen takes the bounds of a tree as it stands to those that hold over its spread.
func (f *Forest) widen(a *analysis.Analysis, top Node, s *Spread, bounds interval) interval {
	if s.large {
		for _, event := range s.coupled {
			s.admit(event, f.splitRates(f.origins[event]))
		}
	}
	mayFall, mayRise := len(s.overstated) > 0, false
	for event, held := range s.ranges {
		mayFall = mayFall || held.low.Yes < event.Chance.Yes
		mayRise = mayRise || held.high.Yes > event.Chance.Yes
	}
	const rounding = 1e-13
	if mayFall || mayRise && s.negated {
		least, _ := tree.Chance(f.run, a.Pos, s.enclose(top, lowerEnd))
		if least.Yes < bounds.low.Yes && !analysis.Close(least.Yes, bounds.low.Yes, rounding) {
			bounds.low = least
		}
	}
	if mayRise || mayFall && s.negated {
		_, most := tree.Chance(f.run, a.Pos, s.enclose(top, upperEnd))
		if !most.Known() {
			most = prob.Always
		}
		if most.Yes > bounds.high.Yes && !analysis.Close(most.Yes, bounds.high.Yes, rounding) {
			bounds.high = most
		}
	}
	return bounds
}

// splitRates bounds an event's probability when its common causes split the rates under it.
func (f *Forest) splitRates(from *origin) interval {
	k, share := from.source.Type, from.source.Share
	nominal, bounds := from.boundsIn(from.data)
	switch {
	case !nominal.Known() || !share.Known():
		return interval{}
	case !k.FailsAsGroup():
		_, bounds = from.boundsIn(failure.Share(f.run, k.Component, share))
	case from.data.FromRates.Yes == 0 || share.Yes == 0:
		bounds = interval{bounds.low.And(share), bounds.high.And(share)}
	default:
		// The group is one event, so it is taken to fail at the one rate that gives its probability.
		bounds = interval{bounds.low.And(share), prob.OfHazard(bounds.high.Hazard() * share.Yes)}
	}
	if from.pool != nil {
		return f.pooled(from, bounds)
	}
	return bounds
}
