package failure

import (
	"math"
	"slices"

	"github.com/modellint/modellint/internal/solve/prob"
)

// racer is a failure that is entered from the working state at one rate and left at another.
type racer struct {
	rate, repairRate float64
	conditional      bool // it may be entered more slowly, or left sooner
	interrupted      bool // a transition leads out of it
}

// race returns the chance that a component which starts out working is in each failure after so
// many hours, and in any of them. Failures that are repaired alike are one state of the chain,
// which they share in proportion to their rates.
func race(racers []racer, hours float64, spend func(steps int)) (each []prob.P, failed prob.P) {
	var states []racer
	stateOf := make([]int, len(racers))
	for i, r := range racers {
		stateOf[i] = -1
		if r.rate == 0 || math.IsInf(r.repairRate, 1) {
			continue
		}
		s := slices.IndexFunc(states, func(s racer) bool { return s.repairRate == r.repairRate })
		if s < 0 {
			s, states = len(states), append(states, racer{repairRate: r.repairRate})
		}
		states[s].rate += r.rate
		stateOf[i] = s
	}
	working, down := transient(states, hours, spend)
	for _, p := range down {
		failed.Yes += p
	}
	failed = prob.P{Yes: min(1, failed.Yes), No: working}

	for i, r := range racers {
		p := 0.0
		if s := stateOf[i]; s >= 0 {
			p = down[s] * (r.rate / states[s].rate)
		}
		each = append(each, prob.P{Yes: p, No: min(1, working+max(0, failed.Yes-p))})
	}
	return each, failed
}

// transient solves the chain of one working state and the given failed ones.
func transient(states []racer, hours float64, spend func(steps int)) (working float64, down []float64) {
	switch {
	case len(states) == 0 || hours == 0:
		return 1, make([]float64, len(states))
	case len(states) == 1:
		s := states[0]
		settled := prob.OfHazard(s.rate*hours + s.repairRate*hours)
		inTheEnd := prob.P{Yes: 1 / (1 + s.repairRate/s.rate), No: 1 / (1 + s.rate/s.repairRate)}
		failed := settled.And(inTheEnd)
		return failed.No, []float64{failed.Yes}
	}
	rates := newMatrix(len(states) + 1)
	for i, s := range states {
		rates[0][i+1], rates[i+1][0] = s.rate, s.repairRate
	}
	fromWorking := exponential(rates, hours, spend)[0]
	return fromWorking[0], fromWorking[1:]
}
