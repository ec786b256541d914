package report

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report/internal/summary"
)

// troubled has a failed gate, a waived one, a passed one, and a finding of each severity.
func troubled(line int, figure string) *lint.Result {
	var after lint.Number
	_ = after.UnmarshalJSON([]byte(figure))
	at := lint.Location{Path: "a b/m#1.yaml", Line: line, Column: 3}
	gate := lint.Gate{Analysis: "m/tree/top", Metric: "probability", Severity: lint.Error, Limit: "at most 0.1", After: &after}
	waived, passed := gate, gate
	waived.Analysis, waived.Passed, waived.Waiver = "m/tree/other", true, "on order"
	passed.Limit, passed.Passed = "at most 0.9", true
	return &lint.Result{
		Status: lint.Fail, Directory: "sub", Gates: []lint.Gate{gate, waived, passed},
		Analyses: []lint.Analysis{{ID: "m/tree/top", Metrics: map[string]lint.Number{"probability": after}, Location: at}},
		Findings: []lint.Finding{
			{Rule: "no-baseline", Severity: lint.Notice, Message: "none", Location: lint.Location{Path: ".modellint/baseline"}},
			{Rule: "uncovered-case", Severity: lint.Warning, Message: "R1 has " + figure, Location: at, EndColumn: 5},
			{Rule: "uncovered-case", Severity: lint.Warning, Message: "R1 has " + figure, Location: at},
			{Rule: "unknown-name", Severity: lint.Error, Message: "<a> & ]]> \x00 [x](y)", Location: at},
		},
	}
}

func sarifOf(t *testing.T, result *lint.Result) (run sarifRun, text string) {
	var out strings.Builder
	var log sarifLog
	if err := writeSARIF(&out, result, Options{}); err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal([]byte(out.String()), &log); err != nil {
		t.Fatal(err)
	}
	return log.Runs[0], out.String()
}

func TestSARIFListsTheWorstFirst(t *testing.T) {
	run, text := sarifOf(t, troubled(4, "0.2"))
	var levels []string
	for _, result := range run.Results {
		levels = append(levels, result.Level)
		if rule := run.Tool.Driver.Rules[result.RuleIndex]; rule.ID != result.RuleID || rule.Short.Text == "" || result.Locations[0].Physical.Region.StartLine < 1 {
			t.Errorf("%+v has the rule %+v", result, rule)
		}
	}
	if !slices.Equal(levels, []string{"error", "error", "warning", "warning", "note"}) || run.Results[0].RuleID != summary.GateRule ||
		run.Results[0].Locations[0].Physical.Artifact.URI != "sub/a%20b/m%231.yaml" || strings.Contains(text, "](") {
		t.Error(text)
	}
	if _, text := sarifOf(t, &lint.Result{Status: lint.Pass}); strings.Contains(text, "null") {
		t.Errorf("a list is null:\n%s", text)
	}
}

func TestSARIFFingerprintsAreDistinctAndOutlastEdits(t *testing.T) {
	fingerprints := func(result *lint.Result) (list []string) {
		run, _ := sarifOf(t, result)
		for _, result := range run.Results {
			if result.Fingerprints["modellint/v1"] != result.Fingerprints["primaryLocationLineHash"] {
				t.Errorf("the fingerprints differ: %v", result.Fingerprints)
			}
			list = append(list, result.Fingerprints["primaryLocationLineHash"])
		}
		return list
	}
	before, after := fingerprints(troubled(4, "0.2")), fingerprints(troubled(40, "3.5e-1"))
	if !slices.Equal(before, after) || len(slices.Compact(slices.Sorted(slices.Values(after)))) != len(after) {
		t.Errorf("before %v\nafter  %v", before, after)
	}
}

func TestSARIFStaysWithinGitHubsLimit(t *testing.T) {
	result := troubled(1, "0.2")
	result.Findings = append(slices.Repeat(result.Findings[:1], mostSARIFResults), result.Findings...)
	if run, _ := sarifOf(t, result); len(run.Results) != mostSARIFResults || run.Results[1].Level != "error" || len(run.Invocations[0].Notifications) != 1 {
		t.Errorf("%d results, %v", len(run.Results), run.Invocations)
	}
}
