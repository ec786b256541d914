package export

import (
	"context"
	"io"

	"github.com/modellint/modellint/internal/format/csv"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/fmmd"
)

// worksheet writes a group's cases, and then its missing ones ready to fill in.
var worksheet = Target{
	Name: "csv",
	Accepts: func(a *analysis.Analysis) bool {
		_, ok := a.Artefact.(*fmmd.Table)
		return ok
	},
	Write: func(ctx context.Context, w io.Writer, request Request) error {
		rows, shortfall, err := request.Analysis.Artefact.(*fmmd.Table).Worksheet(ctx)
		if err != nil {
			return err
		}
		return csv.Write(w, shortfall, rows)
	},
}
