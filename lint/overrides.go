package lint

import (
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
)

// reportLostOverrides reports the edits of a model that an override hides, or that cut one off from its target.
func (r *run) reportLostOverrides(s subject, findings *rule.Findings) {
	if r.policy.trusted || s.head == nil || s.base == nil {
		return
	}
	if s.head.Unreliable || s.base.Unreliable || s.head.SameInputs(s.base) {
		return
	}
	rule.Contain(findings, source.Pos{File: s.head.Path, Line: 1}, func() {
		s.head.ReportLostOverrides(s.base.Source, findings)
	})
}
