package annotate_test

import (
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/annotate"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

func sheetOf(t *testing.T, name, drawing string) string {
	var text strings.Builder
	if err := annotate.For(load.Read(t.Context(), modeltest.FS(map[string]string{name: drawing}), name, load.Options{}, &rule.Findings{})).Write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// filled puts a number into each blank.
func filled(sheet string) string {
	lines := strings.Split(regexp.MustCompile(`range:\n *-\n *-`).ReplaceAllString(sheet, "range: [0, 3]"), "\n")
	indent := func(line string) int { return len(line) - len(strings.TrimLeft(line, " -")) }
	for i, line := range lines[:len(lines)-1] {
		if !strings.HasSuffix(line, ":") || indent(lines[i+1]) > indent(line) {
			continue
		}
		switch strings.TrimLeft(line, " -") {
		case "count:", "mission:":
			lines[i] += " 2"
		case "rate:":
			lines[i] += " 0.5 /h"
		case "when:":
			lines[i] += " Pump.Hot"
		case "initial:":
			lines[i] += " Cold"
		case "untranslated:":
			lines[i] += " []"
		default:
			lines[i] += " 0.5"
		}
	}
	return strings.Join(lines, "\n")
}

// bare returns an example without the stereotypes that carry its probabilities.
func bare(t *testing.T, name string) string {
	text, err := os.ReadFile("../../../examples/xmi/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return regexp.MustCompile(`<modellint:(Branch|FailureData|Fallible) .*/>`).ReplaceAllString(string(text), "")
}

const (
	machine = "@startuml Pump\n[*] --> Off\nOff --> On : start\nOn --> Off : stop\nOn --> Hot\nHot --> Off : stop\n@enduml\n"
	parts   = "@startuml plant\nPlant *-- \"*\" Pump\nPlant *-- Valve\n@enduml\n"
	talk    = "@startuml talk\nA -> B : ask\npar\nA -> B\nelse\nopt slow\nB -> A\nend\nend\nloop\nalt yes\nB -> A\nelse no\nB -> B\nend\nend\n@enduml\n"
)

func drawings(t *testing.T) map[string]string {
	return map[string]string{"ramp.uml": bare(t, "ramp-meter.uml"), "door.uml": bare(t, "door.uml"), "pump.puml": machine, "plant.puml": parts, "talk.puml": talk}
}

func analyse(t *testing.T, name, drawing, sheet string) modeltest.Outcome {
	return modeltest.AnalyzeFiles(t, "m.model.yaml", map[string]string{name: drawing, "m.model.yaml": sheet})
}

func TestAFreshSheetIsValidAndAFilledOneLacksNothing(t *testing.T) {
	for name, drawing := range drawings(t) {
		sheet := sheetOf(t, name, drawing)
		for _, finding := range analyse(t, name, drawing, sheet).Findings {
			if finding.Rule.Level == rule.Error {
				t.Errorf("%s, not filled in: %s", name, finding.Message)
			}
		}
		outcome := analyse(t, name, drawing, filled(sheet))
		for _, finding := range outcome.Findings {
			if finding.Rule.Level == rule.Error || finding.Rule == rule.MissingNumber || finding.Rule == rule.UncalledTrigger {
				t.Errorf("%s, filled in: %s", name, finding.Message)
			}
		}
	}
}

func TestAFilledSheetGivesAProbability(t *testing.T) {
	for _, c := range []struct {
		drawing, analysis string
		want              float64
	}{
		{"A -> B : ask", "use-case/Pump", 0.75},
		{"actor User\nUser --> (Fill)", "use-case/Fill", 0.5},
		{"class Motor\nclass Seal\nMotor --> Seal", "structure/System", 0.75},
		{"[*] --> Cold\nCold --> Hot : overheat", "hazard/hazard", 1 - math.Exp(-1)},
		{"[*] --> Cold\nCold --> Failed", "hazard/hazard", 1 - math.Exp(-1)},
		{"state Cold\nCold --> Hot", "hazard/hazard", 1 - math.Exp(-1)},
		{"[*] --> Cold\nCold --> Hot : [the fan has stopped]", "hazard/hazard", 1 - math.Exp(-1)},
		{"[*] --> Cold\nCold --> Hot : [tries < 2 and not cooled]", "hazard/hazard", 1 - math.Exp(-1)},
	} {
		drawing := "@startuml Pump\n" + c.drawing + "\n@enduml\n"
		outcome := analyse(t, "pump.puml", drawing, filled(sheetOf(t, "pump.puml", drawing)))
		at := slices.IndexFunc(outcome.Analyses, func(a *analysis.Analysis) bool { return a.Key() == c.analysis })
		if at < 0 || !modeltest.Close(outcome.Analyses[at].Metrics[analysis.Probability].Number, c.want, 1e-6) {
			t.Errorf("%q does not give %s = %v:\n%s", c.drawing, c.analysis, c.want, outcome.Report())
		}
	}
}

func TestOnlyWhatIsNeededIsAskedFor(t *testing.T) {
	for name, want := range map[string]string{
		"plant.puml": "mission: components: Plant: parts: Pump: count: Pump: probability: Valve: probability:",
		"talk.puml": "mission: components: A: probability: B: probability: use_cases: talk: {sequence: talk, probability: 1} " +
			`sequences: talk: messages: - par: - [] - - opt: probability: - loop: again: messages: - alt: "yes": probability:`,
	} {
		_, got, _ := strings.Cut(sheetOf(t, name, drawings(t)[name]), name+"]")
		got = strings.Join(strings.Fields(got), " ")
		if got != want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, want)
		}
	}
}

func TestNumbersLeftWithoutAnOwnerSuggestTheNewName(t *testing.T) {
	for _, c := range []struct{ file, old, new, suggested string }{
		{"ramp.uml", `name="send Data"`, `name="transmit readings"`, "transmit readings"},
		{"ramp.uml", `value="fixed-time"`, `value="fixed-times"`, "fixed-times"},
		{"ramp.uml", `name="mode"`, `name="which mode"`, "which mode"},
		{"ramp.uml", `name="control-cycle"`, `name="cycle"`, "cycle"},
		{"door.uml", `name="Database"`, `name="Store"`, "Store"},
		{"door.uml", `name="Employee"`, `name="Staff"`, "Staff"},
		{"door.uml", `value="new"`, `value="fresh"`, "fresh"},
		{"plant.puml", "Valve", "Gate", "Gate"},
		{"pump.puml", "On --> Hot", "Off --> Hot", "Off → Hot"},
		{"pump.puml", "startuml Pump", "startuml Motor", "Motor"},
	} {
		drawing := drawings(t)[c.file]
		outcome := analyse(t, c.file, strings.ReplaceAll(drawing, c.old, c.new), filled(sheetOf(t, c.file, drawing)))
		if found := outcome.Of(rule.OrphanedNumbers); len(found) != 1 || !strings.Contains(found[0].Message, `"`+c.suggested+`"`) {
			t.Errorf("%s became %s, and the findings are:\n%s", c.old, c.new, outcome.Report())
		}
	}
}
