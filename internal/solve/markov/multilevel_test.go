package markov

import (
	"math"
	"math/rand/v2"
	"testing"
)

// randomPlant has units that each go round a cycle, on time scales from a millisecond to an hour,
// fail in one phase of it, and are repaired. Each unit's pace and risk depend on its neighbour.
// The last state, in which all have failed, is the goal.
func randomPlant(random *rand.Rand, units int) (*Chain, []bool) {
	type unit struct {
		stride  int
		rates   []float64 // out of each phase, and then out of the failure
		failure float64
	}
	var all []unit
	states := 1
	for range units {
		u := unit{stride: states, failure: math.Pow(10, -2-3*random.Float64())}
		for range 2 + random.IntN(2) {
			u.rates = append(u.rates, []float64{3.6e6, 1e5, 3600, 60, 1}[random.IntN(5)]*(0.5+random.Float64()))
		}
		u.rates = append(u.rates, math.Pow(10, -3*random.Float64()))
		all, states = append(all, u), states*len(u.rates)
	}
	var b Builder
	for state := range states {
		for i, u := range all {
			other := all[(i+1)%units]
			phase, failed, stress := state/u.stride%len(u.rates), len(u.rates)-1, float64(1+state/other.stride%len(other.rates))
			next := (phase + 1) % failed
			if phase == failed {
				next = 0
			}
			b.Add(state, state+(next-phase)*u.stride, stress*u.rates[phase])
			if phase == 1 {
				b.Add(state, state+(failed-phase)*u.stride, stress*u.failure)
			}
		}
	}
	goal := make([]bool, states)
	goal[states-1] = true
	return b.Chain(states), goal
}

func TestImplicitStepsOnRandomPlants(t *testing.T) {
	forSeeds(t, 6, func(t *testing.T, random *rand.Rand) {
		c, goal := randomPlant(random, 4)
		run, _ := courseOf(c, Problem{Stop: goal, Final: Indicator(goal)}, 1000)
		run.wanted = run.wanted[:1]
		r := newResolvent(testMeter(), run)
		for _, p := range r.pieces {
			p.order = nil
		}
		wantCertified(t, "the probability", r.estimate(testMeter(), 1000, fewestSteps)[0], run.square(testMeter())[0].Value)
	})
}

func TestAggregationOnRandomPlants(t *testing.T) {
	forSeeds(t, 10, func(t *testing.T, random *rand.Rand) {
		c, _ := randomPlant(random, 5)
		s := newCarver(c).cut(sequence(c.States()-1), filled(c.States(), 1.0), nothing)
		order, expected := plan(testMeter(), s, cost{math.Inf(1), math.Inf(1)})
		f, _ := eliminate(testMeter(), s, order, expected)
		got := solveByAggregation(testMeter(), s)
		if got == nil {
			t.Fatal("aggregation proves nothing")
		}
		wantCertified(t, "the mean time", got[0], f.bounded(testMeter(), s.source)[0].Value)
	})
}
