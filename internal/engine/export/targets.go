package export

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/engine/views"
	"github.com/modellint/modellint/internal/format/csv"
	"github.com/modellint/modellint/internal/format/mef"
	"github.com/modellint/modellint/internal/format/prism"
	"github.com/modellint/modellint/internal/format/xmi/xmiwrite"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/guarded"
)

// targets is what `modellint export --to` can write, by name.
var targets = []target{
	guardedTarget("csl", prism.WriteProperties),
	{name: "csv", accepts: func(o analysis.Offer) bool { return o.Worksheet != nil }, write: writeWorksheet},
	pictureTarget("dot", diagram.Drawing.WriteDOT, ""),
	{
		name: "mef", accepts: func(o analysis.Offer) bool { return analysis.ProblemOf[faulttree.Source](o) != nil },
		write: writeOpenPSA, holds: "static fault trees, with no order of events, no repair and no states",
	},
	// Mermaid has real sequence diagrams and no gates.
	pictureTarget("mermaid", diagram.Drawing.WriteMermaid, sequenceView),
	guardedTarget("prism", prism.WriteModel),
	pictureTarget("svg", diagram.Drawing.WriteSVG, ""),
	{name: "xmi", accepts: func(o analysis.Offer) bool { return o.Sequence != nil }, write: writeInteraction},
}

const sequenceView = "sequence"

func writeWorksheet(ctx context.Context, w io.Writer, request Request) error {
	rows, shortfall, err := request.Analysis.Offer().Worksheet(ctx)
	if err != nil {
		return err
	}
	return csv.Write(w, shortfall, rows)
}

func writeOpenPSA(_ context.Context, w io.Writer, request Request) error {
	a := request.Analysis
	top := analysis.ProblemOf[faulttree.Source](a.Offer())()
	switch {
	case top == nil:
		return errors.New("it has no fault tree; `modellint check` says why")
	case a.Incomplete:
		return errors.New("its tree lacks something that could not be translated, and the file would not show that; " +
			"`modellint check` names it")
	}
	problem, err := faulttree.Compile(top, nil)
	if err != nil {
		return err
	}
	return mef.Write(w, a.Name, top, problem.Draws())
}

func writeInteraction(_ context.Context, w io.Writer, request Request) error {
	if request.View != "" && request.View != sequenceView {
		return fmt.Errorf("it has no view %q; choose %q", request.View, sequenceView)
	}
	return xmiwrite.Interaction(w, request.Analysis.Offer().Sequence())
}

func guardedTarget(name string, write func(io.Writer, *guarded.Program, []guarded.Property) error) target {
	return target{
		name:    name,
		accepts: func(o analysis.Offer) bool { return analysis.ProblemOf[guarded.Source](o) != nil },
		write: func(_ context.Context, w io.Writer, request Request) error {
			program, properties := analysis.ProblemOf[guarded.Source](request.Analysis.Offer())()
			return write(w, program, properties)
		},
	}
}

// pictureTarget writes the view that is asked for, or else the preferred one, or else the first.
func pictureTarget(name string, write func(diagram.Drawing, io.Writer) error, preferred string) target {
	return target{
		name:    name,
		accepts: func(o analysis.Offer) bool { return len(o.Views) > 0 },
		write: func(ctx context.Context, w io.Writer, request Request) error {
			view, err := views.Find(request.Analysis, cmp.Or(request.View, preferred))
			if err != nil {
				view, err = views.Find(request.Analysis, request.View)
			}
			if err != nil {
				return err
			}
			drawing, err := views.Draw(ctx, request.ID, request.Analysis, view)
			if err != nil {
				return err
			}
			return write(drawing, w)
		},
	}
}
