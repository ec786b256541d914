package markov

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAbsorptionAgreesWithReference(t *testing.T) {
	forSeeds(t, 150, func(t *testing.T, random *rand.Rand) {
		n := 2 + random.IntN(24)
		c, p := randomChain(random, n, random.IntN(4) > 0), randomProblem(random, n)
		if p.Stop == nil || p.Final != nil {
			p.Stop = make([]bool, n)
			p.Stop[n-1], p.Stop[random.IntN(n)] = true, true
		}
		want := referenceAtRest(c, p)
		for state, got := range must(Absorb(Options{}, c, p)) {
			switch {
			case math.IsInf(got.Value, 1) && want[state] > 1e70:
			case want[state] > 1e70: // finite, but beyond the discount
			case math.Abs(want[state]) < 1e-150:
				wantBounds(t, "absorption", got, 0)
			default:
				wantCertified(t, "absorption", got, want[state])
			}
		}
	})
}

func TestLongRunAgreesWithReference(t *testing.T) {
	forSeeds(t, 150, func(t *testing.T, random *rand.Rand) {
		n := 2 + random.IntN(16)
		c, reward := randomChain(random, n, random.IntN(4) > 0), make([]float64, n)
		for range 3 {
			reward[random.IntN(n)] = random.Float64()
		}
		want := referenceLongRun(c, reward)
		for state, got := range must(LongRun(Options{}, c, reward, nil)) {
			if want[state] > 0 || got.High > 1e-60 {
				wantCertified(t, "the long run", got, want[state])
			}
		}
	})
}

// ring is strongly connected.
func ring(random *rand.Rand, n int, stiff bool) *Chain {
	var b Builder
	for from := range n {
		b.Add(from, (from+1)%n, randomRate(random, stiff))
		b.Add(from, random.IntN(n), randomRate(random, stiff))
	}
	return b.Chain(n)
}

// Each iteration's bounds must hold at every sweep, however slowly they close.
func TestIterationsKeepTheirBounds(t *testing.T) {
	forSeeds(t, 60, func(t *testing.T, random *rand.Rand) {
		n, stiff := 3+random.IntN(20), random.IntN(2) == 0
		c, reward, stop := ring(random, n, stiff), make([]float64, n), make([]bool, n)
		reward[random.IntN(n-1)], stop[n-1] = 1, true
		wantMean, want := referenceLongRun(c, reward)[0], referenceAtRest(c, Problem{Stop: stop, Earn: reward})
		means := newMeanIteration(newCarver(c).cut(sequence(n), reward, nothing))
		open := newCarver(c).cut(sequence(n-1), reward, nothing)
		ratio := newRatioIteration(open)
		for range 400 {
			means.advance()
			ratio.advance()
			wantBounds(t, "the mean", means.result(), wantMean)
			for state, got := range ratio.results() {
				wantBounds(t, "the ratio", got, want[state])
			}
		}
		searched := newPotentialSearch(newCarver(c).class(sequence(n), reward)).run(testMeter(), func(mean float64) float64 { return 1e-8 * mean })
		wantBounds(t, "the search", searched, wantMean)
		if !stiff {
			wantCertified(t, "the search", searched, wantMean)
			wantCertified(t, "the mean", means.result(), wantMean)
		}
		if ml := newMultilevel(testMeter(), open); ml != nil {
			for state, got := range certify(testMeter(), ml, open.source) {
				wantBounds(t, "aggregation", got, want[state])
			}
		}
	})
}

func TestAggregationOnCoupledPlant(t *testing.T) {
	for _, repair := range []float64{1e-3, 1.0 / 24, 2} {
		c, goal := plant(6, 3.6e6, 1e-3, repair)
		s := newCarver(c).cut(sequence(c.States()-1), filled(c.States(), 1.0), nothing)
		if !goal[c.States()-1] {
			t.Fatal("the last state is not the goal")
		}
		order, expected := plan(testMeter(), s, cost{math.Inf(1), math.Inf(1)})
		f, _ := eliminate(testMeter(), s, order, expected)
		got := solveByAggregation(testMeter(), s)
		if got == nil {
			t.Fatalf("nothing was proven with a repair rate of %g", repair)
		}
		wantCertified(t, "the mean time", got[0], f.bounded(testMeter(), s.source)[0].Value)

		cycles := renewal{whole: newCarver(c).cut(sequence(c.States()), Indicator(goal), nothing), home: -1}
		want, _ := cycles.meanByElimination(testMeter(), cost{math.Inf(1), math.Inf(1)})
		solve := cycles.aggregated(testMeter())
		if solve == nil {
			t.Fatalf("the cycles do not converge with a repair rate of %g", repair)
		}
		mean, _ := cycles.mean(solve)
		wantCertified(t, "the long run", mean, want.Value)
	}
}

// Above a certain size, the long run takes another way, which must also notice a second class.
func TestLongRunOfLargeChain(t *testing.T) {
	const n = smallSystem + 500
	for _, closed := range []bool{true, false} {
		var b Builder
		for state := range n - 1 {
			b.Add(state, state+1, 1)
			if closed || state < n-2 {
				b.Add(state+1, state, 2)
			}
		}
		c, reward := b.Chain(n), make([]float64, n)
		c.Key = func(state int) uint64 { return uint64(n-state) << 40 }
		reward[3] = 1
		want := 0.0
		if closed {
			want = 1.0 / 16
		}
		wantCertified(t, "the long run", must(only(LongRun(Options{}, c, reward, []int{0}))), want)
	}
}

func TestRepairablePair(t *testing.T) {
	const failure, repair = 1e-9, 3600.0
	var b Builder
	b.Add(0, 1, 2*failure)
	b.Add(1, 0, repair)
	b.Add(1, 2, failure)
	got := must(MeanTime(Options{}, b.Chain(3), 0, []bool{false, false, true}))
	wantCertified(t, "the mean time", got, (3*failure+repair)/(2*failure*failure))
}

func TestGraphDecidesZeroOneAndInfinity(t *testing.T) {
	var b Builder
	b.Add(0, 1, 1e-200)
	b.Add(0, 2, 1)
	b.Add(2, 3, 1e-9)
	b.Add(3, 2, 1e9)
	b.Add(3, 4, 1e-9)
	c, goal := b.Chain(5), []bool{4: true}
	got := []Result{must(reach(Options{}, c, 1, goal)), must(reach(Options{}, c, 2, goal)), must(MeanTime(Options{}, c, 0, goal))}
	if want := []Result{Exactly(0), Exactly(1), Exactly(math.Inf(1))}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// In a long queue that is overloaded, the first state is less likely than a float can say.
func TestLongRunWithUnderflow(t *testing.T) {
	const n = 2000
	var b Builder
	for state := range n - 1 {
		b.Add(state, state+1, 1000)
		b.Add(state+1, state, 1)
	}
	reward := make([]float64, n)
	reward[n-4] = 1
	s := newCarver(b.Chain(n)).cut(sequence(n), reward, nothing)
	cycles := renewal{whole: s}
	cycles.moveTo(0)
	got, good := cycles.meanByElimination(testMeter(), cost{math.Inf(1), math.Inf(1)})
	if !good {
		t.Fatal("no likely home was found")
	}
	wantCertified(t, "the long run", got, 0.999e-9)
}

// Where both ways out are too unlikely for floating point, the figure must not be passed off as exact.
func TestUnderflowIsNeverCertifiedWrongly(t *testing.T) {
	for _, n := range []int{100, 1000, 1060, 1500} {
		var b Builder
		b.Add(n, n-1, 0.7)
		b.Add(n, n+1, 0.3)
		for x := 1; x < n; x++ {
			b.Add(x, x-1, 0.5)
			b.Add(x, n, 0.5)
			b.Add(n+x, n+x+1, 0.5)
			b.Add(n+x, n, 0.5)
		}
		goal := make([]bool, 2*n+1)
		goal[0] = true
		got := must(reach(Options{}, b.Chain(len(goal)), n, goal))
		wantBounds(t, "the probability", got, 0.7)
		if n == 100 && !got.Certified() {
			t.Errorf("%v is not certified", got)
		}
	}
}

func TestOrderingKeepsGridsSparse(t *testing.T) {
	const side = 60
	var b Builder
	for state := range side * side {
		if state%side > 0 {
			b.Add(state, state-1, 1)
		}
		b.Add(state, (state+side)%(side*side), 1)
	}
	order, total := minimumDegree(testMeter(), b.Chain(side*side), cost{math.Inf(1), math.Inf(1)})
	slices.Sort(order)
	if !slices.Equal(order, sequence(side*side)) {
		t.Error("the order is not a permutation")
	}
	if banded := 2.0 * side * side * side; total.fill > banded/2 {
		t.Errorf("the fill is %g, against %g for a band", total.fill, banded)
	}
}

// reach returns the probability of ever reaching a goal state from the given one.
func reach(opt Options, c *Chain, from int, goal []bool) (Result, error) {
	return only(Absorb(opt, c, Problem{Stop: goal, Final: Indicator(goal), From: []int{from}}))
}
