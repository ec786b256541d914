package views_test

import (
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/diagram/sequence"
	"github.com/modellint/modellint/internal/engine/views"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

var update = flag.Bool("update", false, "rewrite docs/station.svg")

func example(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile("../../../examples/" + name + ".model.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func drawing(t *testing.T, a *analysis.Analysis, name string) diagram.Drawing {
	t.Helper()
	view, err := views.Find(a, name)
	if err != nil {
		t.Fatal(err)
	}
	d, err := views.Draw(t.Context(), "station/"+a.Key(), a, view)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func drawn(t *testing.T, yaml, key, view string) *diagram.Diagram {
	t.Helper()
	return drawing(t, modeltest.Analyze(t, yaml).Get(key), view).(*diagram.Diagram)
}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// statements words each node as "name [kind] {details}", and each edge as "from > to: lines".
func statements(d *diagram.Diagram) []string {
	marks := map[diagram.Mark]string{diagram.Added: "+", diagram.Removed: "-", diagram.Changed: "~", diagram.Alert: "!", diagram.Folded: "…"}
	var list []string
	for _, n := range d.Nodes {
		list = append(list, fmt.Sprintf("%s%s [%s] {%s}", marks[n.Mark], n.Name, n.Kind(), strings.Join(n.Details, "; ")))
	}
	for _, e := range d.Edges {
		list = append(list, strings.TrimSpace(fmt.Sprintf("%s%s > %s: %s", marks[e.Mark], e.From.Name, e.To.Name, strings.Join(e.Lines, "; "))))
	}
	return list
}

func wantIn(t *testing.T, d *diagram.Diagram, wanted ...string) {
	t.Helper()
	have := statements(d)
	for _, statement := range wanted {
		if !slices.Contains(have, statement) {
			t.Errorf("no %q in:\n%s", statement, strings.Join(have, "\n"))
		}
	}
}

func wantNote(t *testing.T, d *diagram.Diagram, part string) {
	t.Helper()
	if !strings.Contains(strings.Join(d.Notes, " "), part) {
		t.Errorf("no %q in the notes %q", part, d.Notes)
	}
}

const rig = `
components:
  Rig:
    parts:
      Pump: {count: 2, needs: 1}
      Sensor: {count: 3, needs: 2}
  Pump: {probability: 0.1, uses: [Power]}
  Power: {parts: {Mains: {}, Fuse: {}}}
  Mains: {probability: 0.01}
  Fuse: {probability: 0.02}
  Sensor: {probability: 0.2}
`

func TestGatesHaveTheirExactProbabilities(t *testing.T) {
	// Both pumps: 0.0298 + 0.9702 × 0.1², not 0.127². Two of three sensors: 3 × 0.2² × 0.8 + 0.2³.
	wantIn(t, drawn(t, rig, "structure/Rig", ""),
		"Rig.Pump (copies) [AND] {p = 3.95e-2}", "Rig.Sensor (copies) [VOTE 2/3] {p = 0.104}", "Rig [OR] {p = 0.139}",
		"Power [OR] {p = 2.98e-2}", "Power [transfer 1] {p = 2.98e-2}", "Rig.Pump[1] itself [] {p = 0.1}")
}

func TestAMissingNumberIsNeverDrawnAsOne(t *testing.T) {
	wantIn(t, drawn(t, strings.Replace(rig, "Fuse: {probability: 0.02}", "Fuse: {}", 1), "structure/Rig", ""),
		"Power.Fuse [undeveloped] {no number}", "Power [OR] {}", "Rig [OR] {}", "Rig.Sensor (copies) [VOTE 2/3] {p = 0.104}")
	wantIn(t, drawn(t, strings.Replace(example(t, "standby"), "rate: 1.0e-4 /h", "rate: ", 1), "hazard/no-flow", "chain"),
		"initial state > Main.Seized: Main.Seized: no number")
}

func TestAnIncompleteTreeHasNoGateFigures(t *testing.T) {
	d := drawn(t, strings.Replace(rig, "Sensor: {probability: 0.2}", "Sensor: {probability: 0.2, untranslated: [a note]}", 1), "structure/Rig", "")
	wantIn(t, d, "Rig [OR] {}", "Rig.Sensor (copies) [VOTE 2/3] {}")
	wantNote(t, d, "could not be translated")
}

// wide has 30 units of 30 parts, of which only Unit17.Part9 matters.
func wide() string {
	text, units, parts := "components:\n", "", ""
	for i := range 30 {
		kind := "Sound"
		if i == 17 {
			kind = "Weak"
		}
		units += fmt.Sprintf("Unit%d: {type: %s}, ", i, kind)
		parts += fmt.Sprintf("Part%d: {type: Part}, ", i)
	}
	text += "  Plant: {parts: {" + units + "}}\n  Sound: {parts: {" + parts + "}}\n"
	text += "  Weak: {parts: {" + strings.Replace(parts, "Part9: {type: Part}", "Part9: {type: Poor}", 1) + "}}\n"
	return text + "  Part: {probability: 1.0e-6}\n  Poor: {probability: 0.01}\n"
}

func TestALargeTreeFoldsToWhatMatters(t *testing.T) {
	d := drawn(t, wide(), "structure/Plant", "")
	wantIn(t, d, "Plant.Unit17.Part9 [] {p = 1e-2}", "…23 more inputs [transfer] {}")
	named := len(slices.DeleteFunc(slices.Clone(d.Nodes), func(n *diagram.Node) bool { return strings.HasSuffix(n.Name, "more inputs") }))
	wantNote(t, d, fmt.Sprintf("%d of 931", 931-named))
	if len(d.Nodes) > 50 {
		t.Errorf("%d nodes are drawn", len(d.Nodes))
	}
}

const flow = `
components: {A: {probability: 0.1}, B: {probability: 0.2}}
activities:
  run:
    start: first
    steps:
      first: {by: A, next: way}
      way: {decision: {long: {probability: 0.25, next: second}, short: {next: last}}}
      second: {by: B, next: last}
      last: {probability: 0.01, external: true}
use_cases: {run: {activity: run, probability: 1}}
`

func TestActivitiesAndUseCases(t *testing.T) {
	wantIn(t, drawn(t, flow, "activity/run", "tree"), "way=long [INHIBIT] {p = 5e-2}", "way=long [condition] {p = 0.25}", "last [external] {p = 1e-2}")
	wantIn(t, drawn(t, flow, "activity/run", "propagation"), "first [] {by A}", "way > second: long", "way > last: short", "last > run fails:")
	wantIn(t, drawn(t, flow, "use-case/run", "graph"), "A [] {R = 0.9}", "A > B: 0.25")
	wantIn(t, drawn(t, flow, "usage/system", "chain"), "A > B: 0.225", "A > (failed): 0.1")
}

func TestHazards(t *testing.T) {
	standby := example(t, "standby")
	wantIn(t, drawn(t, standby, "hazard/no-flow", ""),
		"cause 1 [PAND] {p = 4.74e-3}", "cause 1 > Main.Seized: step 1", "cause 1 > Spare.start: step 2", "Spare.start [condition] {}", "cause 2 [AND] {p = 6.23e-4}")
	wantIn(t, drawn(t, standby, "hazard/no-flow", "chain"),
		"initial state > Main.Seized: Main.Seized: 1e-4", "Main.Seized > initial state: repair: 4.17e-2", "!Main.Seized, Switch.Stuck [] {}")
}

func manyCauses() string {
	text, failed := "mission: 1 h\ncomponents:\n", []string{}
	for i := range 60 {
		text, failed = text+fmt.Sprintf("  C%d: {rate: %d FIT}\n", i, i+1), append(failed, fmt.Sprintf("C%d.failed", i))
	}
	return text + "hazards: {h: {when: " + strings.Join(failed, " or ") + "}}\n"
}

func TestManyCausesFoldToTheLikeliest(t *testing.T) {
	d := drawing(t, modeltest.Analyze(t, manyCauses()).Get("hazard/h"), "sequence").(*sequence.Diagram)
	causes := d.Items[0].(sequence.Fragment).Operands
	if rest := fmt.Sprintf("and %d more", 61-len(causes)); d.Lifelines[0] != "C59" || !strings.HasPrefix(causes[len(causes)-1].Guard, rest) {
		t.Errorf("got\n%s", strings.Join(d.Lines(), "\n"))
	}
}

func counter(t *testing.T, top int) *analysis.Analysis {
	return modeltest.AnalyzeFiles(t, "m.model.yaml", map[string]string{
		"m.model.yaml": fmt.Sprintf("version: 1\ninclude: [c.pm]\nproperties: {full: \"P=? [ F<=2 x=%d ]\"}\n", top),
		"c.pm":         fmt.Sprintf("dtmc\nmodule c\n x: [0..%d];\n [up] x<%[1]d -> 0.75: (x'=x+1) + 0.25: (x'=x);\nendmodule\n", top),
	}).Get("property/full")
}

func TestPRISMChains(t *testing.T) {
	chain := func(top int) *diagram.Diagram { return drawing(t, counter(t, top), "").(*diagram.Diagram) }
	wantIn(t, chain(2), "initial state [] {x=0}", "x=1 > x=1: up: 0.25", "x=1 > x=2: up: 0.75", "!x=2 [] {}")
	long := chain(100)
	wantIn(t, long, "…x=6 > x=94: in 88 steps", "!x=100 [] {}")
	wantNote(t, long, "14 of 101 states")
	wantNote(t, chain(10_000), "14 of more than 3000 states")
}

func gapped(t *testing.T) string {
	lines := slices.DeleteFunc(strings.Split(example(t, "amplifier"), "\n"), func(line string) bool { return strings.Contains(line, "[R2.OPEN]") })
	return strings.Join(lines, "\n")
}

func TestHierarchy(t *testing.T) {
	wantIn(t, drawn(t, gapped(t), "fmmd/Amplifier", ""), "Amplifier > Divider:", "Divider > R1:",
		"!Divider [] {level 1; cases covered: 3 of 4; missing: 1; symptoms: HighPD and LowPD}")
}

func TestAnUnknownViewNamesTheOthers(t *testing.T) {
	if _, err := views.Find(modeltest.Analyze(t, flow).Get("activity/run"), "chain"); err == nil || !strings.Contains(err.Error(), `"tree" or "propagation"`) {
		t.Errorf("got %v", err)
	}
}

func TestTheOrderOfTheFileChangesNothing(t *testing.T) {
	svg := func(yaml string) string { return written(t, drawn(t, yaml, "structure/Rig", "").WriteSVG) }
	if svg(rig) != svg(strings.Replace(rig, "Mains: {}, Fuse: {}", "Fuse: {}, Mains: {}", 1)) {
		t.Error("the pictures differ")
	}
}

func TestTheManualsPictureIsCurrent(t *testing.T) {
	const path = "../../../docs/station.svg"
	current := written(t, drawn(t, example(t, "station"), "structure/Station", "").WriteSVG)
	if *update {
		if err := os.WriteFile(path, []byte(current), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if committed, err := os.ReadFile(path); err != nil || strings.ReplaceAll(string(committed), "\r", "") != current {
		t.Errorf("%s is out of date (%v); run go test ./internal/engine/views -run Manual -update", path, err)
	}
}
