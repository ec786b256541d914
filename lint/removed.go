package lint

import (
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/project/baseline"
)

// reportRemovedCheck fails a change after which no later one could fail, even if it breaks no gate itself.
func (r *run) reportRemovedCheck(findings *rule.Findings) {
	if r.base == nil || r.policy.trusted {
		return
	}
	const remedy = "or if that is meant, accept it with --trust-config, the Action's label or, in pre-commit, SKIP=modellint"
	if inherited := r.policy.inherited; inherited != nil && len(inherited.Gates) > 0 && r.policy.own.Path == "" {
		findings.Add(rule.RemovedCheck, source.Pos{File: inherited.Path}, "without the config no gate would apply to later changes; restore it, %s", remedy)
	}
	if r.whole() && len(r.head.models) == 0 && len(r.base.models) > 0 {
		findings.Add(rule.RemovedCheck, source.Pos{File: baseline.Dir}, "every model is removed, so nothing is checked; restore them, %s", remedy)
	}
}
