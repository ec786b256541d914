// Package tree solves a fault tree and turns the result into an analysis. Every method that makes
// a fault tree ends here.
package tree

import (
	"errors"
	"fmt"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/prob"
)

// Solve fills in the analysis's metrics, cut sets, single points and artefact, and returns the
// artefact. It reports limits and inexactness. Missing numbers are for the caller to report: the
// probability is left out if it depends on one.
func Solve(run *analysis.Run, a *analysis.Analysis, top faulttree.Node) *Artefact {
	artefact := &Artefact{Top: top, limits: run.Limits}
	a.Artefact = artefact
	solution := solve(run, a.Pos, top)
	if solution == nil {
		return artefact
	}
	if solution.High.Known() {
		a.Metrics[analysis.Probability] = analysis.Between(solution.Low.Yes, solution.High.Yes, solution.High.Yes).Because(analysis.SolverLimit)
	}
	sets, err := solution.CutSets()
	if passed, ok := errors.AsType[*faulttree.LimitError](err); ok {
		run.Findings.Add(rule.Inexact, a.Pos, "the cut sets and single points are left out, because finding them is past %s", run.Limits.Describe(passed.Limit))
	}
	if err != nil {
		return artefact
	}
	a.SinglePoints = sets.SinglePoints()
	a.Metrics[analysis.SinglePoints] = analysis.Count(len(a.SinglePoints))
	if sets.Partial == nil {
		a.Metrics[analysis.CutSets] = analysis.BigCount(sets.Count())
	} else {
		run.Findings.Add(rule.Inexact, a.Pos, "the cut sets are not counted, and listed only from the %s, because finding all is past %s",
			describePartial(sets), run.Limits.Describe(sets.Partial.Limit))
	}
	for _, set := range sets.Likeliest(analysis.ListedCutSets) {
		listed := analysis.CutSet{Events: set.Names(), Quantified: set.Quantified}
		if set.Quantified {
			listed.Probability = set.Probability
		}
		a.CutSets = append(a.CutSets, listed)
	}
	return artefact
}

// Chance returns bounds on the chance of the top event alone. They are equal when it is exact, and
// zero values when it is not known. Limits and inexactness are reported at pos.
func Chance(run *analysis.Run, pos source.Pos, top faulttree.Node) (low, high prob.P) {
	if event, ok := top.(*faulttree.Event); ok {
		return event.Chance, event.Chance
	}
	if solution := solve(run, pos, top); solution != nil {
		return solution.Low, solution.High
	}
	return prob.P{}, prob.P{}
}

// solve returns nil if the tree is too large or the run is cancelled, which is the engine's to report.
func solve(run *analysis.Run, pos source.Pos, top faulttree.Node) *faulttree.Solution {
	problem, err := faulttree.Compile(top, run.Limits)
	if passed, ok := errors.AsType[*faulttree.LimitError](err); ok {
		run.Findings.Add(rule.LimitExceeded, pos, "the fault tree is past %s", run.Limits.Describe(passed.Limit))
		return nil
	}
	problem.Progress = func(steps int) { run.Progress(fmt.Sprintf("solving a fault tree, %d million steps", steps/1e6)) }
	solution, err := analysis.Lent[faulttree.Cache](run).Solve(run.Context, problem)
	if err != nil {
		return nil
	}
	if solution.Low.Yes != solution.High.Yes {
		run.Findings.Add(rule.Inexact, pos, "the probability is only known to lie from %s to %s, because solving the fault tree exactly is past %s",
			analysis.Figure(solution.Low.Yes), analysis.Figure(solution.High.Yes), run.Limits.Describe(solution.Limited.Limit))
	}
	return solution
}

func describePartial(sets *faulttree.CutSets) string {
	return fmt.Sprintf("%s that were found, which include all with at most %s", sets.Count(), phrase.Count(sets.Faults, "fault"))
}
