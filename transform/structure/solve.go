package structure

import (
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/transform/failure"
	"github.com/modellint/modellint/transform/tree"
)

// origin is what a node of a tree was made from.
type origin struct {
	element  *model.Element
	data     *failure.Data // of an event
	shared   []coupling
	share    prob.P        // of the instance's failure that the common causes leave to the event
	unshaped *rule.Finding // a missing number on which the tree's very shape depends
}

// Doubts are what keeps a tree's probability from being known, or from being exact.
type Doubts struct {
	// Gaps ask for the missing numbers.
	Gaps []rule.Finding

	// HasNumbers says that some number was given, so the missing ones are worth naming one by one.
	HasNumbers bool

	spread
}

// stepsPerNode also pays for compiling and recording the tree, which many analyses may each repeat.
const stepsPerNode = 16

// survey adds the doubts about the instances in a tree, and notes in a what the tree rests on.
func (s *System) survey(a *analysis.Analysis, top Node, doubts *Doubts) {
	seen, surveyed := map[Node]bool{top: true}, map[*failure.Data]bool{}
	for pending := []Node{top}; len(pending) > 0; {
		node := pending[0]
		pending = pending[1:]
		s.run.Spend(a.Pos, stepsPerNode)
		if gate, ok := node.(*faulttree.Gate); ok {
			s.run.Spend(a.Pos, len(gate.Inputs))
			for _, input := range gate.Inputs {
				if !seen[input] {
					seen[input], pending = true, append(pending, input)
				}
			}
		}
		from := s.origins[node]
		if from == nil {
			continue
		}
		if from.element != nil {
			a.RestsOn(from.element)
		}
		if from.unshaped != nil {
			a.Incomplete = true
			a.OpenCounts++
			s.run.Findings.Repeat(*from.unshaped)
		}
		if from.data == nil {
			continue
		}
		doubts.noteEvent(node.(*faulttree.Event), from)
		qualifySplit(a, from)
		for _, c := range from.shared {
			if !c.beta.Known {
				doubts.Gaps = append(doubts.Gaps, rule.Finding{Rule: rule.MissingNumber, Pos: c.beta.Pos, Message: `"common_cause" is blank; give the share`})
			}
		}
		if !surveyed[from.data] {
			surveyed[from.data] = true
			doubts.note(a, from)
		}
	}
	s.warnOfOverlap(a, seen)
}

func (d *Doubts) note(a *analysis.Analysis, from *origin) {
	for _, element := range from.data.Elements {
		a.RestsOn(element)
	}
	switch {
	case from.data.Chance.Known():
		d.HasNumbers = true
	case len(from.data.Gaps) > 0:
		d.Gaps = append(d.Gaps, from.data.Gaps...)
	default:
		d.Gaps = append(d.Gaps, rule.Finding{Rule: rule.MissingNumber, Pos: from.element.Pos,
			Message: fmt.Sprintf("%q has no failure data; give it a `probability`, `reliability`, `rate` or `mtbf`", from.element.Name)})
	}
}

// mostGapsOfASketch is how many missing numbers are named when there are no numbers at all.
const mostGapsOfASketch = 3

// ReportGaps says why an analysis has no probability. A sketch with no numbers gets one finding, not one for each element.
func (d *Doubts) ReportGaps(run *analysis.Run, a *analysis.Analysis) {
	isSketch := !d.HasNumbers && len(d.Gaps) > mostGapsOfASketch &&
		!slices.ContainsFunc(d.Gaps, func(gap rule.Finding) bool { return gap.Rule != rule.MissingNumber })
	if isSketch {
		run.Findings.Add(rule.MissingNumber, a.Pos, "%s has no probability, since it lacks all its %d numbers; for a start, %s",
			a.Key(), len(d.Gaps), d.Gaps[0].Message)
		return
	}
	run.Findings.Repeat(d.Gaps...)
}

// Solve solves a tree that holds instances of the system, and reports why its probability is missing or only a bound.
func (s *System) Solve(a *analysis.Analysis, top Node, doubts Doubts) *tree.Artefact {
	s.survey(a, top, &doubts)
	artefact := tree.Solve(s.run, a, top)
	value, known := a.Metrics[analysis.Probability]
	if !known {
		doubts.ReportGaps(s.run, a)
		return artefact
	}
	low, high := s.widen(a, top, &doubts.spread, prob.Of(value.Low), prob.Of(value.High))
	if low.Yes != value.Low || high.Yes != value.High {
		a.Metrics[analysis.Probability] = analysis.Between(low.Yes, high.Yes, high.Yes).Because(value.Reason | doubts.Reason)
		doubts.ReportBound(s.run, a)
	}
	return artefact
}

// Chance bounds the chance of an instance's failure, adding to the doubts. It gives zero values if that is not known.
func (s *System) Chance(a *analysis.Analysis, top Node, doubts *Doubts) (low, high prob.P) {
	doubts.low, doubts.coupled, doubts.large = nil, nil, false // those were of another instance's tree
	s.survey(a, top, doubts)
	low, high = tree.Chance(s.run, a.Pos, top)
	if !high.Known() {
		return low, high
	}
	if low != high {
		doubts.Reason |= analysis.SolverLimit
	}
	return s.widen(a, top, &doubts.spread, low, high)
}
