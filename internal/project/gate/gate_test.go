package gate_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/project/gate"
)

func oneOf[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// The values are multiples of a quarter, with which floats are exact.
func anyThreshold(random *rand.Rand) gate.Threshold {
	kind := oneOf(random, gate.Kinds...)
	return gate.Threshold{Kind: kind, Value: oneOf(random, 0, 0.25, 0.5, 1, 3), Relative: kind.Compares() && random.IntN(2) == 0}
}

func gateOf(thresholds ...gate.Threshold) *gate.Gate {
	return &gate.Gate{Scope: gate.Scope{Pattern: "**", Metric: analysis.CutSets}, Level: rule.Error, Thresholds: thresholds}
}

func judge(g *gate.Gate, before, after analysis.Value) gate.Verdict {
	return g.Judge(gate.Reading{Method: analysis.Tree, Before: &before, After: after, Unchanged: func() bool { return false }})
}

// passes is the manual's definition.
func passes(t gate.Threshold, before, after float64) bool {
	allowed := t.Value
	if t.Relative {
		allowed *= before
	}
	return map[gate.Kind]bool{
		gate.Max: after <= t.Value, gate.Min: after >= t.Value, gate.MaxIncrease: after-before <= allowed, gate.MaxDecrease: before-after <= allowed,
	}[t.Kind]
}

func TestBoundsPassOnlyIfEveryValueWithinThemDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		threshold := anyThreshold(random)
		if threshold.Kind == gate.MaxDecrease && threshold.Relative && threshold.Value > 1 {
			continue // no value from 0 up can break it
		}
		low, high := [2]int{random.IntN(5), random.IntN(5)}, [2]int{}
		var values [2]analysis.Value
		for i := range values {
			high[i] = low[i] + oneOf(random, 0, 0, 1, 3)
			values[i] = analysis.Between(float64(low[i]), float64(high[i]), float64(high[i]))
			if low[i] == high[i] {
				values[i] = analysis.Count(low[i])
			}
		}
		somePass, someFail := false, false
		for before := low[0]; before <= high[0]; before++ {
			for after := low[1]; after <= high[1]; after++ {
				passed := passes(threshold, float64(before), float64(after))
				somePass, someFail = somePass || passed, someFail || !passed
			}
		}
		want := map[[2]bool]gate.Verdict{{true, false}: gate.Holds, {true, true}: gate.Unproven, {false, true}: gate.Broken}[[2]bool{somePass, someFail}]
		if got := judge(gateOf(threshold), values[0], values[1]); got != want {
			t.Fatalf("%#v from %+v to %+v: got %d, want %d", threshold, values[0], values[1], got, want)
		}
	}
}

func TestValuesThatFloatsCannotTellApart(t *testing.T) {
	huge := new(big.Int).Lsh(big.NewInt(1), 80)
	noIncrease, endless := gateOf(gate.Threshold{Kind: gate.MaxIncrease}), analysis.Exactly(math.Inf(1))
	for name, c := range map[string]struct {
		gate          *gate.Gate
		before, after analysis.Value
		want          gate.Verdict
	}{
		"one more of 2^80":      {noIncrease, analysis.BigCount(huge), analysis.BigCount(new(big.Int).Add(huge, big.NewInt(1))), gate.Broken},
		"rounding":              {noIncrease, analysis.Exactly(0.3), analysis.Exactly(math.Nextafter(0.3, 1)), gate.Holds},
		"a tiny figure doubles": {noIncrease, analysis.Exactly(1e-300), analysis.Exactly(2e-300), gate.Broken},
		"a nine is lost":        {gateOf(gate.Threshold{Kind: gate.MaxDecrease}), analysis.Exactly(1 - 1e-12), analysis.Exactly(1 - 1e-11), gate.Broken},
		"no longer endless":     {gateOf(gate.Threshold{Kind: gate.MaxDecrease, Value: 0.5, Relative: true}), endless, analysis.Exactly(1e300), gate.Broken},
		"a count had no digits": {noIncrease, analysis.Exactly(1), analysis.Count(2), gate.Broken},
	} {
		if got := judge(c.gate, c.before, c.after); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}

// A gate of the base is dropped for those that imply it, so a wrong answer here would let a change loosen its check.
func TestWhatBreaksAnImpliedGateBreaksOneOfTheOthers(t *testing.T) {
	random, implied := rand.New(rand.NewPCG(2, 2)), 0
	anyGate := func() *gate.Gate {
		g := gateOf(anyThreshold(random), anyThreshold(random))
		g.Thresholds = g.Thresholds[random.IntN(2):]
		g.Pattern, g.Level = oneOf[gate.Pattern](random, "**", "a/**", "*/tree/*"), oneOf(random, rule.Warning, rule.Error)
		return g
	}
	for range 3000 {
		g, others := anyGate(), []*gate.Gate{anyGate(), anyGate(), anyGate()}
		if !g.ImpliedBy(others) {
			continue
		}
		implied++
		for i := range 7 * 7 * 3 {
			id := []string{"a/tree/t", "b/tree/t", "a/structure/s"}[i%3]
			fails := func(other *gate.Gate) bool {
				return other.Covers(id) && other.Level.Rank() >= g.Level.Rank() && judge(other, analysis.Count(i/3%7), analysis.Count(i/21)) != gate.Holds
			}
			if fails(g) && !slices.ContainsFunc(others, fails) {
				t.Fatalf("%+v is not implied by %+v, %+v and %+v", g, others[0], others[1], others[2])
			}
		}
	}
	if implied < 100 {
		t.Errorf("only %d gates were implied", implied)
	}
}

func TestAPatternThatMatchesMayMatchTheModel(t *testing.T) {
	for _, c := range []struct {
		pattern gate.Pattern
		id      string
		want    bool
	}{
		{"**", "m/activity/read/write", true},
		{"*/activity/*", "m/activity/read/write", true},
		{"m/*/Channel[1]", "m/failure/Channel[1]", true},
		{"m/*/Channel[1]", "m/failure/Channel1", false},
		{"{m/tree/a,n/tree/b}", "m/tree/a", true},
		{"**/t", "m/tree/t", true},
		{"*", "m/tree/t", false},
		{"m/*", "m/tree/t", false},
	} {
		if got := c.pattern.Matches(c.id); got != c.want || got && !c.pattern.MayMatchModel("m") {
			t.Errorf("%s on %s: got %t", c.pattern, c.id, got)
		}
	}
}

func TestAWaiverEndsWithItsLastDayAndIsWithinAWiderOne(t *testing.T) {
	day := time.Date(2027, 3, 1, 0, 0, 0, 0, time.UTC)
	narrow := &gate.Waiver{Scope: gate.Scope{Pattern: "m/tree/t", Metric: analysis.Probability}, Until: day}
	if narrow.Expired(day.Add(24*time.Hour-time.Second)) || !narrow.Expired(day.Add(24*time.Hour)) {
		t.Error("it does not end at midnight")
	}
	for _, wider := range []*gate.Waiver{
		{Scope: narrow.Scope}, {Scope: narrow.Scope, Until: day.AddDate(0, 0, 1)},
		{Scope: gate.Scope{Pattern: "m/tree/t"}, Until: day}, {Scope: gate.Scope{Pattern: "m/**", Metric: analysis.Probability}, Until: day},
	} {
		if !narrow.Within(wider) || wider.Within(narrow) {
			t.Errorf("%+v", wider)
		}
	}
}
