package export

import (
	"context"
	"fmt"
	"io"

	"github.com/modellint/modellint/internal/diagram/sequence"
	"github.com/modellint/modellint/internal/format/xmi/xmiwrite"
	"github.com/modellint/modellint/internal/model/analysis"
)

const sequenceView = "sequence"

// sequenceAsXMI writes a hazard's causes as a UML interaction.
var sequenceAsXMI = Target{
	Name: "xmi",
	Accepts: func(a *analysis.Analysis) bool {
		_, ok := a.Artefact.(sequence.Source)
		return ok
	},
	Write: func(_ context.Context, w io.Writer, request Request) error {
		if request.View != "" && request.View != sequenceView {
			return fmt.Errorf("it has no view %q; choose %q", request.View, sequenceView)
		}
		return xmiwrite.Interaction(w, request.Analysis.Artefact.(sequence.Source).Sequence())
	},
}
