package markov

import (
	"fmt"

	"github.com/modellint/modellint/internal/diag/limit"
)

// meter counts the work spent on one figure. Counting steps, and not seconds, makes the choice of
// method and so the result the same on every machine.
type meter struct {
	opt         Options
	spent, most float64
	nextLook    float64
	stopped     bool
	task        string
}

const lookEvery = 1 << 26

func newMeter(opt Options, task string, states int) *meter {
	return &meter{opt: opt, most: 1e6 * float64(opt.Limits.Of(limit.ChainWork)), task: fmt.Sprintf("%s over %d states", task, states)}
}

// spend counts some steps, and reports whether the work may go on.
func (m *meter) spend(steps int) bool {
	m.spent += float64(steps)
	if m.spent >= m.nextLook {
		if m.nextLook > 0 {
			m.opt.Tell(fmt.Sprintf("%s: %.0f million steps", m.task, m.spent/1e6))
		}
		m.nextLook, m.stopped = m.spent+lookEvery, m.opt.Err() != nil
	}
	return m.left() > 0
}

func (m *meter) left() float64 {
	if m.stopped {
		return 0
	}
	return m.most - m.spent
}

// capped runs some work with no more than so many steps left to it.
func (m *meter) capped(steps float64, work func()) {
	most := m.most
	m.most = min(most, m.spent+steps)
	work()
	m.most = most
}
