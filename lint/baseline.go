package lint

import (
	"cmp"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/model/snapshot"
	"github.com/modellint/modellint/internal/project/baseline"
)

// checkBaseline reports whether the tree's own baseline of a model is current, and returns it both as it
// is and as this release would have written it. outcome is nil if there is no such model, and c if there is no base.
func (r *run) checkBaseline(name string, outcome *engine.Outcome, c *comparison, findings *rule.Findings) (committed, upgraded *snapshot.Snapshot) {
	const remedy = "run `modellint update` and commit the result"
	path, exists := r.head.baselines[name]
	comparable := outcome != nil && len(r.head.Obstacles(outcome.Findings)) == 0
	if !exists {
		if comparable && r.keepsBaselines() {
			findings.Add(rule.StaleBaseline, source.Pos{File: outcome.Source.Path, Line: 1}, "the model %q has no baseline yet; %s", name, remedy)
		}
		return nil, nil
	}
	committed, damage := baseline.Read(r.head.FS, path, r.head.Limits)
	switch {
	case damage != nil:
		findings.Add(rule.UnreadableBaseline, damage.Pos, "%s", damage.Message)
	case outcome == nil && r.someNameIsUnknown():
		return nil, nil
	case outcome == nil:
		findings.Add(rule.StaleBaseline, source.Pos{File: path, Line: 1}, "there is no model %q any more, but its baseline remains; %s", name, remedy)
	case comparable:
		fresh := snapshot.Of(name, outcome.Analyses)
		upgraded = committed.Upgraded(fresh)
		if c == nil && !isNative(outcome.Source) {
			upgraded = upgraded.Reread(fresh).Without(shelved(outcome, fresh))
		}
		stale, corrected := c.blame(committed, fresh, upgraded.Differences(fresh))
		if len(corrected) > 0 {
			findings.Add(rule.CorrectedResult, source.Pos{File: path, Line: 1}, "this release gives other results for %q than the one that "+
				"wrote its baseline, in %s; the change is not the cause; %s", name, phrase.Some(corrected, 3), remedy)
		}
		if len(stale) > 0 {
			findings.Add(rule.StaleBaseline, source.Pos{File: path, Line: 1}, "the baseline of %q is out of date in %s; %s",
				name, phrase.Some(stale, 3), remedy)
		}
	}
	return committed, cmp.Or(upgraded, committed)
}

// keepsBaselines reports whether every model is expected to have one. Deleting them all does not end that.
func (r *run) keepsBaselines() bool {
	return len(r.head.baselines) > 0 || r.base != nil && len(r.base.baselines) > 0 && !r.policy.trusted
}

// someNameIsUnknown reports whether a model could not be read far enough to learn its name.
func (r *run) someNameIsUnknown() bool {
	for name, m := range r.head.models {
		if _, hasBaseline := r.head.baselines[name]; m.Partial && !hasBaseline {
			return true
		}
	}
	return false
}
