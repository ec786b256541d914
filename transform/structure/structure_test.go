package structure_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

func TestUsesFindsOneInstance(t *testing.T) {
	const plant = `components:
  Plant: {parts: {Bay: {count: 2}, main: {type: Grid}}}
  Bay: {parts: [Psu]}
  Psu: {probability: 0.1}
  Grid: {probability: 0.2}
  Load: {uses: [%q]}`
	for name, want := range map[string]string{
		"Grid":             "Plant.main",
		"main":             "Plant.main",
		"Plant.main":       "Plant.main",
		"Plant.Bay[2].Psu": "Plant.Bay[2].Psu",
		"Bay[2].Psu":       "Plant.Bay[2].Psu",
		"Bay[1]":           "Plant.Bay[1].Psu",
	} {
		outcome := modeltest.Analyze(t, fmt.Sprintf(plant, name))
		if got := outcome.Get("structure/Load").SinglePoints; !slices.Equal(got, []string{want}) {
			t.Errorf("%s leads to %v, want %s\n%s", name, got, want, outcome.Report())
		}
	}
	for name, want := range map[string]string{
		"Psu": "ambiguous-name:6", "Plant.Bay": "ambiguous-name:6", "Bay.Psu": "ambiguous-name:6",
		"Plant.Bay[3]": "unknown-name:6", "Plant.Bay[0]": "unknown-name:6", "Gird": "unknown-name:6", "Plant.Bay[x]": "unknown-name:6",
	} {
		outcome := modeltest.Analyze(t, fmt.Sprintf(plant, name))
		outcome.WantFindings(want)
		outcome.WantNo("structure/Load", analysis.CutSets)
		outcome.Want("structure/Plant", analysis.Probability, 1-0.9*0.9*0.8)
	}
}

func TestATopThatIsAlsoAPartStillSharesWhatIsInIt(t *testing.T) {
	outcome := modeltest.Analyze(t, `components:
  Plant: {parts: [Unit]}
  Unit: {top: true, needs: 1, parts: [Psu, Cpu]}
  Cpu: {probability: 0.5, uses: [Psu]}
  Psu: {probability: 0.1}`)
	outcome.Want("structure/Unit", analysis.Probability, 0.1)
	if got := outcome.Get("structure/Unit").SinglePoints; !slices.Equal(got, []string{"Unit.Psu"}) {
		t.Errorf("single points %v", got)
	}
	if got := outcome.Get("structure/Plant").SinglePoints; !slices.Equal(got, []string{"Plant.Unit.Psu"}) {
		t.Errorf("single points %v", got)
	}
}

func TestEachProblemIsFoundOnceAndGivesNoProbability(t *testing.T) {
	for name, c := range map[string]struct {
		components string
		findings   []string
	}{
		"unknown part":     {"Rig: {parts: [Pump, Vlave]}", []string{"unknown-name:3"}},
		"own part":         {"Rig: {top: true, parts: [Pump, Rig]}", []string{"definition-cycle:3"}},
		"cycle of uses":    {"Rig: {parts: [Pump], uses: [B]}\n  B: {uses: [Rig]}", []string{"definition-cycle:3"}},
		"too many copies":  {"Rig: {parts: {Pump: {count: 2, needs: 3}}}", []string{"impossible-vote:3"}},
		"too many parts":   {"Rig: {needs: 2, parts: {Pump: {count: 3}}}", []string{"impossible-vote:3"}},
		"open count":       {`Rig: {parts: {Pump: {count: "*"}}}`, []string{"unbounded-count:3"}},
		"blank needs":      {"Rig: {parts: {Pump: {count: 2, needs: null}}}", []string{"missing-number:3"}},
		"blank beta":       {"Rig: {parts: {Pump: {count: 2, common_cause: null}}}", []string{"missing-number:3"}},
		"leaf without":     {"Rig: {parts: [Pump, Valve]}\n  Valve: {}", []string{"missing-number:4"}},
		"no mission":       {"Rig: {rate: 5 FIT, parts: [Pump]}", []string{"missing-mission:1"}},
		"untranslated":     {"Rig: {parts: [Pump], untranslated: [a part has no type]}", []string{"untranslated:3"}},
		"vote past limit":  {"Rig: {parts: {Pump: {count: 8000, needs: 4000}}}", []string{"limit-exceeded:3"}},
		"count past limit": {"Rig: {parts: {Pump: {count: 1e12}}}", []string{"limit-exceeded:3"}},
	} {
		t.Run(name, func(t *testing.T) {
			outcome := modeltest.Analyze(t, "components:\n  Pump: {probability: 0.1}\n  "+c.components)
			outcome.WantFindings(c.findings...)
			outcome.WantNo("structure/Rig", analysis.Probability)
		})
	}
}

func TestPartsThatDoubleAtEachLevelAreRefusedUnexpanded(t *testing.T) {
	var text strings.Builder
	text.WriteString("components:\n  L80: {probability: 0.1}\n")
	for level := range 80 {
		fmt.Fprintf(&text, "  L%d: {parts: {a: {type: L%d}, b: {type: L%[2]d}}}\n", level, level+1)
	}
	if outcome := modeltest.Analyze(t, text.String()); len(outcome.Findings) != 1 || len(outcome.Of(rule.LimitExceeded)) != 1 {
		t.Error(outcome.Report())
	}
}

func TestAGuardedFailureGivesOnlyABound(t *testing.T) {
	outcome := modeltest.Analyze(t, `mission: 100 h
components:
  Rig: {parts: [Pump, Valve]}
  Valve: {probability: 0.5}
  Pump: {variables: [running], failures: {Worn: {rate: 1e-3, guard: running}}}`)
	got := outcome.Get("structure/Rig").Metrics[analysis.Probability]
	if high := 1 - 0.5*math.Exp(-0.1); got.Low != 0.5 || !modeltest.Close(got.High, high, 1e-12) || got.Number != got.High {
		t.Errorf("got %+v, want from 0.5 to %v", got, high)
	}
}

func TestALibraryComponentCanBeThePartsType(t *testing.T) {
	outcome := modeltest.Analyze(t, `library: {components: {Cell: {probability: 0.1}}}
components:
  Pack: {parts: {Cell: {count: 2, needs: 1}}}`)
	outcome.WantFindings()
	outcome.Want("structure/Pack", analysis.Probability, 0.01)
}
