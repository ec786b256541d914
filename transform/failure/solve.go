package failure

import (
	"math"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/prob"
)

// solve fills in the chances, as far as the figures allow.
func (r *reader) solve() {
	var exclusive []int
	independentLow, anyIndependent := prob.Never, prob.Never
	r.FromRates = prob.Never
	for i, mode := range r.Modes {
		if mode.Failure.Independent {
			low, high := r.solveExclusive([]int{i})
			independentLow, anyIndependent = independentLow.Or(low), anyIndependent.Or(high)
		} else {
			exclusive = append(exclusive, i)
		}
	}
	r.ExclusiveLow, r.Exclusive = r.solveExclusive(exclusive)
	r.Low, r.Chance = r.ExclusiveLow.Or(independentLow), r.Exclusive.Or(anyIndependent)
	if r.ownFigureIsWhole() {
		r.Chance = r.own.fixed
		if r.own.hasRate {
			if hours, ok := r.mission(); ok {
				r.Chance = prob.OfHazard(r.own.rate * hours)
			}
			r.FromRates = r.Chance
		}
		r.Exclusive = r.Chance
		if r.Reason&Conditional == 0 {
			r.Low, r.ExclusiveLow = r.Chance, r.Chance
		}
	}
}

// ownFigureIsWhole reports whether the failures merely divide the component's own figure,
// which then holds however they divide it.
func (r *reader) ownFigureIsWhole() bool {
	return !slices.ContainsFunc(r.Modes, func(mode Mode) bool {
		f := mode.Failure
		return !takesShare(f) || f.Independent || f.Repair != nil && r.own.hasRate
	})
}

// solveExclusive gives each of some modes that exclude each other its chance, and bounds the
// chance of any. A fixed probability and a race of rates each come at most to what they would be
// alone, and at least to that times the chance that the other does not occur at all.
// The race gives way where they would pass 1.
func (r *reader) solveExclusive(modes []int) (low, high prob.P) {
	var racing, given []int
	var fixed []prob.P
	known := true
	for _, i := range modes {
		switch f := r.figures[i]; {
		case f.hasRate:
			racing = append(racing, i)
		case f.known():
			r.Modes[i].Chance = f.fixed
			given, fixed = append(given, i), append(fixed, f.fixed)
		default:
			known = false
		}
	}
	anyFixed := sum(fixed)
	if anyFixed.Yes > 1+tolerance {
		r.fail(rule.SumNotOne, r.component.Pos,
			"the failures of %q exclude each other, but their probabilities add up to %s; lower them, or mark those that can occur together `independent`",
			r.component.Name, phrase.Number(anyFixed.Yes))
	}
	racers, hours, ready := r.racers(racing)
	if !known || !ready {
		r.boundFixed(given, anyFixed, prob.Always)
		return prob.P{}, prob.P{}
	}
	spend := func(steps int) { r.run.Spend(r.component.Pos, steps) }
	each, anyRacing := race(racers, hours, spend)
	lows, racingLow := each, anyRacing
	if slices.ContainsFunc(racers, isConditional) {
		lows, racingLow = atLeast(racers, hours, each, spend)
	}
	highs, arrivals := eachAtMost(racers, hours, each), 0.0
	for n, i := range racing {
		mode := &r.Modes[i]
		mode.Chance, mode.Low, mode.High = each[n], lows[n].And(anyFixed.Not()), highs[n]
		if anyRacing.Yes > anyFixed.No {
			mode.Chance = prob.Of(each[n].Yes * anyFixed.No / anyRacing.Yes)
		}
		arrivals += mode.Rate * hours
	}
	anyArrival := prob.OfHazard(arrivals)
	r.boundFixed(given, anyFixed, anyArrival)
	r.FromRates = r.FromRates.Or(anyRacing)

	high = sum([]prob.P{anyFixed, anyAtMost(racers, hours, anyRacing, spend)})
	high.Yes = min(1, high.Yes)
	isMixed := anyFixed.Yes > 0 && anyRacing.Yes > 0
	if isMixed {
		r.Reason |= analysis.MixedData
	} else if !slices.ContainsFunc(modes, r.isConditional) {
		return high, high
	}
	low = prob.Of(r.sumOfCertain(given).Yes*anyArrival.No + racingLow.Yes*anyFixed.No)
	if low.Yes > high.Yes { // by rounding
		low = high
	}
	return low, high
}

// racers gathers what a race among some modes needs, and reports whether all of it is there.
func (r *reader) racers(modes []int) (racers []racer, hours float64, ready bool) {
	if len(modes) == 0 {
		return nil, 0, true
	}
	hours, ready = r.mission()
	repairs, total := map[float64]bool{}, 0.0
	for _, i := range modes {
		f, next := r.Modes[i].Failure, racer{rate: r.Modes[i].Rate, conditional: r.isConditional(i)}
		next.interrupted = r.interrupted[f]
		if f.Repair.IsKnown() {
			next.repairRate = 1 / f.Repair.Value
			repairs[next.repairRate] = true
		} else if f.Repair != nil {
			r.lack(f.Repair.Pos, "the `repair` time of failure %q of %q is blank; give it, or remove the key", f.Name, r.component.Name)
			ready = false
		}
		racers, total = append(racers, next), total+next.rate
	}
	if len(repairs) > r.run.Limits.Of(limit.RepairTimes) {
		r.fail(rule.LimitExceeded, r.component.Pos, "%q is past %s", r.component.Name, r.run.Limits.Describe(limit.RepairTimes))
	}
	if math.IsInf(total, 0) {
		r.fail(rule.InvalidValue, r.component.Pos, "the failure rates of %q are too large to add up; check their exponents", r.component.Name)
	}
	return racers, hours, ready && !r.Broken
}

// sum adds the chances of exclusive events; Yes passes 1 if they cannot be that.
// The complement starts from that of the likeliest, which is the one that may be near 1.
func sum(chances []prob.P) prob.P {
	likeliest, rest := prob.Never, 0.0
	for _, c := range chances {
		if c.Yes > likeliest.Yes {
			c, likeliest = likeliest, c
		}
		rest += c.Yes
	}
	return prob.P{Yes: likeliest.Yes + rest, No: max(0, likeliest.No-rest)}
}
