package lint_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/project/baseline"
	"github.com/modellint/modellint/internal/testkit"
	"github.com/modellint/modellint/lint"
)

func TestAChangeCannotLoosenItsOwnCheck(t *testing.T) {
	const gate = `  - {analysis: "**", metric: probability, max: 0.02}` + "\n"
	base := files{"rig.model.yaml": rig, "other.model.yaml": rig, configFile: "gates:\n" + gate}.updated(t)
	worse := base.with("rig.model.yaml", strings.Replace(rig, "0.01", "0.5", 1))
	for name, head := range map[string]files{
		"deleted gate":     worse.edited(t, gate, ""),
		"raised threshold": worse.edited(t, "max: 0.02", "max: 0.9"),
		"lower severity":   worse.edited(t, "max: 0.02", "max: 0.02, severity: warning"),
		"narrowed gate":    worse.edited(t, `"**"`, "other/**"),
		"other metric":     worse.edited(t, "metric: probability, max: 0.02", "metric: cut_sets, max: 9"),
		"waiver":           worse.edited(t, gate, gate+"waivers: [{analysis: rig/**, reason: trust me}]"),
		"narrowed models":  worse.edited(t, gate, gate+"models: [other.model.yaml]"),
		"deleted config":   worse.without(configFile),
		"deleted model":    worse.without("rig"),
		"hidden model":     worse.without("rig").with("rig.yaml", rig),
		"included model":   worse.with("other.model.yaml", rig+"include: [rig.model.yaml]"),
	} {
		t.Run(name, func(t *testing.T) {
			head = head.updated(t)
			options := against(base)
			result := head.check(t, options)
			if result.Status != lint.Fail || result.Gates[0].Passed || result.Gates[0].Analysis != "rig/structure/Rig" {
				t.Errorf("got %s: %+v", result.Status, result.Gates)
			}
			options.TrustConfig = true
			accepted := head.check(t, options)
			if accepted.Status != lint.Pass {
				t.Errorf("though accepted: %+v %+v", accepted.Gates, accepted.Findings)
			}
			if loosenings(result) == "" || !strings.Contains(loosenings(accepted), loosenings(result)) {
				t.Errorf("it is named as %q, and when accepted as %q", loosenings(result), loosenings(accepted))
			}
		})
	}
}

func loosenings(result *lint.Result) (messages string) {
	for _, finding := range result.Findings {
		if finding.Rule == "loosened-check" {
			messages += finding.Message + "\n"
		}
	}
	return messages
}

func TestLevelsLimitsAndBaselinesOfTheBaseHold(t *testing.T) {
	base := files{"rig.model.yaml": rig, configFile: "rules: {unused-component: error}\nlimits: {instances: 10}"}.updated(t)
	check := func(head files) *lint.Result { return head.check(t, against(base)) }
	want(t, check(base.edited(t, "error", "off", "  Valve: {prob", "  Spare: {}\n  Valve: {prob")), lint.Fail, "unused-component", "loosened-check")
	want(t, check(base.edited(t, "instances: 10", "instances: 99", "count: 2", "count: 20")), lint.Fail, "limit-exceeded", "loosened-check")
	want(t, check(base.without(baseline.Dir)), lint.Fail, "stale-baseline", "loosened-check")
}

func TestLowerLimitsCannotMakeTheBaseUnreadable(t *testing.T) {
	base := gated(`{analysis: "**", metric: probability, max_increase: 0}`)
	head := base.edited(t, "count: 2, needs: 1", "count: 1").with(configFile, base[configFile]+"limits: {instances: 3}")
	want(t, head.check(t, against(base)), lint.Fail, "gate")
}

func TestALowerLimitCannotSpareTheLint(t *testing.T) {
	base := files{configFile: "rules: {lost-call: error}", "m.model.yaml": `version: 1
mission: 1 h
components:
  A: {behavior: {initial: Idle, states: [Idle, Done], transitions: [{from: Idle, to: Done, rate: 1, call: B.go}]}}
  B:
    behavior:
      initial: S0
      states: [S0` + testkit.Series(1500, ", S^") + `]
      transitions:
        - {from: S0, to: S1, trigger: go}
` + testkit.Series(1500, "        - {from: S@, to: S^, rate: 1}\n") + `hazards: {done: {when: A.Done}}
`}
	head := base.edited(t, "initial: S0", "initial: S1", "error}", "error}\nlimits: {linted_states: 1}")
	if alone := head.check(t, lint.Options{}); alone.Status != lint.Pass {
		t.Fatalf("the limit spares nothing: %+v", alone.Findings)
	}
	if result := head.check(t, against(base)); result.Status != lint.Fail || !strings.Contains(loosenings(result), "linted_states") {
		t.Errorf("%+v", result.Findings)
	}
}

func TestStricterSettingsApplyAtOnceAndAreNoLoosening(t *testing.T) {
	base := gated(`{analysis: "**", metric: probability, max: 0.02}`)
	want(t, base.edited(t, "max: 0.02", "max: 0.01").check(t, against(base)), lint.Fail, "gate")
	strict := gated(`{analysis: "**", metric: probability, max: 0.01}`)
	waived := strict.with(configFile, strict[configFile]+"waivers: [{analysis: rig/**, reason: r, until: 2027-04-01}]")
	want(t, waived.check(t, against(waived)), lint.Pass)
	want(t, strict.check(t, against(waived)), lint.Fail, "gate")
	want(t, waived.edited(t, "2027-04-01", "2028-04-01").check(t, against(waived)), lint.Pass, "loosened-check")
	expired := waived.edited(t, "2027-04-01", "2027-01-01")
	want(t, waived.check(t, against(expired)), lint.Fail, "gate", "loosened-check")
}

func TestTheChangeThatAdoptsModellintCanPass(t *testing.T) {
	head := gated(`{analysis: "**", metric: probability, max: 0.01}`)
	head = head.with(configFile, head[configFile]+"waivers: [{analysis: rig/**, reason: known}]").updated(t)
	want(t, head.check(t, against(files{"README.md": ""})), lint.Pass)
	want(t, head.check(t, against(files{"rig.model.yaml": rig})), lint.Pass)
}

func TestAnEasierQuestionIsNamed(t *testing.T) {
	base := files{"m.model.yaml": `version: 1
mission: 100 h
environments: [hot, cold]
parameters: {T: 20, most: 1}
library:
  components: {L: {failures: {u: {rate: 1e-6, independent: true}, v: {rate: 1e-6, only_if: {environment: cold}}}}}
components:
  A: {failures: {x: {rate: 1e-6}, y: {rate: 1e-6}}}
  B: {failures: {z: {rate: 1e-6}}}
hazards: {h: {when: A.failed, within: 50 h}, both: {when: "count(A.y, B.z) >= most"}}
properties: {p: "P=? [ F<=10 \"h\" ]", q: "P=? [ F<=T \"h\" ]"}
groups:
  G: {members: [A, B], cardinality: 2, states: [on, off], symptoms: {S: {dangerous: true}}, cases: [{faults: [A.x], symptom: S}, {faults: [A.y], symptom: U}]}
  H: {members: [L]}
`}
	easier := map[string][]string{ // by key, as pairs of the old text and the new
		"mission":      {"100 h", "1 day"},
		"within":       {"50 h", "1 h"},
		"when":         {"A.failed", "A.x", "most: 1", "most: 2"},
		"properties":   {"F<=10", "F<=1", "T: 20", "T: 2"},
		"environments": {"[hot, cold]", "[cold]"},
		"cardinality":  {"cardinality: 2", "cardinality: 1"},
		"states":       {"[on, off]", "[on]"},
		"members":      {"[A, B]", "[A]"},
		"dangerous":    {"dangerous: true", "dangerous: false", "symptoms: {", "symptoms: {U: {dangerous: false}, "},
		"detected":     {"dangerous: true", "dangerous: true, detected: true"},
		"only_if":      {"y: {", "y: {only_if: {environment: hot}, "},
		"environment":  {"environment: cold", "environment: hot"},
		"effects":      {"  A: {failures", "  A: {effects: {failed: x}, failures"},
		"independent":  {", independent: true", ""},
	}
	for _, key := range model.Keys() {
		if key.Question != (easier[key.Name] != nil) {
			t.Errorf("%q must be both marked as a question and shown to be watched, or neither", key.Name)
		}
		for edit := range slices.Chunk(easier[key.Name], 2) {
			if got := loosenings(base.edited(t, edit...).check(t, against(base))); strings.Count(got, "\n") != 1 {
				t.Errorf("%s to %s is named as %q", edit[0], edit[1], got)
			}
		}
	}
	if got := loosenings(base.edited(t, "100 h", "1 year", "z: {rate: 1e-6", "z: {rate: 1e-7").check(t, against(base))); got != "" {
		t.Errorf("a longer mission and a better part are named as %q", got)
	}
}

func TestAnEasierQuestionInAPRISMFileIsNamed(t *testing.T) {
	base := files{
		"m.model.yaml": "version: 1\ninclude: [m.sm, m.csl]",
		"m.sm":         "ctmc\nconst double r = 0.1;\nconst int k = 1;\nformula worn = x>k;\nmodule m\n x : [0..2];\n [] x<2 -> r : (x'=x+1);\nendmodule\nlabel \"down\" = x>=1;\n",
		"m.csl":        `const double T = 50; "risk": P=? [ F<=10 "down" ]; "wear": P=? [ F<=T worn ];`,
	}
	for _, c := range []struct {
		old, edited string
		named       int
	}{
		{"T = 50", "T = 5", 1}, {"m.csl]", "m.csl]\nparameters: {T: 5}", 1}, {"x>k", "x>k+1", 1}, {"k = 1", "k = 2", 1},
		{"F<=10", "F<=1", 1}, {"x>=1", "x>=2", 1}, {"m.csl]", "m.csl]\nproperties: {risk: 'P=? [ F<=1 x=2 ]'}", 1}, {"F<=10", "F <= 10", 0}, {"0.1", "0.01", 0},
	} {
		if got := loosenings(base.edited(t, c.old, c.edited).check(t, against(base))); strings.Count(got, "\n") != c.named {
			t.Errorf("%s to %s is named as %q", c.old, c.edited, got)
		}
	}
}
