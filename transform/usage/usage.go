// Package usage turns use cases into component transition graphs, and those into Markov chains.
//
// The method is from Liu, Ma, He and Shao, "Approach to Transforming UML Model to Reliability
// Analysis Model" (Journal of Software 21(2), 2010), on Cheung's user-oriented reliability model.
package usage

import (
	"fmt"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/transform/flow"
	"github.com/modellint/modellint/transform/structure"
)

// scenario is one use case on its way to a figure.
type scenario struct {
	*analysis.Analysis
	weight  prob.P // the zero value if it is not known
	graph   *Graph // nil if it cannot be made
	failure Interval
	reason  analysis.Reason // for which that is not exact
}

// Analyze gives the reliability of each use case, and of the system.
func Analyze(run *analysis.Run) []*analysis.Analysis {
	flows := flowsOf(run)
	weights := weightsOf(run)
	useCases := run.Model.UseCases.Sorted()
	if len(useCases) == 0 {
		return nil
	}
	var analyses []*analysis.Analysis
	var scenarios []*scenario
	for _, useCase := range useCases {
		s := analyzeUseCase(run, useCase, flows[useCase], weights[useCase.Name])
		scenarios, analyses = append(scenarios, s), append(analyses, s.Analysis)
	}
	return append(analyses, analyzeSystem(run, scenarios))
}

func analyzeUseCase(run *analysis.Run, useCase *model.UseCase, g *flow.Graph, weight prob.P) *scenario {
	s := &scenario{Analysis: analysis.New(analysis.UseCase, useCase.Name, useCase.Pos), weight: weight}
	s.RestsOn(&useCase.Element)
	if weight.Known() {
		s.Metrics[analysis.Weight] = analysis.Exactly(weight.Yes)
	}
	if g == nil || !g.Nests() {
		return s
	}
	s.RestsOn(g.Element)
	g.Spend(flow.VisitSteps * len(g.Nodes))
	doubts := &structure.Doubts{Gaps: g.Gaps[:len(g.Gaps):len(g.Gaps)], HasNumbers: g.HasNumbers}
	performers := map[string]Interval{}
	for _, node := range g.Nodes {
		if _, done := performers[node.Performer.Name]; node.Performer.Failure != nil && !done {
			low, high := structure.Of(run).Chance(s.Analysis, node.Performer.Failure, doubts)
			performers[node.Performer.Name] = Interval{low, high}
		}
	}
	if len(doubts.Gaps) > 0 {
		doubts.ReportGaps(run, s.Analysis)
	}
	s.graph = graphOf(run, g, performers, (*builder).byComponent)
	if s.graph == nil {
		return s
	}
	s.Artefact = &Artefact{Graph: s.graph}
	if len(s.graph.Nodes) == 1 {
		nothingFails := analysis.Caveat{Text: "no step of the use case can fail; name the components that take part in it"}
		s.Qualify(analysis.Reliability, nothingFails)
		s.Qualify(analysis.Probability, nothingFails)
	}
	s.failure = s.graph.failure(g.Spend)
	if s.failure.Low != s.failure.High {
		doubts.ReportBound(run, s.Analysis)
	}
	if s.failure.Known() {
		s.compareWith(run, graphOf(run, g, performers, (*builder).byStep), g.Spend)
	}
	s.reason = doubts.Reason
	s.failure.record(s.Analysis, s.reason, analysis.Reliability, analysis.Probability)
	return s
}

func analyzeSystem(run *analysis.Run, scenarios []*scenario) *analysis.Analysis {
	a := analysis.New(analysis.Usage, "system", run.Model.UseCases.All()[0].Pos)
	var mean Interval
	var reason analysis.Reason
	known := true
	artefact := &Artefact{}
	for _, s := range scenarios {
		a.Incomplete = a.Incomplete || s.Incomplete
		if s.graph == nil || !s.weight.Known() {
			return a
		}
		known = known && s.failure.Known()
		reason |= s.reason
		for metric, caveat := range s.Caveats {
			a.Qualify(metric, analysis.Caveat{Text: fmt.Sprintf("in %q, %s", s.Name, caveat.Text)})
		}
		mean = mean.plus(s.weight.Yes, s.failure)
		artefact.UseCases = append(artefact.UseCases, Share{Name: s.Name, Weight: s.weight.Yes, Failure: s.failure.High, graph: s.graph})
	}
	spend := func(steps int) { run.Spend(a.Pos, steps) }
	artefact.Graph = merge(scenarios, spend)
	a.Artefact = artefact
	a.Metrics[analysis.States] = analysis.Count(artefact.Graph.states())
	a.Metrics[analysis.Transitions] = analysis.Count(len(artefact.Graph.Transitions()))
	if known {
		mean.record(a, reason, analysis.Reliability, analysis.Probability)
		artefact.Graph.failure(spend).record(a, reason, analysis.MergedReliability, "")
	}
	return a
}

// Interval bounds a chance of failure. Its ends are equal when that is exact, and zero values when it is not known.
type Interval struct{ Low, High prob.P }

// Known reports whether the chance has a value.
func (i Interval) Known() bool { return i.High.Known() }

func (i Interval) plus(weight float64, other Interval) Interval {
	add := func(sum, c prob.P) prob.P {
		return prob.P{Yes: sum.Yes + weight*c.Yes, No: sum.No + weight*c.No}
	}
	return Interval{add(i.Low, other.Low), add(i.High, other.High)}
}

func (i Interval) record(a *analysis.Analysis, reason analysis.Reason, success, failure analysis.Metric) {
	if !i.Known() {
		return
	}
	a.Metrics[success] = analysis.Between(min(1, i.High.No), min(1, i.High.No), min(1, max(i.Low.No, i.High.No))).Because(reason)
	if failure != "" {
		a.Metrics[failure] = analysis.Between(min(1, i.Low.Yes, i.High.Yes), min(1, i.High.Yes), min(1, i.High.Yes)).Because(reason)
	}
}
