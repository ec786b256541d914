package report_test

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/testkit/modeltest"
	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report"
	"github.com/modellint/modellint/report/internal/summary"
)

const everyGate = `gates: [{analysis: "**", metric: probability, max_increase: 10%}]`

func compared(t testing.TB, base, head map[string]string) *lint.Result {
	t.Helper()
	result, err := lint.Check(t.Context(), modeltest.FS(head), lint.Options{Base: &lint.Base{FS: modeltest.FS(base), Name: "main"}})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func rendered(t *testing.T, format string, result *lint.Result, options report.Options) string {
	t.Helper()
	var out strings.Builder
	if err := report.Write(&out, format, result, options); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func topsOf(probabilities ...float64) map[string]string {
	text := "version: 1\ncomponents:\n"
	for i, probability := range probabilities {
		text += fmt.Sprintf("  C%d: {top: true, probability: %v}\n", i, probability)
	}
	return map[string]string{"my models/m.model.yaml": text, ".modellint.yaml": everyGate}
}

func wantInOrder(t *testing.T, text string, parts ...string) {
	t.Helper()
	for rest := text; len(parts) > 0; parts = parts[1:] {
		var found bool
		_, rest, found = strings.Cut(rest, parts[0])
		if !found {
			t.Fatalf("%q is absent or out of order in:\n%s", parts[0], text)
		}
	}
}

func TestTheVerdictComesFirstAndThenOnlyWhatChangedWorstFirst(t *testing.T) {
	result := compared(t, topsOf(0.1, 0.1, 0.1, 0.1, 0.1), topsOf(0.05, 0.1000001, 0.1, 0.2, 0.42))
	text := rendered(t, "markdown", result, report.Options{LinkPrefix: "https://example.com/blob/abc/"})
	wantInOrder(t, text, "**modellint: 2 gates failed**",
		"| ❌ | [m/structure/C4](https://example.com/blob/abc/my%20models/m.model.yaml#L7) | probability | 1.00e-1 | 4.20e-1 | +320% | [at most +10%]",
		"C3", "C1", "| 1.000000e-1 | 1.000001e-1 |", "C0", "-50%", "**Why**", "went from 0.1 to 0.42", "at or below 0.11")
	if strings.Contains(text, "C2") {
		t.Errorf("an unchanged analysis is shown:\n%s", text)
	}
}

func TestNews(t *testing.T) {
	if summary.HasNews(compared(t, topsOf(0.1), topsOf(0.1))) || !summary.HasNews(compared(t, topsOf(0.1), topsOf(0.09))) {
		t.Error("only a change is news")
	}
	if text := rendered(t, "text", compared(t, topsOf(0.1), topsOf(0.1)), report.Options{Quiet: true}); text != "" {
		t.Errorf("quiet text with no news: %s", text)
	}
}

func TestAnEditToASharedLibraryIsNamedOnce(t *testing.T) {
	tree := func(probability string) map[string]string {
		user := "version: 1\ninclude: [lib.yaml]\ncomponents: {A: {top: true, probability: p}}"
		return map[string]string{"lib.yaml": "parameters: {p: " + probability + "}", "a.model.yaml": user, "b.model.yaml": user}
	}
	text := rendered(t, "markdown", compared(t, tree("0.1"), tree("0.2")), report.Options{})
	wantInOrder(t, text, "went from 0.1 to 0.2", "lib.yaml:1", "a/structure/A", "b/structure/A")
	if strings.Count(text, "went from") != 1 {
		t.Error(text)
	}
}

func TestThousandsOfChangesStillFit(t *testing.T) {
	result := compared(t, topsOf(0.1), topsOf(0.5))
	for i := range 5000 {
		change := result.Changes[0]
		change.Analysis = fmt.Sprintf("m/structure/%s%d", strings.Repeat("é", 150), i)
		change.Causes = []lint.Cause{{Edits: []lint.Edit{{Summary: strings.Repeat("x", 400) + strconv.Itoa(i)}}}}
		result.Changes = append(result.Changes, change)
		result.Findings = append(result.Findings, lint.Finding{Rule: "r", Severity: lint.Warning, Message: strings.Repeat("*", 2000)})
	}
	for _, most := range []int{2000, 65_000, 1 << 20} {
		text := rendered(t, "markdown", result, report.Options{MaxBytes: most, FullReportURL: "https://example.com/run"})
		wantInOrder(t, text, "1 gate failed", "| ❌ | m/structure/C0 |", "eft out to fit", "https://example.com/run")
		if len(text) > most {
			t.Errorf("%d bytes, with room for %d", len(text), most)
		}
	}
}

func TestAModelsTextStaysText(t *testing.T) {
	for _, hostile := range []string{
		"@team", "<script>x</script>", "<!-- x", "a | b", "[x](https://example.com/x)", "![x](y)", "`@team`", "`` @team `", "#12", "**x**",
		"x\n::error::forged", "x\r::error::forged", "##[error]forged", "\x1b[31mx", "https://example.com/x", "```", `\`, "x\u202ey",
	} {
		tree := func(probability, extra string) map[string]string {
			name := strconv.Quote(hostile)
			return map[string]string{
				"m.model.yaml": fmt.Sprintf("version: 1\ncomponents: {%s: {top: true, probability: %s}%s}\ngroups: {G: {members: {%[1]s: R}}}\n"+
					"library: {components: {R: {failures: [%[1]s]}}}", name, probability, extra),
				".modellint.yaml": everyGate + "\nwaivers: [{analysis: nothing, reason: " + strconv.Quote(extra+hostile) + "}]",
			}
		}
		result := compared(t, tree("0.1", ""), tree("0.2", ", Rig: {parts: ["+strconv.Quote(hostile)+"]}"))
		markdown := rendered(t, "markdown", result, report.Options{})
		markdown = regexp.MustCompile("(?s)\n```mermaid\n.*?\n```\n|</?details>|</?summary>").ReplaceAllString(markdown, "\n")
		for line := range strings.Lines(markdown) {
			live := regexp.MustCompile("\\\\.|`[^`]+`").ReplaceAllString(line, "")
			if regexp.MustCompile("[<`\x1b\r\u202e]|@team|\\]\\(|#12\\b|https://|\\*\\*x").MatchString(live) || line[0] == '|' && strings.Count(line, "|") != 8 {
				t.Errorf("%q is live in: %s", hostile, line)
			}
		}
		if text := rendered(t, "text", result, report.Options{}); regexp.MustCompile("(?m)^\\s*::|##\\[|[\x1b\r\u202e]").MatchString(text) {
			t.Errorf("%q is live in:\n%s", hostile, text)
		}
	}
}

func TestFindingsUnderlineTheirSource(t *testing.T) {
	result, err := lint.Check(t.Context(), modeltest.FS(map[string]string{"m.model.yaml": "version: 1\ncomponents: {電源: {rat: 1}}"}), lint.Options{})
	if err != nil {
		t.Fatal(err)
	}
	wantInOrder(t, rendered(t, "text", result, report.Options{}),
		`m.model.yaml:2:19: error: a component has no key "rat"; did you mean "rate"? [unknown-key]`+"\n"+
			"    2 | components: {電源: {rat: 1}}\n"+
			"      |                     ^^^\n", "modellint: 1 error")
	wantInOrder(t, rendered(t, "text", result, report.Options{Color: true}), "\x1b[1;31merror\x1b[0m")
}

func TestABoundIsNeverShownAsExact(t *testing.T) {
	tree := func(probability string) map[string]string {
		return map[string]string{"m.model.yaml": "version: 1\ncomponents: {C: {probability: " + probability + "}}\n" +
			"activities: {a: {start: d, steps: {d: {decision: {again: {probability: 0.2, next: p}, done: {}}}, p: {by: C, next: d}}}}"}
	}
	for _, format := range []string{"text", "markdown"} {
		wantInOrder(t, rendered(t, format, compared(t, tree("0.1"), tree("0.2")), report.Options{}), "≤ 2.00e-1")
	}
}

func TestAnAnalysisThatWasNotComputedIsNeverCountedAsChecked(t *testing.T) {
	tree := map[string]string{
		"m.model.yaml": "version: 1\ncomponents: {A: {failures: [open]}}\ngroups: {G: {members: [A], cardinality: ~}}",
	}
	for _, format := range []string{"text", "markdown"} {
		wantInOrder(t, rendered(t, format, compared(t, tree, tree), report.Options{}), "1 analysis of which 1 not computed")
	}
}
