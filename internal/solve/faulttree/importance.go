package faulttree

import (
	"cmp"
	"math"
	"slices"

	"github.com/modellint/modellint/internal/solve/faulttree/dd"
	"github.com/modellint/modellint/internal/solve/prob"
)

// Importance is how much one event matters to the top event. Below, P is the probability of the top
// event, P1 and P0 are that when the event does and does not occur, and p is the event's own.
// A ratio of 0 to 0 says that the event changes nothing: it is 0 for a share, and 1 for a worth.
type Importance struct {
	Event         *Event
	Birnbaum      float64 // P1 - P0
	Criticality   float64 // p (P1 - P0) / P, which is also (P - P0) / P
	FussellVesely float64 // p P1 / P, the chance of the event given the top event
	Achievement   float64 // P1 / P
	Reduction     float64 // P / P0
}

// Importance ranks the events that have a number, the most critical first. It is empty unless the
// probability is known and exact, or if the solution's context is done.
func (s *Solution) Importance() []Importance {
	if s.Limited != nil || !s.High.Known() {
		return nil
	}
	effects := s.sensitivities()
	for _, c := range s.choices {
		s.fromDrawsToOutcomes(c, effects)
	}
	if s.budget.ctx.Err() != nil {
		return nil
	}
	var list []Importance
	rank := map[*Event][2]float64{}
	for v, event := range s.events {
		e, own, top := effects[v], event.Chance.Yes, s.High.Yes
		if !event.Chance.Known() || math.IsNaN(e.If.Yes+e.Unless.Yes) {
			continue
		}
		i := Importance{
			Event: event, Birnbaum: e.Slope, Criticality: ratio(own*e.Slope, top, 0), FussellVesely: ratio(own*e.If.Yes, top, 0),
			Achievement: ratio(e.If.Yes, top, 1), Reduction: ratio(top, e.Unless.Yes, 1),
		}
		list, rank[event] = append(list, i), [2]float64{Rounded(i.Criticality), Rounded(i.Birnbaum)}
	}
	slices.SortStableFunc(list, func(a, b Importance) int {
		x, y := rank[a.Event], rank[b.Event]
		return cmp.Or(cmp.Compare(y[0], x[0]), cmp.Compare(y[1], x[1]))
	})
	return list
}

func ratio(above, below, ofZeros float64) float64 {
	if above == 0 && below == 0 {
		return ofZeros
	}
	return above / below
}

// sensitivities gives how the top event depends on each leaf, by the chain rule down the modules.
func (s *Solution) sensitivities() []dd.Sensitivity {
	chances := s.leafChances(s.chances)
	effects := make([]dd.Sensitivity, len(chances))
	for leaf := range effects { // what simplification has removed changes nothing
		effects[leaf] = dd.Sensitivity{If: s.High, Unless: s.High}
	}
	effects[len(effects)-1] = dd.Sensitivity{If: prob.Always, Unless: prob.Never, Slope: 1}
	if s.top().flipped {
		effects[len(effects)-1] = dd.Sensitivity{If: prob.Never, Unless: prob.Always, Slope: -1}
	}
	for i := len(s.parts) - 1; i >= 0; i-- {
		p := &s.parts[i]
		for level, inner := range p.function.Sensitivities(byLevel(p, chances)) {
			effects[p.leaves[level]] = inner.Through(effects[len(s.events)+i])
		}
	}
	return effects
}

// fromDrawsToOutcomes turns the effects of a choice's variables into those of its events. When an
// outcome does not occur, the others share its probability in proportion to their own.
func (s *Solution) fromDrawsToOutcomes(c choice, effects []dd.Sensitivity) {
	vars := slices.DeleteFunc(slices.Clone(c.vars), func(v int) bool { return !s.events[v].Chance.Known() })
	outcomes := s.outcomes(vars, effects)
	after := make([]outcome, len(outcomes)+1) // weighted sums, so that no outcome has to be taken off a total
	for i, o := range slices.Backward(outcomes) {
		after[i] = after[i+1].plus(o.weighted(o.weight))
	}
	var before outcome
	for i, v := range vars {
		own, others := outcomes[i], before.plus(after[i+1])
		if others.weight == 0 {
			others = outcomes[len(vars)].weighted(1)
		}
		effects[v] = dd.Sensitivity{If: prob.Of(own.top), Unless: prob.Of(others.top / others.weight), Slope: own.excess - others.excess/others.weight}
		before = before.plus(own.weighted(own.weight))
	}
}

// outcome is one way that a choice can fall.
type outcome struct {
	weight float64 // its probability
	top    float64 // that of the top event, given this outcome
	excess float64 // of top over that when no outcome occurs, with its own digits
}

func (o outcome) weighted(weight float64) outcome {
	return outcome{weight, weight * o.top, weight * o.excess}
}

func (o outcome) plus(p outcome) outcome {
	return outcome{o.weight + p.weight, o.top + p.top, o.excess + p.excess}
}

// outcomes returns one for each of the variables, and a last one for none of them.
func (s *Solution) outcomes(vars []int, effects []dd.Sensitivity) []outcome {
	const cancelled = 1e-4 // a result below this part of its terms is worked out afresh
	outcomes := make([]outcome, len(vars)+1)
	gaps := make([]float64, len(vars)) // between an outcome and all that can follow it
	undecided, rest := 1.0, s.High.Yes // the chance that no outcome has occurred yet, and then that of the top event
	for i, v := range vars {
		draw := s.chances[v]
		gaps[i] = effects[v].Slope / undecided
		top, next := rest+draw.No*gaps[i], rest-draw.Yes*gaps[i]
		if i == 0 {
			top, next = effects[v].If.Yes, effects[v].Unless.Yes
		} else if !(min(top, next) >= cancelled*rest) {
			top, next = s.topGiven(vars[:i], v), s.topGiven(vars[:i+1], -1)
			if undecided == 0 {
				gaps[i] = top - next
			}
		}
		outcomes[i] = outcome{weight: undecided * draw.Yes, top: top}
		undecided, rest = undecided*draw.No, next
	}
	outcomes[len(vars)] = outcome{weight: undecided, top: rest}
	later := 0.0
	for i, v := range slices.Backward(vars) {
		outcomes[i].excess = gaps[i] + later
		later += s.chances[v].Yes * gaps[i]
	}
	return outcomes
}

// topGiven is the probability of the top event with some variables false and, unless it is -1, one true.
func (s *Solution) topGiven(absent []int, present int) float64 {
	if s.budget.ctx.Err() != nil {
		return math.NaN()
	}
	chances := slices.Clone(s.chances)
	for _, v := range absent {
		chances[v] = prob.Never
	}
	if present >= 0 {
		chances[present] = prob.Always
	}
	return s.chanceGiven(chances).Yes
}
