package whatif

import (
	"github.com/modellint/modellint/internal/engine/modeldiff"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
)

// confirm returns the figure's value at a rung, or nil unless that meets the goal and spares all else.
func (l *Lab) confirm(goal Goal, p prospect, rung int) *analysis.Value {
	variant := l.try(p.at(rung, l.subject.Source), goal.Watched...)
	value := goal.judged(variant)
	if value == nil || !goal.Met(*value) || goal.Spares != nil && !goal.Spares(variant) {
		return nil
	}
	return value
}

// holdsBeyond reports whether a remedy may name all the values past its own. They are sampled to the end
// of the ladder, most densely near the remedy. Each sample must pass, and the figure must never turn back.
func (l *Lab) holdsBeyond(goal Goal, remedy Remedy) bool {
	p := remedy.beyond
	if p.shortened || mayJump(p.number, goal.method()) {
		return false
	}
	var rises, falls bool
	previous, last := remedy.Gives.Number, len(p.rungs)-1
	for rung := 0; rung < last; {
		rung = min(3*rung+1, last)
		value := l.confirm(goal, p, rung)
		if value == nil {
			return false
		}
		if !analysis.Close(value.Number, previous, goal.method().Tolerance()) {
			rises, falls = rises || value.Number > previous, falls || value.Number < previous
		}
		previous = value.Number
	}
	return !rises || !falls
}

// mayJump reports whether a number may enter an expression, where samples say nothing of the values
// between them: the interval of a periodic test gives a sawtooth, and a number in a guard gives steps.
func mayJump(number *modeldiff.Number, method analysis.Method) bool {
	if number.Key != "" {
		return false
	}
	switch method {
	case analysis.Tree, analysis.Property:
		return true
	case analysis.Hazard, analysis.Failure:
		return number.Quantity.Dimension == model.Bare
	}
	return false
}
