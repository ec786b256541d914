package markov

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"
)

var moreSeeds = flag.Int("seeds", 1, "multiplies the number of random chains")

// forSeeds runs a test on so many seeded sources.
func forSeeds(t *testing.T, count int, test func(t *testing.T, random *rand.Rand)) {
	t.Helper()
	for seed := range count * *moreSeeds {
		test(t, rand.New(rand.NewPCG(uint64(seed), 1)))
		if t.Failed() {
			t.Fatalf("with the seed %d", seed)
		}
	}
}

// randomRate is that of a step of a millisecond, a repair or a failure, per hour, or anything between.
func randomRate(random *rand.Rand, stiff bool) float64 {
	if !stiff {
		return 0.1 + random.Float64()
	}
	scales := []float64{3.6e6, 3.6e6, 3600, 0.1, 1e-4, 1e-7, math.Pow(10, 13*random.Float64()-7)}
	return scales[random.IntN(len(scales))] * (0.1 + random.Float64())
}

func randomChain(random *rand.Rand, states int, stiff bool) *Chain {
	var b Builder
	for from := range states {
		if random.IntN(8) > 0 {
			b.Add(from, (from+1)%states, randomRate(random, stiff))
		}
		for range random.IntN(3) {
			b.Add(from, random.IntN(min(states, from+3)), randomRate(random, stiff))
		}
	}
	return b.Chain(states)
}

// randomProblem is a reachability, its opposite, an accumulated reward or an instantaneous one.
func randomProblem(random *rand.Rand, states int) Problem {
	goal, rewards := make([]bool, states), make([]float64, states)
	goal[states-1] = true
	for range 1 + random.IntN(3) {
		rewards[random.IntN(states)] = 10 * random.Float64()
	}
	switch random.IntN(5) {
	case 0:
		survival := filled(states, 1.0)
		survival[states-1] = 0
		return Problem{Stop: goal, Final: survival}
	case 1:
		return Problem{Stop: goal, Earn: rewards}
	case 2:
		return Problem{Final: rewards}
	}
	return Problem{Stop: goal, Final: Indicator(goal)}
}

// plant has channels that idle, work, hang and are repaired. They are coupled: each hangs more often
// the more others have, and there is one repair crew. The goal is that all have hung.
func plant(channels int, step, failure, repair float64) (*Chain, []bool) {
	const idle, busy, hung = 0, 1, 2
	states := int(math.Pow(3, float64(channels)))
	var b Builder
	goal := make([]bool, states)
	for state := range states {
		down := 0
		for rest := state; rest > 0; rest /= 3 {
			down += rest % 3 / hung
		}
		goal[state] = down == channels
		for channel, unit := 0, 1; channel < channels; channel, unit = channel+1, unit*3 {
			switch state / unit % 3 {
			case idle:
				b.Add(state, state+unit, step/float64(20+channel))
			case busy:
				b.Add(state, state-unit, step)
				b.Add(state, state+unit, failure*float64((channel+1)*(down+1)))
			case hung:
				b.Add(state, state-2*unit, repair/float64(down))
			}
		}
	}
	return b.Chain(states), goal
}

// wantBounds checks that the bounds hold, certified or not.
func wantBounds(t *testing.T, what string, got Result, want float64) {
	t.Helper()
	const rounding = 1e-13
	if !(got.Low <= want*(1+rounding) && want*(1-rounding) <= got.High) || got.High == 0 && want != 0 {
		t.Errorf("%s = %v, want bounds around %.15g", what, got, want)
	}
}

func wantCertified(t *testing.T, what string, got Result, want float64) {
	t.Helper()
	wantBounds(t, what, got, want)
	if want > 1e-250 && !got.Certified() {
		t.Errorf("%s = %v is not certified; want %.15g", what, got, want)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func testMeter() *meter { return newMeter(Options{}, "testing", 0) }

// courseOf is the part of a problem that changes with time, and its states.
func courseOf(c *Chain, p Problem, time float64) (*course, []int32) {
	run, states := newCourse(c, p, sequence(c.States()), time)
	run.wanted = sequence(len(states))
	return run, states
}
