package lint

import (
	"context"
	"slices"

	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/engine/views"
	"github.com/modellint/modellint/internal/engine/whatif"
	"github.com/modellint/modellint/internal/model/analysis"
)

// sketchedAnalyses is for how many of one model's analyses a sketch is tried.
const sketchedAnalyses = 4

// Sketch is the small part of an analysis's picture that a change touched.
type Sketch struct {
	Nodes      []SketchNode `json:"nodes"`
	Edges      []SketchEdge `json:"edges"`
	Undirected bool         `json:"undirected,omitempty"` // the edges lead from a gate or group to its inputs
	Omitted    int          `json:"omitted,omitempty"`    // how many more nodes were touched
}

// SketchNode is an event, a gate, a state or a component.
type SketchNode struct {
	Name   string     `json:"name"`
	Notes  []string   `json:"notes,omitempty"`  // such as "AND → OR"
	Change ChangeKind `json:"change,omitempty"` // empty for one that is only shown as context
}

// SketchEdge joins two nodes, by their indices.
type SketchEdge struct {
	From   int        `json:"from"`
	To     int        `json:"to"`
	Notes  []string   `json:"notes,omitempty"`
	Change ChangeKind `json:"change,omitempty"`
}

// sketchChanges draws what moved, first in the analyses that fail a gate.
func (c comparison) sketchChanges(ctx context.Context, p *part) {
	urgency := map[string]int{}
	for _, change := range p.changes {
		if change.Kind == Moved && !change.onlyRenames() {
			urgency[change.Analysis] = 2
			if analysis.MethodOf(change.Analysis) == analysis.Failure { // it only repeats its component's numbers
				urgency[change.Analysis] = 1
			}
		}
	}
	for _, verdict := range p.gates {
		if level := urgency[verdict.Analysis]; !verdict.Passed && level > 0 && level <= 2 {
			urgency[verdict.Analysis] += 2
		}
	}
	var moved []int // p.analyses are in the order of c.current.Analyses
	for i, a := range p.analyses {
		if urgency[a.ID] > 0 {
			moved = append(moved, i)
		}
	}
	slices.SortStableFunc(moved, func(a, b int) int { return urgency[p.analyses[b].ID] - urgency[p.analyses[a].ID] })
	for _, i := range moved[:min(len(moved), sketchedAnalyses)] {
		after := c.current.Analyses[i]
		if before := slices.IndexFunc(c.old.Analyses, func(a *analysis.Analysis) bool { return a.Key() == after.Key() }); before >= 0 {
			whatif.Aside(func() { p.analyses[i].Sketch = publishSketch(views.Compare(ctx, c.old.Analyses[before], after)) })
		}
	}
}

func publishSketch(d *views.Difference) *Sketch {
	if d == nil {
		return nil
	}
	kinds := map[diagram.Mark]ChangeKind{diagram.Added: Added, diagram.Removed: Removed, diagram.Changed: Moved}
	s := &Sketch{Edges: []SketchEdge{}, Omitted: d.Omitted}
	for _, node := range d.Nodes {
		s.Nodes = append(s.Nodes, SketchNode{Name: node.Name, Notes: node.Details, Change: kinds[node.Mark]})
	}
	for _, edge := range d.Edges {
		s.Undirected = edge.Undirected
		s.Edges = append(s.Edges, SketchEdge{
			From: slices.Index(d.Nodes, edge.From), To: slices.Index(d.Nodes, edge.To), Notes: edge.Lines, Change: kinds[edge.Mark],
		})
	}
	return s
}

// onlyRenames reports whether a change is no more than new names, which a sketch would draw as gained and lost.
func (c Change) onlyRenames() bool {
	return len(c.Renamed) > 0 && len(c.Added)+len(c.Removed) == 0 && *c.Before == *c.After
}
