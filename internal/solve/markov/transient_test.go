package markov

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/modellint/modellint/internal/diag/budget"
	"github.com/modellint/modellint/internal/diag/limit"
)

func TestTransientMethodsAgreeWithReference(t *testing.T) {
	forSeeds(t, 60, func(t *testing.T, random *rand.Rand) {
		n, stiff := 2+random.IntN(9), random.IntN(4) > 0
		c, p := randomChain(random, n, stiff), randomProblem(random, n)
		time := math.Pow(10, 4*random.Float64()-2)
		if stiff {
			time = math.Pow(10, 9*random.Float64()-3)
		}
		want := referenceTransient(c, p, time)
		for state, got := range must(Transient(Options{}, c, p, time)) {
			wantCertified(t, "the chosen method", got, want[state])
		}
		run, states := courseOf(c, p, time)
		for i, state := range states {
			run.wanted = []int32{int32(i)}
			wantCertified(t, "squaring", run.square(testMeter())[0], want[state])
			if run.uniformisationCost() < 1e6 {
				wantCertified(t, "uniformisation", run.uniformise(testMeter())[0], want[state])
			}
			m := &meter{Meter: budget.New(t.Context(), 3e6)}
			if got := run.implicit(m)[0]; len(p.Stop) > 0 && p.final(0) == 0 {
				wantCertified(t, "implicit steps", got, want[state])
			} else { // a value that has all but died away may need more steps than it is given here
				wantBounds(t, "implicit steps", got, want[state])
			}
		}
	})
}

func discrete(c *Chain) *Chain {
	c.Discrete = true
	for state := range c.States() {
		_, rates := c.Row(state)
		sum := 0.0
		for _, rate := range rates {
			sum += rate
		}
		for k := range rates {
			rates[k] /= sum
		}
	}
	return c
}

func TestDiscreteStepsAgreeWithReference(t *testing.T) {
	forSeeds(t, 40, func(t *testing.T, random *rand.Rand) {
		n, steps := 2+random.IntN(7), 1+random.IntN(40)
		c, p := discrete(randomChain(random, n, random.IntN(2) == 0)), randomProblem(random, n)
		once := generator(c, p)
		for i := range once {
			once[i][i].Add(once[i][i], number(1))
			if i < n && !p.stops(int32(i)) && c.Start[i] < c.Start[i+1] { // the rounded rates do not quite add up to 1
				targets, rates := c.Row(i)
				once[i][i] = number(0)
				if slices.Contains(targets, int32(i)) {
					once[i][i] = number(rates[slices.Index(targets, int32(i))])
				}
			}
		}
		power := once
		for range steps - 1 {
			power = once.times(power)
		}
		want := payoffs(c, p, power)
		run, states := courseOf(c, p, float64(steps))
		if len(states) == 0 {
			return
		}
		stepped, squared := run.step(testMeter()), run.square(testMeter())
		for i, state := range states {
			wantCertified(t, "stepping", stepped[i], want[state])
			wantCertified(t, "squaring", squared[i], want[state])
			if want[state] == 0 && stepped[i].High != 0 {
				t.Errorf("got %v, want exactly 0", stepped[i])
			}
		}
	})
}

func TestTinyProbability(t *testing.T) {
	for _, stages := range []int{3, 12, 40} {
		var b Builder
		for stage := range stages {
			b.Add(stage, stage+1, 1e-6)
		}
		goal := make([]bool, stages+1)
		goal[stages] = true
		want := 0.0
		for k := stages; k < stages+10; k++ {
			want += math.Exp(logPoisson(1e-5, k))
		}
		got := must(ReachWithin(Options{}, b.Chain(stages+1), 0, goal, 10))
		wantCertified(t, fmt.Sprint(stages, " stages"), Result{got.Value, got.Low * (1 - 1e-12), got.High * (1 + 1e-12)}, want)
	}
}

// A unit is at risk in one part of a cycle of many phases, beside a step of a millisecond. The
// probability rises in stairs, which steps longer than the cycle would smooth away.
func TestImplicitStepsSeeOscillations(t *testing.T) {
	for _, phases := range []int{12, 50, 120} {
		var b Builder
		for phase := range phases {
			b.Add(2*phase, 2*phase+1, 3.6e6)
			b.Add(2*phase+1, (2*phase+2)%(2*phases), float64(phases))
			if phase < phases/3 {
				b.Add(2*phase+1, 2*phases, 1e-6)
			}
		}
		goal := make([]bool, 2*phases+1)
		goal[2*phases] = true
		for _, cycles := range []float64{3.3, 12.2, 40.6} {
			run, _ := courseOf(b.Chain(len(goal)), Problem{Stop: goal, Final: Indicator(goal)}, cycles)
			run.wanted = run.wanted[:1]
			what := fmt.Sprint(cycles, " cycles of ", phases)
			wantCertified(t, what, run.implicit(testMeter())[0], run.square(testMeter())[0].Value)
		}
	}
}

// The direct and the multilevel solver must give implicit steps the same values as squaring does.
func TestImplicitStepsOnCoupledPlant(t *testing.T) {
	for _, repair := range []float64{0, 1.0 / 24, 2} {
		c, goal := plant(5, 3.6e6, 1e-3, repair)
		run, _ := courseOf(c, Problem{Stop: goal, Final: Indicator(goal)}, 1000)
		run.wanted = run.wanted[:1]
		want := run.square(testMeter())[0].Value
		wantCertified(t, "with elimination", run.implicit(testMeter())[0], want)

		r := newResolvent(testMeter(), run)
		for _, p := range r.pieces {
			p.order = nil
		}
		wantCertified(t, "with aggregation", r.estimate(testMeter(), 1000, 4*fewestSteps)[0], want)
		if !slices.ContainsFunc(r.pieces, func(p *piece) bool { _, is := p.solver.(*multilevel); return is }) {
			t.Error("no component was solved by aggregation")
		}
	}
}

func TestWorkDoesNotGrowWithTheMission(t *testing.T) {
	c, goal := plant(7, 3.6e6, 1e-3, 1.0/24)
	work := func(time float64) float64 {
		run, _ := courseOf(c, Problem{Stop: goal, Final: Indicator(goal)}, time)
		run.wanted = run.wanted[:1]
		m := testMeter()
		if got := run.solve(m, true)[0]; !got.Certified() {
			t.Errorf("within %g h: %v is not certified", time, got)
		}
		return float64(m.Spent())
	}
	if short, long := work(1e3), work(1e5); long > 2*short {
		t.Errorf("a mission 100 times as long takes %g steps, against %g", long, short)
	}
}

func TestSettlingKeepsBounds(t *testing.T) {
	c, goal := plant(3, 20, 0.5, 2)
	survival := filled(len(goal), 1.0)
	survival[len(goal)-1] = 0
	for _, p := range []Problem{{Stop: goal, Final: Indicator(goal)}, {Stop: goal, Final: survival}, {Earn: Indicator(goal)}} {
		run, _ := courseOf(c, p, 2000)
		run.wanted = run.wanted[:1]
		m := testMeter()
		wantCertified(t, "with the shortcut", run.uniformise(m)[0], run.square(testMeter())[0].Value)
		if float64(m.Spent()) > run.uniformisationCost()/4 {
			t.Errorf("it took %g steps of %g", float64(m.Spent()), run.uniformisationCost())
		}
	}
}

func TestLumpingKeepsValues(t *testing.T) {
	const units = 6
	var b Builder
	for state := range 1 << units {
		for unit := range units {
			b.Add(state, state^1<<unit, []float64{0.1, 3}[state>>unit&1])
		}
	}
	goal := make([]bool, 1<<units)
	goal[len(goal)-1] = true
	run, _ := courseOf(b.Chain(len(goal)), Problem{Stop: goal, Final: Indicator(goal)}, 5)
	lumped := run.lump(testMeter())
	if lumped == nil || lumped.States() != units {
		t.Fatalf("want one block for each number of failed units, got %v", lumped)
	}
	want := run.uniformise(testMeter())
	for i, got := range lumped.uniformise(testMeter()) {
		wantCertified(t, "lumped", got, want[i].Value)
	}
}

func TestOutOfWorkGivesBounds(t *testing.T) {
	c, goal := plant(7, 3.6e6, 1e-3, 1.0/24)
	scant := Options{Limits: limit.Values{limit.ChainWork.Name: 1}}
	for what, solve := range map[string]func(Options) (Result, error){
		"within a time": func(opt Options) (Result, error) { return ReachWithin(opt, c, 0, goal, 1000) },
		"mean time":     func(opt Options) (Result, error) { return MeanTime(opt, c, 0, goal) },
		"long run":      func(opt Options) (Result, error) { return only(LongRun(opt, c, Indicator(goal), []int{0})) },
	} {
		got := must(solve(scant))
		if got.Certified() {
			t.Errorf("%s: %v is certified with next to no work", what, got)
		}
		wantBounds(t, what, got, must(solve(Options{})).Value)

		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := solve(Options{Context: ctx}); err != context.Canceled {
			t.Errorf("%s: got the error %v after an interrupt", what, err)
		}
	}
}
