package drawing

import (
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/limit"
	"github.com/modellint/modellint/internal/rule"
)

// Fits checks that no node has more flows than the limit allows, as joins cost the square of their number.
func (f *Flow) Fits(session *format.Session) bool {
	for _, node := range f.nodes {
		if max(len(node.in), len(node.out)) > session.Limits.Of(limit.Branches) {
			session.Findings.Add(rule.LimitExceeded, node.Pos, "this step is past %s", session.Limits.Describe(limit.Branches))
			return false
		}
	}
	return true
}
