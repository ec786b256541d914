package machine

import (
	"cmp"
	"math"
	"slices"

	"github.com/modellint/modellint/internal/model/expr"
)

// Step is one way for the system to move: a transition that has a rate, and the triggered ones that
// its call fires in turn. All their guards and assignments read the state before the step.
type Step struct {
	Moves []*Transition
	End   End
}

// End tells what becomes of the call of a step's last transition.
type End uint8

// The ends of a step.
const (
	Done     End = iota // it makes none, or the callee is outside the slice
	Lost                // the callee has no enabled transition for it
	Circular            // the callee already moves in this step
)

// Last returns the transition at the end of the step's chain of calls.
func (s Step) Last() *Transition { return s.Moves[len(s.Moves)-1] }

// Events returns what taking the step adds to a path, in order.
func (s Step) Events() []Event {
	var events []Event
	for _, t := range s.Moves {
		events = append(events, t.Events()...)
	}
	return events
}

// Steps returns every step of the slice, or false if there are more than most.
// A transition whose rate is 0 makes none. Those that take no time come last, the most urgent first.
func (s *Slice) Steps(most int) (steps []Step, ok bool) {
	var follow func(moves []*Transition)
	follow = func(moves []*Transition) {
		if len(steps) > most {
			return
		}
		last := moves[len(moves)-1]
		s.System.run.Spend(last.Pos, 2+len(moves))
		switch {
		case last.Callee == nil || s.depth[last.Callee] != Whole:
			steps = append(steps, Step{moves, Done})
		case slices.ContainsFunc(moves, func(t *Transition) bool { return t.Owner == last.Callee }):
			steps = append(steps, Step{moves, Circular})
		default:
			steps = append(steps, Step{moves, Lost})
			for _, taker := range last.Callee.Takers(last.Call) {
				follow(append(slices.Clip(moves), taker))
			}
		}
	}
	var urgent []*Transition
	for _, c := range s.Components() {
		for _, t := range s.Transitions(c) {
			switch {
			case t.Rate.PerHour == 0 && t.Rate.Gaps == nil:
			case t.urgent():
				urgent = append(urgent, t)
			default:
				follow([]*Transition{t})
			}
		}
	}
	// Common causes strike first. Then each pool settles before the pools that it is in.
	rank := func(t *Transition) int { return -cmp.Or(t.Owner.depth, math.MaxInt32) }
	slices.SortStableFunc(urgent, func(a, b *Transition) int { return rank(a) - rank(b) })
	for _, t := range urgent {
		follow([]*Transition{t})
	}
	return steps, len(steps) <= most
}

// Fires returns the test that the transition fires when its time or its call comes. Of two enabled
// transitions with one trigger, that from the inner state does.
func (t *Transition) Fires() *expr.Expr {
	var inner []*expr.Expr
	if t.Kind == Triggered {
		for _, rival := range t.Owner.Takers(t.Trigger) {
			if rival.From != t.From && t.From.Contains(rival.From) {
				inner = append(inner, rival.enabled())
			}
		}
	}
	return expr.All(t.enabled(), expr.None(inner...))
}

// Unheard returns the test that the transition's callee has no enabled transition for its call.
func (t *Transition) Unheard() *expr.Expr {
	var takers []*expr.Expr
	for _, taker := range t.Callee.Takers(t.Call) {
		takers = append(takers, taker.enabled())
	}
	return expr.None(takers...)
}
