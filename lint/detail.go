package lint

import (
	"context"

	"github.com/modellint/modellint/internal/engine/review"
	"github.com/modellint/modellint/internal/engine/whatif"
)

// detail carries what Options.Detail gathers to the HTML report, out of other programs' reach.
type detail = review.Carrier

func (c comparison) addDetail(ctx context.Context, clock *whatif.Clock, p *part) {
	for i, gathered := range review.Of(ctx, clock, c.current) {
		p.analyses[i].detail = review.Carry(gathered)
	}
}
