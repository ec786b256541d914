package budget

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSpendRefusesExactlyPastTheLimit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		most := random.IntN(4 * betweenLooks)
		m := New(t.Context(), most)
		for sum := 0; sum < most+10; {
			steps := random.IntN(5)
			sum += steps
			allowed := m.Spend(steps)
			if allowed != (sum <= most) || m.Left() != most-sum || m.Spent() != sum || allowed == (m.Err() == ErrSpent) {
				t.Fatalf("%d of %d: allowed %t, left %d, error %v", sum, most, allowed, m.Left(), m.Err())
			}
		}
	}
}

func TestSpendSoonSeesTheEndOfTheContext(t *testing.T) {
	for _, before := range []int{0, 1, betweenLooks, 3*betweenLooks + 7} {
		ctx, cancel := context.WithCancel(t.Context())
		m := New(ctx, math.MaxInt)
		for range before {
			m.Spend(1)
		}
		cancel()
		for m.Spend(1) {
			if m.Spent() > before+betweenLooks {
				t.Fatalf("cancelled after %d steps, it still runs after %d", before, m.Spent())
			}
		}
		if !errors.Is(m.Err(), context.Canceled) || !m.Cancelled() || m.Left() >= 0 || m.Spend(0) {
			t.Errorf("cancelled after %d steps: error %v, left %d", before, m.Err(), m.Left())
		}
	}
}

func TestSpendingNothingAsksTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	m := New(ctx, 10)
	before := m.Spend(1) && m.Spend(0)
	cancel()
	if !before || m.Spend(0) {
		t.Errorf("allowed before the end: %t; error after it: %v", before, m.Err())
	}
}

func TestACapEndsOnlyTheWorkUnderIt(t *testing.T) {
	m := New(t.Context(), 100)
	m.Spend(1)
	m.Capped(10, func() {
		if !m.Spend(10) || m.Spend(1) {
			t.Error("the cap is not at 10 steps")
		}
	})
	m.Capped(math.MaxInt, func() {
		if !m.Spend(88) || m.Spend(1) {
			t.Error("the limit is not at 100 steps")
		}
	})
}

func TestProgressIsToldOnceAPeriod(t *testing.T) {
	var told []int
	m := New(t.Context(), Millions(math.MaxInt))
	m.Every(2500, func(spent int) { told = append(told, spent) })
	for range 8 {
		m.Spend(1000)
	}
	if !slices.Equal(told, []int{3000, 5000, 8000}) {
		t.Errorf("told at %v", told)
	}
}

func TestAnExitStopsOnlyItsOwnPanic(t *testing.T) {
	var outer, inner Exit
	reached := 0
	finished := outer.Run(func() {
		if !inner.Run(inner.Take) && inner.Run(func() {}) {
			reached++
		}
		inner.Run(outer.Take)
		reached++
	})
	if finished || reached != 1 {
		t.Errorf("finished %t, reached %d", finished, reached)
	}
	for name, work := range map[string]func(){
		"alone": func() { panic("a fault") },
		"on the way out": func() {
			defer func() { panic("a fault") }()
			inner.Take()
		},
	} {
		func() {
			defer func() {
				if cause := recover(); cause != "a fault" {
					t.Errorf("a panic %s comes out as %v", name, cause)
				}
			}()
			inner.Run(work)
		}()
	}
}
