// Package budget bounds work. It counts steps and not seconds, so that the choice of a method, and
// with it the result, is the same on every machine.
package budget

import (
	"context"
	"errors"
	"math"
)

// ErrSpent says that work went past its limit.
var ErrSpent = errors.New("too many steps")

// betweenLooks is how many steps may pass before the context is asked again.
const betweenLooks = 512

// Meter counts work against a limit, and ends it when a context ends. It is not safe for concurrent use.
type Meter struct {
	ctx         context.Context
	spent, most int
	quietUntil  int   // up to here, Spend need only add
	ended       error // the context's

	tell         func(spent int)
	period, told int
}

// New returns a meter that allows most steps. A nil context never ends.
func New(ctx context.Context, most int) *Meter { return &Meter{ctx: ctx, most: most, quietUntil: -1} }

// Millions converts a limit that counts millions of steps, and leaves room to add to the result.
func Millions(count int) int {
	const million = 1_000_000
	return min(count, math.MaxInt/million/4) * million
}

// Every has progress told each time that the count passes a multiple of period.
func (m *Meter) Every(period int, tell func(spent int)) { m.period, m.tell = period, tell }

// Spend counts some steps, and reports whether the work may go on. With no steps it always asks the
// context, which serves work that needs no limit and may yet take long.
func (m *Meter) Spend(steps int) bool {
	m.spent += steps
	return steps > 0 && m.spent <= m.quietUntil || m.look()
}

func (m *Meter) look() bool {
	if m.tell != nil && m.spent/m.period > m.told {
		m.told = m.spent / m.period
		m.tell(m.spent)
	}
	if m.ctx != nil {
		m.ended = m.ctx.Err()
	}
	if m.Err() != nil {
		m.quietUntil = -1
		return false
	}
	m.quietUntil = m.spent + min(betweenLooks-1, m.most-m.spent)
	return true
}

// Spent returns the steps that were counted.
func (m *Meter) Spent() int { return m.spent }

// Left returns what can still be spent. It is negative once Spend has refused.
func (m *Meter) Left() int {
	if m.ended != nil {
		return -1
	}
	return m.most - m.spent
}

// Cancelled reports whether Spend has met the end of the context.
func (m *Meter) Cancelled() bool { return m.ended != nil }

// Err says why Spend refused: ErrSpent, or else the context's error.
func (m *Meter) Err() error {
	if m.spent > m.most {
		return ErrSpent
	}
	return m.ended
}

// Capped runs work with no more than so many steps left to it. What it spends stays spent.
func (m *Meter) Capped(steps int, work func()) {
	most := m.most
	m.most, m.quietUntil = m.spent+min(steps, most-m.spent), -1
	work()
	m.most = most
}
