// Package activity turns an activity into its fault propagation chain, and that into a fault tree.
//
// The method is from Dickerson, Roslan and Ji, "A Formal Transformation Method for Automated Fault
// Tree Generation from a UML Activity Model". Allocation and loops, which they leave open, are added.
package activity

import (
	"context"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/flow"
	"github.com/modellint/modellint/transform/structure"
	"github.com/modellint/modellint/transform/tree"
)

// Artefact is an activity's propagation chain and its fault tree.
type Artefact struct {
	*tree.Artefact
	Chain Chain
	loops []string // one sentence for each contracted loop
}

// Analyze gives a tree for each activity.
func Analyze(run *analysis.Run) []*analysis.Analysis {
	var analyses []*analysis.Analysis
	for _, activity := range run.Model.Activities.Sorted() {
		analyses = append(analyses, analyze(run, activity))
	}
	return analyses
}

func analyze(run *analysis.Run, activity *model.Activity) *analysis.Analysis {
	a := analysis.New(analysis.Activity, activity.Name, activity.Pos)
	a.RestsOn(&activity.Element)
	g := flow.OfActivity(run, activity)
	if g == nil {
		return a
	}
	c := &contraction{
		graph: g, loops: g.Loops(), stages: map[*flow.Node]*stage{}, exposures: map[loopAction][]exposure{},
		doubts: structure.Doubts{Gaps: g.Gaps, HasNumbers: g.HasNumbers},
	}
	stages, ok := c.contract()
	if !ok {
		return a
	}
	top := treeOf(g, stages)
	distinguish(c.ownEvents, top)
	solved := structure.Of(run).Solve(a, top, c.doubts)
	a.Artefact = &Artefact{Artefact: solved, Chain: chainOf(g), loops: c.notes}
	return a
}

// Facts gives the chain's links beside the tree.
func (a *Artefact) Facts() []analysis.Fact { return append(a.Artefact.Facts(), a.Chain.facts()...) }

// Explain gives the chain, and then the tree.
func (a *Artefact) Explain(ctx context.Context) ([]analysis.Section, error) {
	sections := []analysis.Section{a.Chain.section()}
	if len(a.loops) > 0 {
		sections = append(sections, analysis.Section{
			Title: "Loops",
			Text: "Each pass draws its guards and its actions' own failures afresh. An action's event in the tree stands for all " +
				"its passes, and the chance of each way out is that among the runs that survive the loop.",
			Lines: a.loops,
		})
	}
	rest, err := a.Artefact.Explain(ctx)
	return append(sections, rest...), err
}
