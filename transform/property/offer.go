package property

import (
	"context"

	"github.com/modellint/modellint/internal/diagram/unfolded"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/internal/picture"
)

// Offer implements analysis.Artefact.
func (a *artefact) Offer(*analysis.Analysis) analysis.Offer {
	draw := func(ctx context.Context) (*unfolded.Graph, error) {
		program, properties := a.Guarded()
		return picture.Chain{}.Draw(ctx, program, properties)
	}
	return analysis.Offer{Views: []analysis.View{picture.ChainView(draw)}, Problems: []analysis.Problem{a.Guarded}}
}
