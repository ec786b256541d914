package lint

import (
	"context"

	"github.com/modellint/modellint/internal/engine/explain"
	"github.com/modellint/modellint/internal/engine/whatif"
)

// detail carries what Options.Detail gathers to the HTML report, out of other programs' reach.
type detail = explain.Carrier

func (c comparison) addDetail(ctx context.Context, clock *whatif.Clock, p *part) {
	for i, gathered := range explain.Details(ctx, clock, c.current) {
		p.analyses[i].detail = explain.Carry(gathered)
	}
}
