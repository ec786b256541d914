package failure_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

var modeNames = []string{"x", "y", "z"}

// randomComponent writes a component twice: as it is analysed, and with each only_if turned into
// one of the guards that it may stand for, so that the chain can follow it.
func randomComponent(random *rand.Rand, other string) (written, followed string) {
	guards := []string{"Grid.failed", "not Grid.failed", other + ".failed", "not " + other + ".failed", "false"}
	var writtenModes, followedModes []string
	for _, name := range modeNames {
		keys := fmt.Sprintf("rate: %.3g /h", math.Pow(10, -3+2*random.Float64()))
		switch random.IntN(8) {
		case 0:
			keys = fmt.Sprintf("probability: %.3f", 0.3*random.Float64())
		case 1, 2, 3:
			keys += fmt.Sprintf(", repair: %d h", 3<<random.IntN(7))
		}
		keys += fmt.Sprintf(", independent: %t", random.IntN(10) == 0)
		guard := ", guard: " + guards[random.IntN(len(guards))]
		writtenKeys, followedKeys := keys, keys
		switch random.IntN(7) {
		case 0:
			writtenKeys, followedKeys = keys+guard, keys+guard
		case 1:
			writtenKeys, followedKeys = keys+", only_if: {environment: [cold]}", keys+guard
		}
		writtenModes = append(writtenModes, name+": {"+writtenKeys+"}")
		followedModes = append(followedModes, name+": {"+followedKeys+"}")
	}
	behavior := ""
	if random.IntN(6) == 0 && !strings.Contains(writtenModes[0], "independent: true") {
		behavior = ", behavior: {states: [Up], transitions: [{from: x, to: Up, rate: 0.2 /h}]}"
	}
	write := func(modes []string) string { return "{failures: {" + strings.Join(modes, ", ") + "}" + behavior + "}" }
	return write(writtenModes), write(followedModes)
}

// onlyIn is the condition that a component is in one mode and no other, or in none for "".
func onlyIn(component, mode string) string {
	var terms []string
	for _, name := range modeNames {
		if name == mode {
			terms = append(terms, component+"."+name)
		} else {
			terms = append(terms, "!"+component+"."+name)
		}
	}
	return strings.Join(terms, " & ")
}

// randomGroups writes a group of A and B under a group that finds its symptom X harmless,
// and the conditions under which each has failed.
func randomGroups(random *rand.Rand) (yaml, lowerFails, upperFails string) {
	var cases []string
	conditions := map[string][]string{}
	for _, a := range append([]string{""}, modeNames...) {
		for _, b := range append([]string{""}, modeNames...) {
			faults := slices.DeleteFunc([]string{"A." + a, "B." + b}, func(f string) bool { return len(f) == 2 })
			symptom := []string{"none", "none", "X", "Y", ""}[random.IntN(5)]
			switch {
			case len(faults) == 0:
				symptom = "none"
			case len(cases) == 0:
				symptom = "X"
			}
			conditions[symptom] = append(conditions[symptom], onlyIn("A", a)+" & "+onlyIn("B", b))
			if len(faults) > 0 && symptom != "" {
				cases = append(cases, fmt.Sprintf("{faults: [%s], symptom: %s}", strings.Join(faults, ", "), symptom))
			}
		}
	}
	noneOf := func(lists ...[]string) string { return "!(" + strings.Join(slices.Concat(lists...), " | ") + ")" }
	yaml = "groups:\n  Lower: {members: [A, B], cardinality: 2, cases: [" + strings.Join(cases, ", ") + "]}\n" +
		"  Upper: {members: [Lower], cases: [{faults: [Lower.X], symptom: none}]}\n"
	return yaml, noneOf(conditions["none"]), noneOf(conditions["none"], conditions["X"])
}

const plant = `mission: 100 h
environments: [cold, hot]
components:
  Grid: {failures: {Storm: {rate: 0.02 /h, repair: 30 h}}}
  A: %s
  B: %s
`

const plantUses = `  Pair: {parts: [A, B], needs: 1}
  Line: {uses: [A, B]}
activities:
  run:
    start: pick
    steps: {pick: {decision: {a: {probability: 0.3, next: a}, b: {next: b}}}, a: {by: A}, b: {by: B}}
use_cases: {run: {activity: run}}
`

func TestEveryBoundHoldsTheValueOfTheChain(t *testing.T) {
	bounds := 0
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 15))
		writtenA, followedA := randomComponent(random, "B")
		writtenB, followedB := randomComponent(random, "A")
		groups, lowerFails, upperFails := randomGroups(random)
		written := fmt.Sprintf(plant, writtenA, writtenB) + plantUses + groups + "hazards: {h: {when: A.failed}}\n"
		followed := fmt.Sprintf(plant, followedA, followedB) + fmt.Sprintf(`properties:
  a: P=? [ F=100 A.failed ]
  b: P=? [ F=100 B.failed ]
  both: P=? [ F=100 A.failed & B.failed ]
  lower: P=? [ F=100 %s ]
  upper: P=? [ F=100 %s ]
  ever-a: P=? [ F<=100 A.failed ]
  ever-any: P=? [ F<=100 A.failed | B.failed | Grid.failed ]
`, lowerFails, upperFails)

		outcome, chain := modeltest.Analyze(t, written), modeltest.Analyze(t, followed)
		truth := func(name string) float64 { return chain.Number("property/"+name, analysis.PropertyValue) }
		picked := 0.3*truth("a") + 0.7*truth("b")
		for key, want := range map[string]float64{
			"structure/Pair": truth("both"), "structure/Line": truth("a") + truth("b") - truth("both"),
			"activity/run": picked, "use-case/run": picked, "usage/system": picked,
			"fmmd/Lower": truth("lower"), "fmmd/Upper": truth("upper"),
			"failure/A": truth("ever-a"), "hazard/h": truth("ever-a"), "failure/any": truth("ever-any"),
		} {
			got := outcome.Get(key).Metrics[analysis.Probability]
			if strings.HasPrefix(key, "fmmd/") && got.Exact() && strings.Contains(written, "only_if") {
				want = max(want, got.Number) // by definition, an inhibit lowers no group's probability
			}
			if !wantWithin(t, outcome, key, analysis.Probability, want).Exact() {
				bounds++
			}
		}
		if t.Failed() {
			t.Fatalf("seed %d:\n%s\n%s", seed, written, followed)
		}
	}
	if bounds < 500 {
		t.Errorf("only %d values were bounds", bounds)
	}
}

func wantWithin(t *testing.T, o modeltest.Outcome, key string, metric analysis.Metric, want float64) analysis.Value {
	t.Helper()
	const tolerance = 1e-5
	got, given := o.Get(key).Metrics[metric]
	if !given || got.Low > want*(1+tolerance) || got.High < want*(1-tolerance) {
		t.Errorf("the %s of %s is %+v, which excludes %v", metric, key, got, want)
	}
	if !got.Exact() && got.Reason == 0 {
		t.Errorf("the %s of %s is a bound for no reason", metric, key)
	}
	return got
}

func TestAGuardedFailureShieldsFromNoOther(t *testing.T) {
	outcome := modeltest.Analyze(t, `mission: 1000 h
components:
  Plant: {parts: [Pump]}
  Pump: {failures: {Seized: {rate: 5.0e-3 /h}, Tripped: {rate: 0.1 /h, repair: 10 h, guard: "false"}}}
  Relay: {failures: {welded: {rate: 1.0e-5 /h}, open: {rate: 1.0e-2 /h, guard: "false"}}}
groups:
  Cutout: {members: [Relay], cases: [{faults: [Relay.welded], symptom: Live}, {faults: [Relay.open], symptom: none}]}`)
	wantWithin(t, outcome, "structure/Plant", analysis.Probability, -math.Expm1(-5))
	outcome.Want("fmmd/Cutout", analysis.Probability, -math.Expm1(-0.01))
}

func TestMixedDataGivesABound(t *testing.T) {
	outcome := modeltest.Analyze(t, `mission: 100 h
components: {A: {top: true, failures: {a: {rate: 1e-3 /h}, b: {probability: 0.5}}}}
hazards: {h: {when: A.a}}`)
	for _, key := range []string{"structure/A", "failure/A"} {
		got := wantWithin(t, outcome, key, analysis.Probability, 1-0.5*math.Exp(-0.1))
		if got.Reason != analysis.MixedData || !modeltest.Close(got.Number, 0.5-math.Expm1(-0.1), 1e-12) {
			t.Errorf("%s: got %+v", key, got)
		}
	}
}
