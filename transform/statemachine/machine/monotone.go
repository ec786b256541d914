package machine

import (
	"slices"

	"github.com/modellint/modellint/internal/model/expr"
)

// Lasting reports whether a condition is sure to hold for ever once it does. It judges by the form
// of the condition and of the transitions, so it may say no where the reachable states would say yes.
func (s *System) Lasting(condition *expr.Expr) bool {
	return s.lasting(condition, map[*expr.Expr]bool{})
}

// lasting passes over the terms that it has seen, since it would have stopped had one not lasted.
func (s *System) lasting(condition *expr.Expr, seen map[*expr.Expr]bool) bool {
	if seen[condition] {
		return true
	}
	seen[condition] = true
	switch args := condition.Args; condition.Op {
	case expr.Constant:
		return true
	case expr.And, expr.Or, expr.Sum, expr.Count:
		return !slices.ContainsFunc(args, func(arg *expr.Expr) bool { return !s.lasting(arg, seen) })
	case expr.AtLeast, expr.Greater:
		return args[1].Op == expr.Constant && s.lasting(args[0], seen)
	case expr.Read:
		f := s.Slots[condition.Slot].Failure
		return f != nil && f.Source.Repair == nil
	case expr.Within:
		low, high := condition.Low, condition.High
		slot := s.Slots[condition.Slot]
		return slot == slot.Owner.Slot && !slices.ContainsFunc(slot.Owner.Transitions, func(t *Transition) bool {
			return t.From != nil && t.From.Low <= high && low <= t.From.High && (t.To.Entry < low || high < t.To.Entry)
		})
	}
	return false
}

// Simple reports whether the component can only fail, whatever else happens, and then stays so.
func (c *Component) Simple() bool {
	return !slices.ContainsFunc(c.Transitions, func(t *Transition) bool {
		return t.Kind == Repairing || t.crosses() || t.Kind == Failing && t.Failure.Source != nil && t.Failure.Source.Guard.Given()
	})
}

// Timeless reports whether the chance that the slice ends the mission in each state is the same
// however the failures that have a probability are spread over it.
func (s *Slice) Timeless() bool {
	for c, depth := range s.depth {
		fitted, rated := false, false
		for _, t := range s.Transitions(c) {
			fitted, rated = fitted || t.Rate.Fitted, rated || !t.Rate.Fitted && t.Rate.PerHour > 0
		}
		if depth == Whole || !c.Simple() || fitted && rated {
			return false
		}
	}
	return true
}
