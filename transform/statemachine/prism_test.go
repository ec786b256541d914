package statemachine_test

import (
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/engine/export"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// readBack exports an analysis for PRISM, and analyses the files with some more of a model.
func readBack(t *testing.T, a *analysis.Analysis, more string) (modeltest.Outcome, string) {
	t.Helper()
	files := map[string]string{"back.model.yaml": "version: 1\ninclude: [chain.prism, chain.csl]\n" + more}
	for _, target := range []string{"prism", "csl"} {
		var out strings.Builder
		if err := export.Write(t.Context(), &out, target, export.Request{ID: a.Key(), Analysis: a}); err != nil {
			t.Fatal(err)
		}
		files["chain."+target] = out.String()
	}
	return modeltest.AnalyzeFiles(t, "back.model.yaml", files), files["chain.prism"]
}

func wantSameWhenReadBack(t *testing.T, o modeltest.Outcome) {
	t.Helper()
	for _, a := range o.Analyses {
		back, _ := readBack(t, a, "")
		if a.Method == analysis.Property {
			wantExact(t, back, back.Analyses[0].Key(), analysis.PropertyValue, o.Number(a.Key(), analysis.PropertyValue))
		}
		for _, metric := range []analysis.Metric{analysis.Probability, analysis.MTTF} {
			if value, has := a.Metrics[metric]; has {
				wantExact(t, back, "property/"+string(metric), analysis.PropertyValue, value.Number)
			}
		}
	}
}

func TestRandomMachinesKeepTheirValuesThroughPRISM(t *testing.T) {
	eachSystem(t, 20, func(_ *system, _ explored, o modeltest.Outcome) { wantSameWhenReadBack(t, o) })
}

func TestExamplesAndOddNamesKeepTheirValuesThroughPRISM(t *testing.T) {
	for _, model := range []string{example(t, "airbag"), example(t, "standby"), oddNames} {
		wantSameWhenReadBack(t, modeltest.Analyze(t, model))
	}
}

func TestAMissingRateIsAnOpenConstant(t *testing.T) {
	a := modeltest.Analyze(t, "mission: 2 h\ncomponents: {Pump: {failures: [Seized]}}\nhazards: {h: {when: Pump.Seized}}").Get("hazard/h")
	open, text := readBack(t, a, "")
	open.WantNo("property/probability", analysis.PropertyValue)
	if !strings.Contains(text, "const double Pump_Seized_rate;") {
		t.Errorf("got\n%s", text)
	}
	filled, _ := readBack(t, a, "parameters: {Pump_Seized_rate: 0.25}")
	wantExact(t, filled, "property/probability", analysis.PropertyValue, failsBy(0.5))
}
