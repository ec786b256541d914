package failure_test

import (
	"math"
	"slices"
	"testing"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
	"github.com/modellint/modellint/transform/failure"
)

// dataOf returns the data of a component, and the rules that it breaks once its gaps are reported.
func dataOf(t *testing.T, mission, component string) (*failure.Data, []string) {
	t.Helper()
	system := modeltest.Analyze(t, mission+"\ncomponents: {C: "+component+"}").Model
	run := analysis.NewRun(t.Context(), system)
	data := failure.Of(run, system.Components.Get("C"))
	data.ReportMissing(run)
	var broken []string
	for _, finding := range run.Findings.All() {
		broken = append(broken, finding.Rule.ID)
	}
	return data, broken
}

func TestChances(t *testing.T) {
	by := func(hazard float64) float64 { return -math.Expm1(-hazard) }
	for component, want := range map[string][]float64{ // the component's chance, then its modes'
		"{probability: 0.25}":              {0.25},
		"{reliability: 0.999999999999999}": {1e-15},
		"{rate: 1e-17 /h}":                 {1e-15},
		"{mtbf: 1000 h}":                   {by(0.1)},

		"{failures: {a: {rate: 1e-3 /h}, b: {rate: 3e-3 /h}}}":                          {by(0.4), by(0.4) / 4, by(0.4) * 3 / 4},
		"{rate: 4e-3 /h, failures: {a: {rate: 1e-3 /h}, b: {rate: 3e-3 /h}}}":           {by(0.4), by(0.4) / 4, by(0.4) * 3 / 4},
		"{mtbf: 250 h, failures: {b: {share: 75%}, a: {share: 25%}}}":                   {by(0.4), by(0.4) / 4, by(0.4) * 3 / 4},
		"{probability: 0.2, failures: {a: {share: 25%}, b: {share: 75%}}}":              {0.2, 0.05, 0.15},
		"{rate: 1e-3 /h, failures: [a]}":                                                {by(0.1), by(0.1)},
		"{failures: {a: {rate: 1e-3 /h, repair: 10 h}}}":                                {by(10.1) / 101, by(10.1) / 101},
		"{failures: {a: {rate: 1e-3 /h}, b: {probability: 0.5}}}":                       {0.5 + by(0.1), by(0.1), 0.5},
		"{failures: {a: {rate: 1 /h}, b: {probability: 0.75}}}":                         {1, 0.25, 0.75},
		"{failures: {a: {rate: 1e-3 /h, independent: true}, b: {rate: 3e-3 /h}}}":       {by(0.4), by(0.1), by(0.3)},
		"{failures: {a: {probability: 0.9, independent: true}, b: {probability: 0.9}}}": {0.99, 0.9, 0.9},
	} {
		data, broken := dataOf(t, "mission: 100 h", component)
		got := []float64{data.Chance.Yes}
		for _, mode := range data.Modes {
			got = append(got, mode.Chance.Yes)
		}
		if !slices.EqualFunc(got, want, func(a, b float64) bool { return modeltest.Close(a, b, 1e-12) }) ||
			math.Abs(data.Chance.Yes+data.Chance.No-1) > 1e-15 || broken != nil {
			t.Errorf("%s: got %v (%v) with %v, want %v", component, got, data.Chance, broken, want)
		}
	}
}

func TestWhatIsMissingOrWrongGivesNoChance(t *testing.T) {
	for component, want := range map[string]string{
		"{}":                             "missing-number",
		"{rate: }":                       "missing-number",
		"{failures: [a]}":                "missing-number",
		"{failures: {a: {share: 100%}}}": "missing-number",
		"{failures: {a: {rate: 1 FIT, repair: }}}":                    "missing-number",
		"{rate: 1 FIT, failures: {a: {share: 60%}, b: {share: 30%}}}": "sum-not-one",
		"{failures: {a: {probability: 0.6}, b: {probability: 0.6}}}":  "sum-not-one",
		"{rate: 9 FIT, failures: {a: {rate: 1 FIT}}}":                 "conflicting-keys",
	} {
		if data, broken := dataOf(t, "mission: 100 h", component); data.Chance.Known() || !slices.Equal(broken, []string{want}) {
			t.Errorf("%s: got %v with %v, want no chance and %s", component, data.Chance, broken, want)
		}
	}
}

func TestRatesNeedOneMission(t *testing.T) {
	data, broken := dataOf(t, "", "{rate: 1 FIT, failures: {a: {share: 50%}, b: {share: 50%, independent: true}}}")
	if data.Chance.Known() || !data.Modes[0].HasRate || !slices.Equal(broken, []string{"missing-mission"}) {
		t.Errorf("got %+v with %v", data, broken)
	}
}

func TestUnsharedFailuresLeaveTheWholeKnown(t *testing.T) {
	data, _ := dataOf(t, "", "{probability: 0.1, failures: [a, b]}")
	if data.Chance.Yes != 0.1 || data.Modes[0].Chance.Known() {
		t.Errorf("got %+v, want a chance for the component alone", data)
	}
}

func TestTransitionsAcrossAFailure(t *testing.T) {
	machine := func(transition string) modeltest.Outcome {
		return modeltest.Analyze(t, `
mission: 100 h
components:
  Plant: {parts: [Ctl]}
  Ctl:
    failures: {Dead: {rate: 1e-3 /h, behavior: {initial: Hot, states: [Hot, Cold], transitions: [{from: Hot, to: Cold, rate: 1}]}}}
    behavior: {states: [On], transitions: [`+transition+`]}
groups: {G: {members: [Ctl], cases: [{faults: [Ctl.Dead], symptom: Off}], symptoms: {Off: {detected: true}}}}`)
	}
	for _, state := range []string{"Dead", "Cold", "Dead.Cold", `"'Dead'"`} {
		o := machine("{from: On, to: " + state + ", rate: 1e-2}")
		o.Want("failure/Ctl", analysis.Probability, -math.Expm1(-1.1))
		o.WantNo("structure/Plant", analysis.Probability)
		o.WantNo("fmmd/G", analysis.Probability)
		o.WantNo("fmmd/G", analysis.SFF)
	}
	for transition, exact := range map[string]bool{"{from: Cold, to: On, rate: 1}": false, "{from: On, to: On, rate: 1}": true} {
		o := machine(transition)
		for _, key := range []string{"structure/Plant", "fmmd/G"} {
			o.Want(key, analysis.Probability, -math.Expm1(-0.1))
			if o.Get(key).Exact() != exact {
				t.Errorf("with %s, %s is exact: %t", transition, key, !exact)
			}
		}
	}
}
