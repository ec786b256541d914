package structure

import (
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/transform/internal/static"
	"github.com/modellint/modellint/transform/tree"
)

// Doubts are what keeps a tree's probability from being known, or from being exact.
type Doubts struct {
	// Gaps ask for the missing numbers.
	Gaps []rule.Finding

	// HasNumbers says that some number was given, so the missing ones are worth naming one by one.
	HasNumbers bool

	spread
}

type spread = static.Spread

// Overstate notes that a node may occur less often than the tree says, or never, and why.
func (d *Doubts) Overstate(node Node, reason string) {
	d.spread.Overstate(node, analysis.Allocation, reason)
}

// ReportBound says why an analysis is not exact.
func (d *Doubts) ReportBound(run *analysis.Run, a *analysis.Analysis) { d.spread.ReportBound(run, a) }

func (d *Doubts) unwrap() static.Doubts {
	return static.Doubts{Gaps: d.Gaps, HasNumbers: d.HasNumbers, Spread: d.spread}
}

// ReportGaps says why an analysis has no probability. A sketch with no numbers gets one finding, not one for each element.
func (d *Doubts) ReportGaps(run *analysis.Run, a *analysis.Analysis) {
	doubts := d.unwrap()
	doubts.ReportGaps(run, a)
}

// Solve solves a tree that holds instances of the system, and reports why its probability is missing or only a bound.
func (s *System) Solve(a *analysis.Analysis, top Node, doubts Doubts) *tree.Artefact {
	return s.forest.Solve(a, top, doubts.unwrap())
}

// Chance bounds the chance of an instance's failure, adding to the doubts. It gives zero values if that is not known.
func (s *System) Chance(a *analysis.Analysis, top Node, doubts *Doubts) (low, high prob.P) {
	gathered := doubts.unwrap()
	low, high = s.forest.Chance(a, top, &gathered)
	*doubts = Doubts{Gaps: gathered.Gaps, HasNumbers: gathered.HasNumbers, spread: gathered.Spread}
	return low, high
}
