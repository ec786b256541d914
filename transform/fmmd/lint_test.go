package fmmd_test

import (
	"slices"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// parts takes lines 1 to 4.
const parts = `components:
  R: {failures: {open: {probability: 0.1}}}
  T: {failures: {open: {probability: 0.1}, short: {probability: 0.1}}}
groups:
`

// covered takes lines 5 to 10, and leaves its list of cases open.
const covered = parts + `  G:
    members: [R, T]
    cases:
      - {faults: [R.open], symptom: Low}
      - {faults: [T.open], symptom: Low}
      - {faults: [T.short], symptom: none}
`

func TestFindings(t *testing.T) {
	for name, c := range map[string]struct {
		yaml string
		want []string
	}{
		"clean":                  {covered, nil},
		"unknown failure":        {covered + "      - {faults: [R.opn], symptom: Low}", []string{"unknown-fault:11"}},
		"unknown member":         {covered + "      - {faults: [Q.open], symptom: Low}", []string{"unknown-fault:11"}},
		"no member":              {covered + "      - {faults: [open], symptom: Low}", []string{"unknown-fault:11"}},
		"two of one member":      {covered + "      - {faults: [T.open, T.short], symptom: Low}", []string{"exclusive-faults:11"}},
		"one fault twice":        {covered + "      - {faults: [T.open, T.open], symptom: Low}", []string{"exclusive-faults:11"}},
		"contradiction":          {covered + "      - {faults: [R.open], symptom: High}", []string{"contradictory-cases:11"}},
		"repeat":                 {covered + "      - {faults: [R.open], symptom: Low}", []string{"repeated-case:11"}},
		"beyond the cardinality": {covered + "      - {faults: [R.open, T.open], symptom: Low}", []string{"impossible-case:11"}},
		"unknown state":          {covered + "      - {faults: [R.open], state: test, symptom: Low}", []string{"unknown-name:11"}},
		"contradiction in one state": {
			covered + "      - {faults: [R.open], state: test, symptom: High}\n    states: [run, test]", []string{"contradictory-cases:11"}},
		"unused symptom": {covered + "    symptoms: {Lo: {}}", []string{"unused-symptom:11", "missing-number:5"}},
		"doubtful symptoms": {
			parts + "  G:\n    members: [R, T]\n    cases:\n      - {faults: [R.open], symptom: None}\n" +
				"      - {faults: [T.open], symptom: TBD}\n      - {faults: [T.short], symptom: R.open}",
			[]string{"doubtful-symptom:8", "doubtful-symptom:9", "doubtful-symptom:10"}},
		"blank row and ungrouped part": {
			parts + "  G:\n    members: [R]\n    cases:\n      - {faults: [R.open]}", []string{"uncovered-case:8", "ungrouped-component:3"}},
		"cycle":        {covered + "  A: {members: [B]}\n  B: {members: [A]}\n  C: {members: [A]}", []string{"definition-cycle:12"}},
		"unknown type": {covered + "  A: {members: [Gee]}", []string{"unknown-name:11"}},
		"name clash":   {covered + "  R: {members: [T]}", []string{"repeated-key:11"}},
		"two routes": {
			covered + "  A: {members: [G, R], cases: [{faults: [G.Low], symptom: X}, {faults: [R.open], symptom: X}]}\n" +
				"  B: {members: [A], cases: [{faults: [A.X], symptom: X}]}", nil},
		"a member beside the copies that each have one": {
			covered + "  A: {members: {G1: G, G2: G, R: R}, cases: [{faults: [G1.Low], symptom: X}, " +
				"{faults: [G2.Low], symptom: X}, {faults: [R.open], symptom: X}]}", []string{"counted-twice:11"}},
		"instances are not routes": {
			covered + "  A: {members: {G1: G, G2: G, R2: R}, cases: [{faults: [G1.Low], symptom: X}, {faults: [G2.Low], symptom: X}, {faults: [R2.open], symptom: X}]}", nil},
		"no failure modes": {
			"components: {Lid: {probability: 0.1}}\ngroups:\n  G: {members: [Lid]}", []string{"no-failure-modes:1"}},
		"some numbers": {
			"components:\n  R: {failures: {a: {probability: 0.1}}}\n  T: {failures: [a]}\ngroups:\n  G: {members: [R, T]}",
			[]string{"missing-number:3", "uncovered-case:5", "uncovered-case:5"}},
		"no mission": {
			"components:\n  R: {failures: {a: {rate: 1 FIT}}}\ngroups:\n  G: {members: [R]}", []string{"missing-mission:1", "uncovered-case:4"}},
		"bad inhibits": {
			"components:\n  R:\n    failures:\n      a: {only_if: {environment: [cold]}}\n      b: {only_if: {faults: [Q.x]}}\ngroups:\n  G: {members: [R]}",
			[]string{"unknown-name:4", "unknown-fault:5"}},
		"awaited fault is ambiguous": {
			"components:\n  F: {failures: [x]}\n  K: {failures: {b: {only_if: {faults: [F.x]}}}}\ngroups:\n  G: {members: {F1: F, F2: F, K: K}}",
			[]string{"unknown-fault:3"}},
		"awaited fault is out of reach": {
			"components:\n  F: {failures: [x]}\n  K: {failures: {b: {only_if: {faults: [F.x]}}}}\ngroups:\n" +
				"  G: {members: [F, K], cases: [{faults: [F.x], symptom: X}, {faults: [K.b], symptom: X}]}",
			[]string{"unreachable-fault:5", "impossible-case:5"}},
	} {
		t.Run(name, func(t *testing.T) { faultsIn(t, c.yaml).WantFindings(c.want...) })
	}
}

// faultsIn analyses a model, and leaves out the notices about metrics that it does not define.
func faultsIn(t *testing.T, yaml string) modeltest.Outcome {
	outcome := modeltest.Analyze(t, yaml)
	outcome.Findings = slices.DeleteFunc(outcome.Findings, func(f rule.Finding) bool { return f.Rule == rule.UndefinedMetric })
	return outcome
}

func TestEachUndefinedMetricIsAccountedFor(t *testing.T) {
	const rated = "mission: 1 h\ncomponents: {R: {failures: {a: {rate: 1 FIT}}}}\ngroups:\n  G: {members: [R], cases: [{faults: [R.a], symptom: X}]"
	for yaml, want := range map[string][]string{
		rated + ", symptoms: {X: {}}}": nil,
		rated + "}":                    {"undefined-metric:4"},
		rated + ", symptoms: {X: {dangerous: false}}}":                                                        {"undefined-metric:4"},
		rated + "}\n  H: {members: [G], cases: [{faults: [G.X], symptom: Y}]}":                                {"undefined-metric:4"},
		"components: {R: {failures: [a]}}\ngroups: {G: {members: [R], cases: [{faults: [R.a], symptom: X}]}}": {"undefined-metric:2"},
	} {
		modeltest.Analyze(t, yaml).WantFindings(want...)
	}
}

func TestAnErrorInACaseWithholdsTheFiguresAbove(t *testing.T) {
	outcome := modeltest.Analyze(t, covered+"      - {faults: [R.open], symptom: none}\n  Top: {members: [G]}")
	outcome.WantNo("fmmd/G", analysis.Probability)
	outcome.WantNo("fmmd/Top", analysis.Probability)
	outcome.Want("fmmd/Top", analysis.Required, 1)
}

func TestOneSlipInALongTableMakesFewFindings(t *testing.T) {
	outcome := modeltest.Analyze(t, parts+"  G: {members: [R, T], cases: ["+testkit.List(1000, "{faults: [Q.f@], symptom: X}")+"]}")
	if len(outcome.Findings) > analysis.Shown+10 {
		t.Errorf("%d findings", len(outcome.Findings))
	}
}

func TestAMembersDependencyOutsideItsHierarchy(t *testing.T) {
	const separate = `
components:
  A: {failures: {x: {probability: 0.1}}, uses: [P]}
  P: {failures: {y: {probability: 0.2}}}
groups:
  G: {members: [A], cases: [{faults: [A.x], symptom: none}]}
  H: {members: [P], cases: [{faults: [P.y], symptom: Off}]}
`
	faultsIn(t, separate).WantFindings("ungrouped-component:3")
	faultsIn(t, separate+"  Top: {members: [G, H], cases: [{faults: [H.Off], symptom: Off}]}").WantFindings()
}
