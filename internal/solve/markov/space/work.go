package space

import (
	"github.com/modellint/modellint/internal/diag/budget"
	"github.com/modellint/modellint/internal/diag/limit"
)

// Work is counted in operators. The limit on states bounds that of ordinary states, so only what a
// state takes beyond ordinaryWork counts towards the limit on work.
const ordinaryWork = 250

// moveWork is what making and merging a move takes, beside its expressions.
const moveWork = 8

func mostWork(limits limit.Values) int { return budget.Millions(limits.Of(limit.ExpressionWork)) }

// mostWords is how many words the states of a chain may fill.
func mostWords(limits limit.Values) int { return limits.Of(limit.ChainBytes) / 8 }

// spend counts work on the current state, and reports whether it may be done.
func (s *stepper) spend(work int) bool {
	s.work += work
	return s.work <= s.allowed
}

// work is what trying an update takes.
func (u *update) work(words int) int {
	work := moveWork + words + u.weight.Size()
	for _, a := range u.assignments {
		work += a.value.Size()
	}
	return work
}

// afford returns a *LimitError if so much work in each state is past the limit.
func (s *Space) afford(work int) error {
	if work-ordinaryWork > mostWork(s.machine.limits)/max(1, s.table.count) {
		return &LimitError{Limit: limit.ExpressionWork, States: s.table.count, Transitions: s.Chain.Transitions()}
	}
	return nil
}
