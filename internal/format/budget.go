package format

import (
	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
)

// Budget is what is left of one limit. All the files of a model draw on the same one, or a limit
// could be passed by dividing a file.
type Budget struct {
	session  *Session
	limit    *limit.Limit
	left     int
	passedAt source.Pos
}

// Budget returns the model's budget for a limit.
func (s *Session) Budget(l *limit.Limit) *Budget {
	if s.budgets == nil {
		s.budgets = map[*limit.Limit]*Budget{}
	}
	if s.budgets[l] == nil {
		s.budgets[l] = &Budget{session: s, limit: l, left: s.Limits.Of(l)}
	}
	return s.budgets[l]
}

// Spend reports whether there was room for an amount. If not, that is an error, at the place where
// the limit was first passed. There is no room once the context has ended.
func (b *Budget) Spend(amount int, pos source.Pos) bool {
	if b.session.Cancelled() {
		b.left = -1
		return false
	}
	b.left -= amount
	if b.left < 0 {
		b.passedAt = b.passedAt.Or(pos)
		b.session.Refuse(b.limit, b.passedAt)
	}
	return b.left >= 0
}

// Left is what can still be spent. It is negative once the limit is passed.
func (b *Budget) Left() int { return b.left }

// Refuse reports that a limit is passed at a place.
func (s *Session) Refuse(l *limit.Limit, pos source.Pos) {
	s.Findings.Add(rule.LimitExceeded, pos, "the input is past %s", s.Limits.Describe(l))
	s.refused = true
}

// Refused reports whether reading was cut short, by Refuse or by the end of the context.
func (s *Session) Refused() bool { return s.refused || s.Cancelled() }

// Cancelled reports whether the context has ended. Nothing that was read is then used.
func (s *Session) Cancelled() bool { return s.Context != nil && s.Context.Err() != nil }
