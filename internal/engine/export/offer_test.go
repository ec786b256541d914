package export_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/diagram/unfolded"
	"github.com/modellint/modellint/internal/engine/export"
	"github.com/modellint/modellint/internal/engine/views"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/prob"
)

// loneEvent is the artefact of a method that nothing but this file knows.
type loneEvent struct {
	analysis.Artefact
	name string
}

func (l loneEvent) Offer(*analysis.Analysis) analysis.Offer {
	draw := func(context.Context) (*unfolded.Graph, error) {
		g := &unfolded.Graph{Room: 1}
		g.Add(l.name, diagram.Node{Name: l.name})
		return g, nil
	}
	top := func() faulttree.Node { return &faulttree.Event{Name: l.name, Chance: prob.P{Yes: 0.25, No: 0.75}} }
	return analysis.Offer{Views: []analysis.View{{Name: "lone", Graph: draw}}, Problems: []analysis.Problem{top}}
}

func TestANewMethodIsDrawnExportedAndComparedByWhatItOffers(t *testing.T) {
	before, after := analysis.New("novel", "top", source.Pos{}), analysis.New("novel", "top", source.Pos{})
	before.Artefact, after.Artefact = loneEvent{name: "Pump"}, loneEvent{name: "Valve"}
	formats := export.Names(after)
	if !slices.Equal(formats, []string{"dot", "mef", "mermaid", "svg"}) {
		t.Errorf("it can be written as %v", formats)
	}
	for _, format := range formats {
		var out strings.Builder
		err := export.Write(t.Context(), &out, format, export.Request{Analysis: after})
		if err != nil || !strings.Contains(out.String(), "Valve") {
			t.Errorf("%s: got %v and %s", format, err, &out)
		}
	}
	d := views.Compare(t.Context(), before, after)
	if d == nil || len(d.Nodes) != 2 || d.Nodes[0].Mark != diagram.Added || d.Nodes[1].Mark != diagram.Removed {
		t.Errorf("the difference is %+v", d)
	}
}
