package property_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/engine/export"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// readBack exports an analysis, and analyses the two files.
func readBack(t *testing.T, a *analysis.Analysis) modeltest.Outcome {
	t.Helper()
	files := map[string]string{"back.model.yaml": "version: 1\ninclude: [back.prism, back.csl]\n"}
	for _, target := range []string{"prism", "csl"} {
		var text strings.Builder
		if err := export.Write(t.Context(), &text, target, export.Request{Analysis: a}); err != nil {
			t.Fatal(err)
		}
		files["back."+target] = text.String()
	}
	outcome := modeltest.AnalyzeFiles(t, "back.model.yaml", files)
	outcome.WantFindings()
	if t.Failed() {
		t.Fatal(files)
	}
	return outcome
}

func TestExportKeepsKnownValues(t *testing.T) {
	for _, c := range knownValues() {
		t.Run(c.formula, func(t *testing.T) {
			readBack(t, ask(t, c.model, "", c.formula).Get("property/p")).Want("property/p", analysis.PropertyValue, c.want)
		})
	}
}

func TestExportKeepsValuesOfUsageChains(t *testing.T) {
	outcome := modeltest.Analyze(t, `components: {A: {reliability: 0.9}, B: {probability: 2e-17}, C: {reliability: 0.3}}
use_cases: {buy: {probability: 0.25, sequence: s}, look: {probability: 0.75, sequence: r}}
sequences:
  s: {messages: [{loop: {again: 0.5, messages: [{from: A, to: B}]}}, {par: [[{from: B, to: C}], [{from: A, to: B}]]}]}
  r: {messages: [{from: B, to: B}]}`)
	for key, metrics := range map[string][]analysis.Metric{
		"usage/system":  {analysis.Reliability, analysis.Probability, analysis.MergedReliability},
		"use-case/buy":  {analysis.Reliability, analysis.Probability},
		"use-case/look": {analysis.Probability},
	} {
		back := readBack(t, outcome.Get(key))
		for _, metric := range metrics {
			back.Want("property/"+string(metric), analysis.PropertyValue, outcome.Number(key, metric))
		}
	}
}

// randomMachines has stiff components that guard and call one another, with names that PRISM does not allow.
func randomMachines(random *rand.Rand) string {
	names := []string{"P", "pump 1", "pump_1"}
	var text strings.Builder
	text.WriteString("mission: 1000 h\ncomponents:\n")
	for i, name := range names {
		other := names[(i+1+random.IntN(2))%3]
		fmt.Fprintf(&text, `  %s:
    behavior:
      initial: init
      states: [init, Büsy]
      transitions:
        - {from: init, to: Büsy, after: %d ms, guard: "not '%s'.failed", call: %[3]s.stop}
        - {from: Büsy, to: init, after: %d s}
        - {from: Büsy, to: init, trigger: stop}
    failures:
      Hung: {rate: %g /h, repair: %d h, guard: Büsy}
`, name, 1+random.IntN(50), other, 1+random.IntN(9), 1e-4*random.Float64(), 1+random.IntN(100))
	}
	return text.String() + "hazards:\n  two-down: {when: \"P.failed and 'pump 1'.failed\"}\nproperties:\n  long run: S=? [ \"two-down\" ]\n"
}

func TestExportKeepsValuesOfRandomMachines(t *testing.T) {
	for seed := range uint64(10) {
		outcome := modeltest.Analyze(t, randomMachines(rand.New(rand.NewPCG(seed, 2))))
		for _, c := range []struct {
			key    string
			metric analysis.Metric
			back   string
		}{
			{"hazard/two-down", analysis.Probability, "probability"}, {"hazard/two-down", analysis.MTTF, "mttf"},
			{"failure/any", analysis.Probability, "probability"}, {"property/long run", analysis.PropertyValue, "long_run"},
		} {
			want := outcome.Number(c.key, c.metric)
			if got := readBack(t, outcome.Get(c.key)).Number("property/"+c.back, analysis.PropertyValue); !modeltest.Close(got, want, 1e-6) {
				t.Errorf("seed %d: the %s of %s is %g, and %g when read back", seed, c.metric, c.key, want, got)
			}
		}
	}
}
