package static

import (
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/transform/failure"
	"github.com/modellint/modellint/transform/tree"
)

// Doubts are what keeps a tree's probability from being known, or from being exact.
type Doubts struct {
	Gaps       []rule.Finding // they ask for the missing numbers
	HasNumbers bool           // some number was given, so the missing ones are worth naming one by one
	Spread
}

// stepsPerNode also pays for compiling and recording the tree, which many analyses may each repeat.
const stepsPerNode = 16

// survey adds the doubts about the instances in a tree, and notes in a what the tree rests on.
func (f *Forest) survey(a *analysis.Analysis, top Node, doubts *Doubts) {
	seen, surveyed := map[Node]bool{top: true}, map[*failure.Data]bool{}
	for pending := []Node{top}; len(pending) > 0; {
		node := pending[0]
		pending = pending[1:]
		f.run.Spend(a.Pos, stepsPerNode)
		if gate, ok := node.(*faulttree.Gate); ok {
			f.run.Spend(a.Pos, len(gate.Inputs))
			doubts.negated = doubts.negated || gate.Op == faulttree.Not
			for _, input := range gate.Inputs {
				if !seen[input] {
					seen[input], pending = true, append(pending, input)
				}
			}
		}
		from := f.origins[node]
		if from == nil {
			continue
		}
		f.noteOrigin(a, from, doubts)
		if from.data == nil {
			continue
		}
		f.noteEvent(&doubts.Spread, node.(*faulttree.Event), from)
		qualifySplit(a, from)
		if !surveyed[from.data] || from.mode != anyMode {
			doubts.noteData(a, from, surveyed[from.data])
			surveyed[from.data] = true
		}
	}
}

func (f *Forest) noteOrigin(a *analysis.Analysis, from *origin, doubts *Doubts) {
	if from.element != nil {
		a.RestsOn(from.element)
	}
	if from.unshaped != nil {
		a.Incomplete = true
		a.OpenCounts++
		f.run.Findings.Repeat(*from.unshaped)
	}
	if from.gap != nil {
		doubts.Gaps = append(doubts.Gaps, *from.gap)
	}
	if from.source == nil {
		return
	}
	for _, beta := range from.source.Betas {
		if !beta.Known {
			doubts.Gaps = append(doubts.Gaps, rule.Finding{
				Rule: rule.MissingNumber, Pos: beta.Pos, Message: `"common_cause" is blank; give the share`,
			})
		}
	}
}

func (d *Doubts) noteData(a *analysis.Analysis, from *origin, again bool) {
	if !again {
		for _, element := range from.data.Elements {
			a.RestsOn(element)
		}
	}
	nominal, _ := from.boundsIn(from.data)
	switch {
	case nominal.Known():
		d.HasNumbers = true
	case len(from.data.Gaps) == 0:
		d.Gaps = append(d.Gaps, rule.Finding{Rule: rule.MissingNumber, Pos: from.element.Pos, Message: fmt.Sprintf(
			"%q has no failure data; give it a `probability`, `reliability`, `rate` or `mtbf`", from.element.Name)})
	case !again || !slices.Contains(d.Gaps, from.data.Gaps[0]):
		d.Gaps = append(d.Gaps, from.data.Gaps...)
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

// Solve solves a tree that holds lowered conditions, and reports why its probability is missing or only a bound.
func (f *Forest) Solve(a *analysis.Analysis, top Node, doubts Doubts) *tree.Artefact {
	refined := f.refine(a, top, &doubts.Spread)
	if refined == nil {
		return &tree.Artefact{Top: top}
	}
	f.survey(a, refined, &doubts)
	artefact := tree.Solve(f.run, a, refined)
	value, known := a.Metrics[analysis.Probability]
	if !known {
		doubts.ReportGaps(f.run, a)
		return artefact
	}
	bounds := f.widen(a, refined, &doubts.Spread, interval{prob.Of(value.Low), prob.Of(value.High)})
	low, high := bounds.low.Yes, bounds.high.Yes
	if low != value.Low || high != value.High {
		a.Metrics[analysis.Probability] = analysis.Between(low, high, high).Because(value.Reason | doubts.Reason)
		doubts.ReportBound(f.run, a)
	}
	return artefact
}

// Chance bounds the probability of a lowered condition, adding to the doubts. It gives zero values if that is not known.
func (f *Forest) Chance(a *analysis.Analysis, top Node, doubts *Doubts) (low, high prob.P) {
	_, low, high = f.Weigh(a, top, doubts)
	return low, high
}

// Weigh is Chance that also returns the tree as it was solved, or nil if an error has been reported.
func (f *Forest) Weigh(a *analysis.Analysis, top Node, doubts *Doubts) (solved Node, low, high prob.P) {
	doubts.forgetTree()
	solved = f.refine(a, top, &doubts.Spread)
	if solved == nil {
		return nil, prob.P{}, prob.P{}
	}
	f.survey(a, solved, doubts)
	low, high = tree.Chance(f.run, a.Pos, solved)
	if !high.Known() {
		return solved, low, high
	}
	if low != high {
		doubts.Reason |= analysis.SolverLimit
	}
	bounds := f.widen(a, solved, &doubts.Spread, interval{low, high})
	return solved, bounds.low, bounds.high
}
