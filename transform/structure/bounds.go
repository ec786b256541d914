package structure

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

// These trees have no negation, so one with every event at its lower bound gives a lower bound, and likewise above.

// largestSplit is the greatest probability from a rate that a common cause may split as it stands.
// Past it, (1−β)Q and βQ fall well short of what the rates (1−β)λ and βλ give.
const largestSplit = 0.2

// spread is how far the nodes of one tree may lie from what the tree says of them.
type spread struct {
	low     map[Node]prob.P
	coupled []*faulttree.Event // those that a common cause splits
	large   bool               // one of them is past largestSplit

	Reason  analysis.Reason
	reasons []string
}

// Overstate notes that a node may occur less often than the tree says, or never.
func (s *spread) Overstate(node Node, reason analysis.Reason, words string) {
	s.lower(node, prob.Never)
	s.explain(reason, words)
}

func (s *spread) lower(node Node, low prob.P) {
	if s.low == nil {
		s.low = map[Node]prob.P{}
	}
	s.low[node] = low
}

func (s *spread) explain(reason analysis.Reason, words string) {
	s.Reason |= reason
	s.reasons = append(s.reasons, words)
}

func (s *spread) noteEvent(event *faulttree.Event, from *origin) {
	if reason := from.data.Reason; reason != 0 {
		s.lower(event, from.data.Low.And(from.share))
		s.explain(reason, failure.WhyBounded(reason, fmt.Sprintf("%q", from.element.Name)))
	}
	if len(from.shared) == 0 {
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
	if len(from.shared) == 0 || from.data.Chance.Yes <= largestSplit || from.data.FromRates.Yes > largestSplit {
		return
	}
	caveat := analysis.Caveat{Text: fmt.Sprintf("%q is over 20%% likely to fail, and splitting so large a probability "+
		"by a common cause can lower the result; give it a `rate`", from.element.Name)}
	a.Qualify(analysis.Probability, caveat)
	a.Qualify(analysis.Reliability, caveat)
}

// ReportBound says why an analysis is not exact.
func (s *spread) ReportBound(run *analysis.Run, a *analysis.Analysis) {
	if reasons := slices.Compact(slices.Sorted(slices.Values(s.reasons))); len(reasons) > 0 {
		run.Findings.Add(rule.Inexact, a.Pos, "the probability of %s is an upper bound, because %s", a.Key(), phrase.Some(reasons, 3))
	}
}

// widen takes the bounds of a tree as it stands to those that hold over its spread.
func (s *System) widen(
	a *analysis.Analysis, top Node, spread *spread, low, high prob.P,
) (prob.P, prob.P) {
	raised := map[Node]prob.P{}
	if spread.large {
		for _, event := range spread.coupled {
			least, most := s.splitRates(s.origins[event])
			if most.Yes > event.Chance.Yes {
				raised[event] = most
			}
			known, lowered := spread.low[event]
			if least.Yes < known.Yes || !lowered && least.Yes < event.Chance.Yes {
				spread.lower(event, least)
			}
		}
	}
	const rounding = 1e-13
	if len(spread.low) > 0 {
		least, _ := tree.Chance(s.run, a.Pos, with(top, spread.low))
		if least.Yes < low.Yes && !analysis.Close(least.Yes, low.Yes, rounding) {
			low = least
		}
	}
	if len(raised) > 0 {
		_, most := tree.Chance(s.run, a.Pos, with(top, raised))
		if !most.Known() {
			most = prob.Always
		}
		if most.Yes > high.Yes && !analysis.Close(most.Yes, high.Yes, rounding) {
			high = most
		}
	}
	return low, high
}

// splitRates bounds an event's probability when its common causes split the rates under it.
func (s *System) splitRates(from *origin) (low, high prob.P) {
	k := s.types[from.element.Name]
	switch {
	case !from.data.Chance.Known() || !from.share.Known():
		return prob.P{}, prob.P{}
	case k.group == nil:
		split := failure.Share(s.run, k.component, from.share)
		return split.Low, split.Chance
	case from.data.FromRates.Yes == 0 || from.share.Yes == 0:
		return from.data.Low.And(from.share), from.data.Chance.And(from.share)
	}
	// A group is one event, so it is taken to fail at the one rate that gives its probability.
	return from.data.Low.And(from.share), prob.OfHazard(from.data.Chance.Hazard() * from.share.Yes)
}

// with returns a copy of a tree in which some nodes are events of other probabilities.
func with(top Node, probabilities map[Node]prob.P) Node {
	copies := map[Node]Node{}
	var rebuild func(Node) Node
	rebuild = func(node Node) Node {
		if copied, done := copies[node]; done {
			return copied
		}
		probability, replaced := probabilities[node]
		copies[node] = node
		if replaced && probability.Yes == 0 {
			copies[node] = &faulttree.Gate{Op: faulttree.Or}
			return copies[node]
		}
		switch node := node.(type) {
		case *faulttree.Event:
			if replaced {
				copies[node] = &faulttree.Event{Name: node.Name, Chance: probability}
			}
		case *faulttree.Gate:
			rebuilt := *node
			rebuilt.Inputs = nil
			for _, input := range node.Inputs {
				rebuilt.Inputs = append(rebuilt.Inputs, rebuild(input))
			}
			copies[node] = &rebuilt
		}
		return copies[node]
	}
	return rebuild(top)
}
