package report_test

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/engine/explain"
	"github.com/modellint/modellint/internal/testkit"
	"github.com/modellint/modellint/internal/testkit/modeltest"
	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report"
)

const reviewedModel = `version: 1
mission: 1000 h
components:
  Rig: {parts: {Pump: {count: 2, needs: 1}}}
  Pump: {rate: 1.0e-4 /h}
  HOSTILE: {top: true, probability: 2.0e-7}
  R: {failures: {open: {probability: 0.001}, short: {probability: 0.001}}}
groups:
  Pair:
    members: {A: R, B: R}
    cardinality: 2
    cases:
      - {faults: [A.open], symptom: HOSTILE}
      - {faults: [A.open, B.short], symptom: Low}
`

// reviewed checks a change that takes away the pumps' redundancy.
func reviewed(t *testing.T, detail bool) *lint.Result {
	t.Helper()
	name, _ := json.Marshal(testkit.Hostile)
	text := strings.ReplaceAll(reviewedModel, "HOSTILE", string(name))
	tree := func(text string) map[string]string {
		return map[string]string{"m.model.yaml": text, ".modellint.yaml": everyGate}
	}
	head := strings.NewReplacer("needs: 1", "needs: 2", "2.0e-7", "3.0e-7").Replace(text)
	result, err := lint.Check(t.Context(), modeltest.FS(tree(head)), lint.Options{Detail: detail, Base: &lint.Base{FS: modeltest.FS(tree(text)), Name: "main"}})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func pictureIn(comment string) string {
	_, rest, _ := strings.Cut(comment, "```mermaid\n")
	source, _, _ := strings.Cut(rest, "```")
	return source
}

func TestThePageHasAllThatAReviewNeeds(t *testing.T) {
	page := rendered(t, "html", reviewed(t, true), report.Options{})
	wantInOrder(t, page, "2 gates failed", "Changes", "Why", "<code>needs</code>", "The way back to green", "AND → OR", "Gates", "Findings",
		"FMMD hierarchy of m/fmmd/Pair", "Coverage of single faults", "✗ missing", "Coverage of pairs of faults", "n/a", "✓ Low",
		"Fault tree of m/structure/Rig", "Probability over the mission time", "Importance",
		"Inputs and sensitivity", "<td>rate of Pump</td><td>1.0e-4 /h</td><td>m.model.yaml:5</td><td>-1%</td><td>-0.904%</td>")
	if strings.Contains(page, "<img") || strings.Count(page, "<script") != 1 {
		t.Error("a name became markup")
	}
	if page != rendered(t, "html", reviewed(t, true), report.Options{}) {
		t.Error("the page is not repeatable")
	}
}

func TestThePlotFollowsTheClosedForm(t *testing.T) {
	for _, a := range reviewed(t, true).Analyses {
		if curve := explain.In(a).Curve; (curve != nil) != (a.ID == "m/structure/Rig") {
			t.Errorf("%s has the plot %v", a.ID, curve)
		} else if curve != nil {
			for _, row := range curve.Table.Rows {
				hours, _ := strconv.ParseFloat(row[0], 64)
				if got, _ := strconv.ParseFloat(row[1], 64); !modeltest.Close(got, -math.Expm1(-2e-4*hours), 1e-5) {
					t.Errorf("at %v h the probability is %v", hours, got)
				}
			}
		}
	}
}

func TestThePageSaysWhatItLeavesOut(t *testing.T) {
	counter := "version: 1\nmission: 1 h\nhazards: {full: {when: C.n == 60000}}\ncomponents:\n  C:\n    variables: {n: {range: [0, 60000], initial: 0}}\n" +
		"    behavior: {initial: S, states: [S], transitions: [{from: S, to: S, rate: 1 /h, guard: n < 60000, set: {n: n + 1}}]}\n"
	files := topsOf(0.1, 0.2)
	files["counter.model.yaml"], files[".modellint.yaml"] = counter, "limits: {detailed_analyses: 1}"
	result, err := lint.Check(t.Context(), modeltest.FS(files), lint.Options{Detail: true})
	if err != nil {
		t.Fatal(err)
	}
	wantInOrder(t, rendered(t, "html", result, report.Options{}), "cut short", "Fault tree of m/structure/C0", "detailed_analyses")
}

func TestASavedResultKeepsThePictureOfTheChange(t *testing.T) {
	saved := rendered(t, "json", reviewed(t, true), report.Options{})
	if saved != rendered(t, "json", reviewed(t, false), report.Options{}) {
		t.Error("the detail alters the result")
	}
	parsed, err := lint.ParseResult([]byte(saved))
	if err != nil {
		t.Fatal(err)
	}
	comment := rendered(t, "markdown", parsed, report.Options{})
	wantInOrder(t, pictureIn(comment), "flowchart", "AND → OR", ":::changed")
	wantInOrder(t, rendered(t, "html", parsed, report.Options{}), "AND → OR", "saved result", "Missing cases", "Likeliest cut sets")
	if short := rendered(t, "markdown", parsed, report.Options{MaxBytes: len(comment) - 1}); pictureIn(short) != "" || !strings.Contains(short, "Left out to fit: the picture") {
		t.Errorf("the picture is not the first to go:\n%s", short)
	}
}

func TestAForgedSketchIsBoundedAndStaysText(t *testing.T) {
	result, forged := reviewed(t, false), &lint.Sketch{}
	for i := range 1000 {
		text := "\n```\n@someone " + testkit.Hostile
		forged.Nodes = append(forged.Nodes, lint.SketchNode{Name: text, Notes: []string{text}, Change: lint.ChangeKind(text)})
		forged.Edges = append(forged.Edges, lint.SketchEdge{From: i - 3, To: i % 7, Notes: []string{text}})
	}
	for i := range result.Analyses {
		result.Analyses[i].Sketch = forged
	}
	comment := rendered(t, "markdown", result, report.Options{})
	if source := pictureIn(comment); source == "" || strings.ContainsAny(source, "@`%$") || strings.Count(comment, "```") != 2 || !strings.Contains(comment, "984 more") {
		t.Errorf("got\n%s", comment)
	}
	if strings.Contains(rendered(t, "html", result, report.Options{}), "<img") {
		t.Error("a name became markup")
	}
}

func TestThePageInChromium(t *testing.T) {
	result, path := reviewed(t, true), filepath.Join(t.TempDir(), "page.html")
	if err := os.WriteFile(path, []byte(rendered(t, "html", result, report.Options{})), 0o644); err != nil {
		t.Fatal(err)
	}
	testkit.Browser(t, "testdata/page.js", map[string]string{
		"Path": path, "Hostile": testkit.Hostile, "Comment": pictureIn(rendered(t, "markdown", result, report.Options{})),
	})
}
