package export

import (
	"context"
	"io"

	"github.com/modellint/modellint/internal/format/prism"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/guarded"
)

// A chain as a PRISM model, and the properties that repeat its figures.
var (
	prismModel      = guardedTarget("prism", prism.WriteModel)
	prismProperties = guardedTarget("csl", prism.WriteProperties)
)

func guardedTarget(name string, write func(io.Writer, *guarded.Program, []guarded.Property) error) Target {
	return Target{
		Name: name,
		Accepts: func(a *analysis.Analysis) bool {
			_, ok := a.Artefact.(guarded.Exportable)
			return ok
		},
		Write: func(_ context.Context, w io.Writer, request Request) error {
			program, properties := request.Analysis.Artefact.(guarded.Exportable).Guarded()
			return write(w, program, properties)
		},
	}
}
