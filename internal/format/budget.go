package format

import (
	"github.com/modellint/modellint/internal/diag/budget"
	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
)

// Budget is the meter of one limit, which reports where it is passed. All the files of a model draw
// on the same one, or a limit could be passed by dividing a file.
type Budget struct {
	*budget.Meter
	session  *Session
	limit    *limit.Limit
	passedAt source.Pos
}

// Budget returns the model's budget for a limit.
func (s *Session) Budget(l *limit.Limit) *Budget {
	if s.budgets == nil {
		s.budgets = map[*limit.Limit]*Budget{}
	}
	if s.budgets[l] == nil {
		s.budgets[l] = &Budget{Meter: budget.New(s.Context, s.Limits.Of(l)), session: s, limit: l}
	}
	return s.budgets[l]
}

// Spend reports whether there was room for an amount. If not, that is an error, at the place where
// the limit was first passed. Soon after the context ends there is no room either.
func (b *Budget) Spend(amount int, pos source.Pos) bool {
	if b.Meter.Spend(amount) {
		return true
	}
	if !b.session.Cancelled() {
		b.passedAt = b.passedAt.Or(pos)
		b.session.Refuse(b.limit, b.passedAt)
	}
	return false
}

// Draw is Spend for work within Session.Exit, which it takes if there is no room. The place is
// looked up only then.
func (b *Budget) Draw(amount int, at func() source.Pos) {
	if !b.Meter.Spend(amount) {
		b.Spend(0, at())
		b.session.Exit.Take()
	}
}

// Refuse reports that a limit is passed at a place.
func (s *Session) Refuse(l *limit.Limit, pos source.Pos) {
	s.Findings.Add(rule.LimitExceeded, pos, "the input is past %s", s.Limits.Describe(l))
	s.refused = true
}

// Refused reports whether reading was cut short, by Refuse or by the end of the context.
func (s *Session) Refused() bool { return s.refused || s.Cancelled() }

// Cancelled reports whether the context has ended. Nothing that was read is then used.
func (s *Session) Cancelled() bool { return s.Context != nil && s.Context.Err() != nil }
