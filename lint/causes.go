package lint

import (
	"context"
	"math"
	"strings"

	"github.com/modellint/modellint/internal/engine/modeldiff"
	"github.com/modellint/modellint/internal/engine/whatif"
	"github.com/modellint/modellint/internal/model/analysis"
)

// How much of an explanation a result holds.
const (
	mostCauses = 25
	mostEdits  = 10 // of one cause
)

// explainChanges names the edits behind a model's changes. Under overrides it does not, since
// those are then among the causes and are no edits.
func (r *run) explainChanges(ctx context.Context, c comparison, p *part) {
	if len(p.changes) == 0 || r.overrides.Any() {
		return
	}
	var moved []whatif.Figure
	var methods []analysis.Method
	for _, change := range p.changes {
		moved = append(moved, whatif.Figure{Key: strings.TrimPrefix(change.Analysis, c.name+"/"), Metric: analysis.Metric(change.Metric)})
		methods = append(methods, analysis.MethodOf(change.Analysis))
	}
	lab := whatif.NewLab(ctx, r.clock, c.current, methods...)
	finished := whatif.Aside(func() {
		edits := modeldiff.Compare(c.old.Source, c.current.Source)
		if edits == nil {
			return
		}
		for _, e := range edits.Edits {
			p.edited = append(p.edited, e.Pos)
		}
		for i, blame := range lab.Causes(edits, c.before, c.after, moved) {
			change := &p.changes[i]
			change.Interact, change.CutShort = blame.Interact, len(blame.Causes) > mostCauses
			for _, cause := range blame.Causes[:min(len(blame.Causes), mostCauses)] {
				change.Causes = append(change.Causes, publishCause(cause))
			}
		}
	})
	for i := range p.changes {
		p.changes[i].CutShort = p.changes[i].CutShort || lab.CutShort || !finished
	}
}

func publishCause(cause whatif.Cause) Cause {
	published := Cause{Without: optional(cause.Without)}
	if !math.IsNaN(cause.Share) {
		published.Share = &cause.Share
	}
	bare := func(value string) string { return strings.Trim(value, "`") }
	for _, e := range cause.Edits[:min(len(cause.Edits), mostEdits)] {
		published.Edits = append(published.Edits, Edit{
			Kind: string(e.Kind), Summary: e.String(), Before: bare(e.Before), After: bare(e.After), Location: locate(e.Pos),
		})
	}
	return published
}
