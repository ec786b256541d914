package export

import (
	"context"
	"fmt"
	"io"

	"github.com/modellint/modellint/internal/analysis"
	"github.com/modellint/modellint/internal/diagram/sequence"
	"github.com/modellint/modellint/internal/format/xmi/xmiwrite"
)

const sequenceView = "sequence"

var (
	sequenceAsMermaid = sequenceTarget("mermaid", func(w io.Writer, d *sequence.Diagram) error { return d.WriteMermaid(w) })
	sequenceAsXMI     = sequenceTarget("xmi", xmiwrite.Interaction)
)

func sequenceTarget(name string, write func(io.Writer, *sequence.Diagram) error) Target {
	return Target{
		Name: name,
		Accepts: func(a *analysis.Analysis) bool {
			_, ok := a.Artefact.(sequence.Source)
			return ok
		},
		Write: func(_ context.Context, w io.Writer, request Request) error {
			if request.View != "" && request.View != sequenceView {
				return fmt.Errorf("it has no view %q; choose %q", request.View, sequenceView)
			}
			return write(w, request.Analysis.Artefact.(sequence.Source).Sequence())
		},
	}
}
