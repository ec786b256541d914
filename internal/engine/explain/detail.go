package explain

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/engine/views"
	"github.com/modellint/modellint/internal/engine/whatif"
	"github.com/modellint/modellint/internal/model/analysis"
)

// Detail is one analysis in depth. All its strings are plain text, but for those of type SVG.
type Detail struct {
	Pictures []Picture
	Curve    *Curve // nil if the probability does not depend on the mission
	Matrices []analysis.Matrix
	Sections []analysis.Section
	Notes    []string // what is left out, and why
}

// SVG is markup from package diagram, in which all text is escaped.
type SVG string

// Picture is one view of an analysis.
type Picture struct {
	Kind string
	SVG  SVG
}

const failedInside = "Part of this analysis could not be shown, because of an internal error; please report this."

// Details gives that of each of a model's analyses, in their order. The clock bounds the search for sensitivities.
func Details(ctx context.Context, clock *whatif.Clock, outcome *engine.Outcome) []*Detail {
	limits := outcome.Options.Limits
	details := map[*analysis.Analysis]*Detail{}
	// A model has a failure analysis for each component, so those give way first.
	minor := map[analysis.Method]int{analysis.Failure: 1}
	ranked := slices.SortedStableFunc(slices.Values(outcome.Analyses), func(a, b *analysis.Analysis) int { return minor[a.Method] - minor[b.Method] })
	ranked = ranked[:min(len(ranked), limits.Of(limit.DetailedAnalyses))]
	var curves map[string]*samples
	whatif.Aside(func() { curves = sample(ctx, outcome, ranked) })
	inputs := slices.Repeat([]analysis.Section{{Title: "Inputs", Text: failedInside}}, len(ranked))
	whatif.Aside(func() { inputs = inputSections(ctx, clock, outcome, ranked...) })
	for i, a := range ranked {
		d := &Detail{}
		details[a] = d
		if ctx.Err() == nil && !whatif.Aside(func() { d.fill(ctx, outcome, a, curves[a.Key()], inputs[i]) }) {
			d.Notes = append(d.Notes, failedInside)
		}
	}
	list := make([]*Detail, len(outcome.Analyses))
	for i, a := range outcome.Analyses {
		list[i] = details[a]
		if list[i] == nil {
			list[i] = &Detail{Notes: []string{"Its pictures and tables are left out, past " + limits.Describe(limit.DetailedAnalyses) + "."}}
		}
	}
	return list
}

func (d *Detail) fill(ctx context.Context, outcome *engine.Outcome, a *analysis.Analysis, curve *samples, inputs analysis.Section) {
	offer := a.Offer()
	for _, view := range offer.Views {
		if drawing, err := views.Draw(ctx, outcome.ID(a), a, view); err != nil {
			d.Notes = append(d.Notes, view.Kind+" left out: "+err.Error()+".")
		} else {
			d.Pictures = append(d.Pictures, Picture{view.Kind, Render(drawing.WriteSVG)})
		}
	}
	if curve != nil {
		d.addCurve(curve)
	}
	if offer.Matrices != nil {
		matrices, notes := offer.Matrices()
		d.Matrices, d.Notes = matrices, append(d.Notes, notes...)
	}
	var err error
	d.Sections, err = tables(ctx, outcome, a, inputs)
	if err != nil {
		d.Notes = append(d.Notes, "Some tables are left out: "+err.Error()+".")
	}
}

// Render returns what a drawing's WriteSVG writes.
func Render(write func(io.Writer) error) SVG {
	var out strings.Builder
	_ = write(&out) // only the writer can fail
	return SVG(out.String())
}
