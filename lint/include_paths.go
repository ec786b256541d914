package lint

import (
	"context"
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
)

// reportDisplacedFiles names the files that a change of `include_paths` takes out of a model, since
// that swaps its numbers with no edit to any model file. A folder that only adds what was missing is welcome.
func (r *run) reportDisplacedFiles(ctx context.Context, findings *rule.Findings) {
	own, inherited := r.policy.own, r.policy.inherited
	if inherited == nil || slices.Equal(own.IncludeFolders(), inherited.IncludeFolders()) {
		return
	}
	pos := own.PosOf("include_paths").Or(source.Pos{File: inherited.Path})
	for _, name := range slices.Sorted(maps.Keys(r.head.models)) {
		displaced := r.head.Displaced(ctx, r.head.models[name], inherited)
		if len(displaced) > 0 {
			findings.Add(rule.LoosenedCheck, pos, "`include_paths` is changed so that the model %q is no longer read from %s", name, phrase.Some(displaced, 3))
		}
	}
}
