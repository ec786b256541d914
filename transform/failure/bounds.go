package failure

import (
	"math"
	"slices"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/prob"
)

// A conditional failure is one that a guard or an only_if may prevent, or a transition end. Taking
// it always to occur and to last is not the worst case: while a component is in it, the others
// cannot occur. The bounds here hold whenever the conditions do or do not.

// Conditional are the reasons for which a failure may occur less often, or last less long, than its numbers say.
const Conditional = analysis.Guard | analysis.OnlyIf

func isConditional(r racer) bool { return r.conditional }

// alone returns the probability of a failure that has no competitor, which none can raise.
func (r racer) alone(hours float64) prob.P {
	_, failed := race([]racer{r}, hours, func(int) {})
	return failed
}

// mayShield finds the conditional failures that can leave a component less often failed by occurring:
// those that are repaired sooner than another.
func mayShield(racers []racer) (shields, others []racer) {
	slowest := math.Inf(1)
	for _, r := range racers {
		if r.rate > 0 {
			slowest = min(slowest, r.repairRate)
		}
	}
	for _, r := range racers {
		if r.conditional && r.repairRate > slowest {
			shields = append(shields, r)
		} else {
			others = append(others, r)
		}
	}
	return shields, others
}

// anyAtMost bounds the probability of any of the racers, which is `always` if their conditions always hold.
// Those that may shield are taken out of the race, to occur beside it.
func anyAtMost(racers []racer, hours float64, always prob.P, spend func(steps int)) prob.P {
	shields, others := mayShield(racers)
	if len(shields) == 0 {
		return always
	}
	_, failed := race(others, hours, spend)
	for _, shield := range shields {
		failed = failed.Or(shield.alone(hours))
	}
	return failed
}

// areLasting reports whether no failure ends. Only then is the first to arrive sure to shut the others out.
func areLasting(racers []racer) bool {
	return !slices.ContainsFunc(racers, func(r racer) bool { return r.repairRate > 0 || r.interrupted })
}

// eachAtMost bounds the probability of each racer, which is `always` if their conditions always hold.
func eachAtMost(racers []racer, hours float64, always []prob.P) []prob.P {
	if !slices.ContainsFunc(racers, isConditional) {
		return always
	}
	lasting, certain := areLasting(racers), 0.0
	for _, r := range racers {
		if !r.conditional {
			certain += r.rate
		}
	}
	highs := make([]prob.P, len(racers))
	for i, r := range racers {
		if !lasting || r.rate == 0 {
			highs[i] = r.alone(hours)
			continue
		}
		competing := certain
		if r.conditional {
			competing += r.rate
		}
		highs[i] = prob.OfHazard(competing * hours).And(prob.Of(r.rate / competing))
	}
	return highs
}

// boundFixed bounds the modes that have a probability, of which anyFixed is the sum. The state machines
// fit them competing rates, so each may gain what a conditional one gives up.
func (r *reader) boundFixed(modes []int, anyFixed, anyArrival prob.P) {
	conditional := 0
	for _, i := range modes {
		if r.isConditional(i) {
			conditional++
		}
	}
	for _, i := range modes {
		mode := &r.Modes[i]
		mode.Low, mode.High = mode.Chance.And(anyArrival.Not()), mode.Chance
		if r.isConditional(i) {
			mode.Low = prob.Never
		}
		hasConditionalRival := conditional > 1 || conditional == 1 && !r.isConditional(i)
		if hasConditionalRival && mode.Chance.Yes > 0 {
			mode.High = prob.OfHazard(anyFixed.Hazard() * mode.Chance.Yes / anyFixed.Yes)
		}
	}
}

func (r *reader) isConditional(mode int) bool {
	f := r.Modes[mode].Failure
	return f.Guard.Given() || f.Inhibited() || r.interrupted[f]
}

// atLeast bounds from below the probability of each racer and of any. always holds each one's probability
// if all conditions always hold. A conditional racer may never occur, or occur just when it keeps another out.
func atLeast(racers []racer, hours float64, always []prob.P, spend func(steps int)) (each []prob.P, anyOf prob.P) {
	// A racer is sure to be entered if it arrives while none of the others, each left alone, would be present.
	// before[i] is the probability of that for those before i, and after for those after.
	alone, before := make([]prob.P, len(racers)), []prob.P{prob.Always}
	for i, r := range racers {
		alone[i] = r.alone(hours)
		before = append(before, before[i].And(alone[i].Not()))
	}
	lasting, after := areLasting(racers), prob.Always
	each = make([]prob.P, len(racers))
	for i, r := range slices.Backward(racers) {
		switch {
		case r.conditional:
			each[i] = prob.Never
		case lasting:
			each[i] = always[i]
		default:
			each[i] = alone[i].And(before[i]).And(after)
		}
		after = after.And(alone[i].Not())
	}
	shields, _ := mayShield(racers)
	if len(shields) > 0 || slices.ContainsFunc(racers, func(r racer) bool { return r.interrupted }) {
		return each, sum(each)
	}
	_, anyOf = race(slices.DeleteFunc(slices.Clone(racers), isConditional), hours, spend)
	return each, anyOf
}

// sumOfCertain adds the probabilities of those modes that are not conditional.
func (r *reader) sumOfCertain(modes []int) prob.P {
	var certain []prob.P
	for _, i := range modes {
		if !r.isConditional(i) {
			certain = append(certain, r.Modes[i].Chance)
		}
	}
	return sum(certain)
}

// settleLowerBounds sets to 0 those of a conditional component that could not be found.
func (r *reader) settleLowerBounds() {
	settle := func(low *prob.P) {
		if !low.Known() || r.Broken || r.Driven {
			*low = prob.Never
		}
	}
	settle(&r.Low)
	settle(&r.ExclusiveLow)
	for i := range r.Modes {
		settle(&r.Modes[i].Low)
	}
}
