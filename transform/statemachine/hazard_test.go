package statemachine_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/engine/export"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

const deployment = "hazard/inadvertent-deployment"

func example(t testing.TB, name string) string {
	text, err := os.ReadFile("../../examples/" + name + ".model.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func wantCauses(t *testing.T, a *analysis.Analysis, want ...string) {
	t.Helper()
	if got := causesOf(a); !slices.Equal(got, want) {
		t.Errorf("got the causes %q, want %q", got, want)
	}
}

func facts(a *analysis.Analysis) map[string]analysis.Fact {
	byKey := map[string]analysis.Fact{}
	for _, fact := range a.Artefact.Facts() {
		byKey[fact.Key] = fact
	}
	return byKey
}

func failsBy(expected float64) float64 { return -math.Expm1(-expected) }

func TestAirbag(t *testing.T) {
	o := modeltest.Analyze(t, example(t, "airbag"))
	wantExact(t, o, deployment, analysis.Probability, 0.0010495038711)
	wantExact(t, o, deployment, analysis.MTTF, 899255.583127)
	wantExact(t, o, "failure/FET", analysis.Probability, 0.0002999550045)
	wantExact(t, o, "failure/any", analysis.Probability, 0.00194809998521)
	a := o.Get(deployment)
	if want := []string{"FASIC.Shortage", "MicroController.Runaway"}; !slices.Equal(a.SinglePoints, want) {
		t.Errorf("the single points are %v", a.SinglePoints)
	}
	var trees []string
	for key, fact := range facts(a) {
		if strings.HasPrefix(key, "cause ") && !fact.IsNumber {
			trees = append(trees, fact.Text)
		}
	}
	slices.Sort(trees)
	if !slices.Equal(trees, []string{
		"AND(FASIC.StuckHigh, FET.StuckHigh)",
		"AND(FASIC.StuckHigh, PAND(MicroController.Runaway, FET.enable))",
		"FASIC.Shortage",
		"PAND(AND(FET.StuckHigh, MicroController.Runaway), FASIC.arm, FASIC.fire)",
		"PAND(MicroController.Runaway, FET.enable, FASIC.arm, FASIC.fire)",
	}) {
		t.Errorf("the causes are %q", trees)
	}
	judge := a.Offer()
	if !judge.HasCutSet([]string{"FET.StuckHigh", "FASIC.StuckHigh"}) || judge.HasCutSet([]string{"FET.StuckHigh"}) {
		t.Error("the judge is wrong")
	}
}

func TestStandby(t *testing.T) {
	o := modeltest.Analyze(t, example(t, "standby"))
	o.WantFindings()
	wantExact(t, o, "hazard/no-flow", analysis.Probability, 0.0053619877218)
	wantExact(t, o, "hazard/no-flow", analysis.MTTF, 1840856.64848)
	wantExact(t, o, "hazard/all-down", analysis.Probability, 2.93585728546e-20)
	wantExact(t, o, "hazard/all-down", analysis.MTTF, 55306151433.6)
	wantExact(t, o, "property/down-in-the-long-run", analysis.PropertyValue, 7.38560565116e-06)
	wantExact(t, o, "property/first-year", analysis.PropertyValue, 0.00469173712114)
	a := o.Get("hazard/no-flow")
	wantCauses(t, a, "Main.Seized Spare.Seized Spare.start", "Main.Seized Switch.Stuck")
	// A fault that was repaired long before is not blamed, so these two hardly overlap.
	if sum := a.CutSets[0].Probability + a.CutSets[1].Probability; !modeltest.Close(sum, 0.0053619877218, 1e-3) {
		t.Errorf("the causes add up to %g", sum)
	}
}

func TestAPriorityAndIsNotValuedAsAnAnd(t *testing.T) {
	// The alarm is missed only if the sensor is dead when the leak begins. A fire does harm in any case.
	o := modeltest.Analyze(t, `
mission: 1 h
components:
  Sensor: {rate: 2 /h}
  Fire: {rate: 3 /h}
  Tank:
    failures:
      Leak: {rate: 1 /h, guard: Sensor.failed}
      Drip: {rate: 1 /h, guard: not Sensor.failed}
hazards:
  missed: {when: Tank.Leak}
  either: {when: Tank.Leak or Fire.failed}
`)
	// The sensor dies at s before any drip, and the leak follows by 1, with no fire before it if that ends the run.
	missed := func(fire float64) float64 {
		a, b := 3+fire, 1+fire
		return 2 / b * (failsBy(a)/a - math.Exp(-b)*failsBy(a-b)/(a-b))
	}
	for key, want := range map[string]float64{"hazard/missed": missed(0), "hazard/either": missed(3)} {
		sets := o.Get(key).CutSets
		set := sets[len(sets)-1]
		if !set.Ordered || !slices.Equal(set.Events, []string{"Sensor", "Tank.Leak"}) || !modeltest.Close(set.Probability, want, 1e-6) {
			t.Errorf("%s has %+v, want %g", key, set, want)
		}
	}
}

func TestEventsInTheWrongOrderDoNotCount(t *testing.T) {
	// A before B is a cause and so is C. A run with B, A and then C must not count for the first.
	o := modeltest.Analyze(t, `
mission: 100 h
components:
  A: {rate: 1 /h}
  C: {rate: 1 /h}
  B:
    variables: {late: {}}
    behavior:
      initial: Ready
      states: [Ready, Done]
      transitions: [{from: Ready, to: Done, rate: 1 /h, name: act, set: {late: A.failed}}]
hazards:
  h: {when: B.late or C.failed}
`)
	if set := o.Get("hazard/h").CutSets[1]; !set.Ordered || !modeltest.Close(set.Probability, 1.0/6, 1e-6) {
		t.Errorf("got %+v", set)
	}
}

// channels gives a model of n components with a fast cycle, and their failures joined by an operator.
func channels(n int, operator string, rate func(int) float64) string {
	var model strings.Builder
	var failed []string
	model.WriteString("mission: 1000 h\ncomponents:\n")
	for i := range n {
		failed = append(failed, fmt.Sprintf("C%d.failed", i))
		fmt.Fprintf(&model, `  C%d:
    behavior: {initial: Idle, states: [Idle, Busy], transitions: [{from: Idle, to: Busy, after: 1 ms}, {from: Busy, to: Idle, after: 1 ms}]}
    failures: {Hung: {rate: %g /h, guard: Busy}, Lost: {rate: %[2]g /h, guard: Idle}}
`, i, rate(i))
	}
	return model.String() + "hazards:\n  h: {when: " + strings.Join(failed, operator) + "}\n"
}

func TestIndependentPartsAreSolvedApart(t *testing.T) {
	const n, rate = 30, 2e-3
	harmonic := 0.0
	for i := range n {
		harmonic += 1 / float64(i+1)
	}
	all := modeltest.Analyze(t, channels(n, " and ", func(int) float64 { return rate }))
	all.WantFindings()
	wantExact(t, all, "hazard/h", analysis.Probability, math.Pow(failsBy(2), n))
	wantExact(t, all, "hazard/h", analysis.MTTF, harmonic/rate)
	all.Want("hazard/h", analysis.CutSets, 1<<n)
	all.Want("hazard/h", analysis.SinglePoints, 0)
	a := all.Get("hazard/h")
	if set := a.CutSets[0]; set.Ordered || !modeltest.Close(set.Probability, math.Pow(failsBy(2)/2, n), 1e-6) ||
		!a.Offer().HasCutSet(set.Events) {
		t.Errorf("the first cause is %+v", set)
	}

	// The rates span 29 orders of magnitude.
	some := modeltest.Analyze(t, channels(n, " or ", func(i int) float64 { return math.Pow(10, float64(-4-i)) }))
	some.WantFindings()
	wantExact(t, some, "hazard/h", analysis.Probability, failsBy(1.0/9))
	wantExact(t, some, "failure/any", analysis.Probability, failsBy(1.0/9))
	wantExact(t, some, "hazard/h", analysis.MTTF, 9000)
	some.Want("hazard/h", analysis.SinglePoints, 2*n)
}

func TestARareButVeryLongSurvivalCounts(t *testing.T) {
	// Once in 1e12 times A escapes, and then the wait for B takes 1e12 hours: half the mean time.
	o := analyzeWithin(t, limit.Values{limit.ChainStates.Name: 3}, `
version: 1
mission: 1 h
components:
  A: {failures: {Hit: {rate: 1 /h}, Escapes: {rate: 1e-12 /h}}}
  B: {rate: 1e-12 /h}
hazards: {h: {when: A.Hit or B.failed}}`)
	if got := o.Analyses[len(o.Analyses)-1].Metrics[analysis.MTTF]; !got.Exact() || !modeltest.Close(got.Number, 2, 1e-6) {
		t.Errorf("got %+v", got)
	}
}

func TestMorePartsThanASmallChainHasStates(t *testing.T) {
	model, when := "mission: 1 h\ncomponents:\n", "false"
	for i := range 300 {
		model, when = model+fmt.Sprintf("  C%d: {rate: 1e-3 /h}\n", i), when+fmt.Sprintf(" or C%d.failed", i)
	}
	o := modeltest.Analyze(t, model+"hazards: {h: {when: "+when+"}}")
	o.WantFindings()
	wantExact(t, o, "hazard/h", analysis.Probability, failsBy(0.3))
	wantExact(t, o, "hazard/h", analysis.MTTF, 1/0.3)
}

func TestPartsThatAreRepairedAreNotMultiplied(t *testing.T) {
	model, when := "mission: 1e4 h\ncomponents:\n", "true"
	for i := range 9 {
		model, when = model+fmt.Sprintf("  C%d: {failures: {F: {rate: 1 /h, repair: 1 h}}}\n", i), when+fmt.Sprintf(" and C%d.F", i)
	}
	// The count of failed ones is a birth and death chain.
	mean, passage := 0.0, 0.0
	for down := 0.0; down < 9; down++ {
		passage = (1 + down*passage) / (9 - down)
		mean += passage
	}
	wantExact(t, modeltest.Analyze(t, model+"hazards: {h: {when: "+when+"}}"), "hazard/h", analysis.MTTF, mean)
}

func TestTheOrderOfTheFileDoesNotCount(t *testing.T) {
	text := example(t, "standby")
	swapped := strings.NewReplacer("[OnMain, OnSpare]", "[OnSpare, OnMain]",
		"{from: Cold, to: Running, trigger: start}", "{from: Running, to: Cold, trigger: stop}",
		"{from: Running, to: Cold, trigger: stop}", "{from: Cold, to: Running, trigger: start}").Replace(text)
	main := text[strings.Index(text, "  Main:"):strings.Index(text, "  Switch:")]
	swapped = strings.Replace(strings.Replace(swapped, main, "", 1), "hazards:", main+"hazards:", 1)
	before, after := modeltest.Analyze(t, text), modeltest.Analyze(t, swapped)
	for _, a := range before.Analyses {
		if b := after.Get(a.Key()); !reflect.DeepEqual(a.Metrics, b.Metrics) || !reflect.DeepEqual(facts(a), facts(b)) {
			t.Errorf("%s changed", a.Key())
		}
	}
}

func TestSequenceDiagram(t *testing.T) {
	a := modeltest.Analyze(t, example(t, "standby")).Get("hazard/no-flow")
	sections, err := a.Artefact.Explain(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var lines []string
	for _, line := range sections[2].Lines {
		text, _, _ := strings.Cut(line, ", p = ")
		lines = append(lines, text)
	}
	if got, want := strings.Join(lines, "\n"), `lifelines: Main, Spare, Switch
alt [cause 1
  Main: fail(Seized)
  Switch -> Spare: start()
  Spare: transition(Cold, Running)
  Spare: fail(Seized)
else [cause 2
  par
    Main: fail(Seized)
  and
    Switch: fail(Stuck)
  end
end`; got != want {
		t.Errorf("got\n%s", got)
	}
	for target, want := range map[string]string{"mermaid": "p2->>p3: start()", "xmi": `name="start()"`} {
		var out bytes.Buffer
		if err := export.Write(t.Context(), &out, target, export.Request{Analysis: a, View: "sequence"}); err != nil || !strings.Contains(out.String(), want) {
			t.Errorf("%s: %v\n%s", target, err, &out)
		}
	}
}

func BenchmarkAirbag(b *testing.B) {
	for _, mission := range []string{"1000 h", "100000 h"} {
		text := strings.Replace(example(b, "airbag"), "mission: 1000 h", "mission: "+mission, 1)
		b.Run(mission, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if sets := modeltest.Analyze(b, text).Get(deployment).CutSets; len(sets) != 5 || !sets[4].Quantified {
					b.Fatalf("the causes are %v", sets)
				}
			}
		})
	}
}
