package export

import (
	"context"
	"io"

	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/engine/views"
	"github.com/modellint/modellint/internal/model/analysis"
)

var (
	pictureAsSVG     = pictureTarget("svg", diagram.Drawing.WriteSVG)
	pictureAsDOT     = pictureTarget("dot", diagram.Drawing.WriteDOT)
	pictureAsMermaid = pictureTarget("mermaid", diagram.Drawing.WriteMermaid)
)

func pictureTarget(name string, write func(diagram.Drawing, io.Writer) error) Target {
	return Target{
		Name:    name,
		Accepts: func(a *analysis.Analysis) bool { return len(views.Views(a)) > 0 },
		Write: func(ctx context.Context, w io.Writer, request Request) error {
			view, err := views.Find(request.Analysis, request.View)
			// Mermaid has real sequence diagrams and no gates, so there the sequence comes first.
			if sequence, absent := views.Find(request.Analysis, "sequence"); name == "mermaid" && request.View == "" && absent == nil {
				view = sequence
			}
			if err != nil {
				return err
			}
			drawing, err := view.Draw(ctx, request.ID)
			if err != nil {
				return err
			}
			return write(drawing, w)
		},
	}
}
