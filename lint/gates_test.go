package lint_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/project/config"
	"github.com/modellint/modellint/internal/testkit/modeltest"
	"github.com/modellint/modellint/lint"
)

func TestThresholds(t *testing.T) {
	// The edit takes the probability from 0.0199 to 0.0298, which is +49.7%.
	for threshold, status := range map[string]lint.Status{
		"metric: probability, max: 0.0298":            lint.Pass,
		"metric: probability, max: 2.98%":             lint.Pass,
		"metric: probability, max: 0.029799999":       lint.Fail,
		"metric: probability, min: 0.0298":            lint.Pass,
		"metric: probability, min: 0.03":              lint.Fail,
		"metric: probability, max_increase: 50%":      lint.Pass,
		"metric: probability, max_increase: 49%":      lint.Fail,
		"metric: probability, max_increase: 0.0099":   lint.Pass,
		"metric: probability, max_increase: 0.0098":   lint.Fail,
		"metric: probability, max_decrease: 0":        lint.Pass,
		"metric: probability, max: 1, min: 0.5":       lint.Fail,
		"metric: single_points, max_increase: 0":      lint.Pass,
		"metric: single_points, max: 0":               lint.Fail,
		"metric: cut_sets, max: 0, severity: warning": lint.Pass,
		"metric: coverage, min: 100%":                 lint.Fail, // it covers nothing
	} {
		base := gated(`{analysis: "**", ` + threshold + "}")
		if got := base.edited(t, "probability: 0.01}", "probability: 0.02}").check(t, against(base)); got.Status != status {
			t.Errorf("%s: got %s: %+v", threshold, got.Status, got.Gates)
		}
	}
}

func TestPatterns(t *testing.T) {
	model := files{"a b.model.yaml": "version: 1\nactivities: {'in/out [1]': {start: s, steps: {s: {probability: 0.1}}}}"}
	for pattern, covers := range map[string]bool{
		"**": true, "*/*/*": true, "a b/**": true, "*/activity/*": true, "a b/activity/in/out [1]": true, "*/{activity,tree}/in*": true,
		"*/activity/*[1]": true, "*": false, "a b": false, "*/structure/*": false, "b/**": false, `\{`: false,
	} {
		result := model.with(configFile, "gates: [{metric: probability, max: 1, analysis: '"+pattern+"'}]").check(t, lint.Options{})
		if len(result.Gates) != 1 || result.Gates[0].Passed != covers {
			t.Errorf("%s: %+v", pattern, result.Gates)
		}
	}
}

func TestAGateThatCannotBeEvaluatedFails(t *testing.T) {
	base := gated(`{analysis: "**", metric: probability, max_increase: 10%}`).with("other.model.yaml", rig)
	change := func(text string) *lint.Result { return base.with("rig.model.yaml", text).check(t, against(base)) }
	want(t, change(strings.Replace(rig, "{probability: 0.01}", "{}", 1)), lint.Fail, "gate", "missing-number")
	want(t, change(strings.Replace(rig, "probability", "probabilty", 1)), lint.Fail, "gate", "unknown-key")
	want(t, change(strings.Replace(rig, "Rig:", "Plant:", 1)), lint.Fail, "gate", "loosened-check")
	want(t, change(rig+"untranslated: [a macro]\n"), lint.Fail, "gate", "untranslated")
	want(t, base.without("rig").check(t, against(base)), lint.Fail, "gate", "loosened-check")
}

func TestOnlyAbsoluteGatesBindANewAnalysis(t *testing.T) {
	base := gated(`{analysis: "**", metric: probability, max_increase: 0}`, `{analysis: "**", metric: probability, max: 0.1}`)
	want(t, base.with("new.model.yaml", rig).check(t, against(base)), lint.Pass)
	want(t, base.with("new.model.yaml", strings.Replace(rig, "0.01", "0.5", 1)).check(t, against(base)), lint.Fail, "gate")
}

func TestABoundPassesOnlyWhatItProves(t *testing.T) {
	// The probability lies from 0.1 to 0.55.
	bounded := files{"m.model.yaml": `version: 1
components: {C: {probability: 0.5}}
activities: {a: {start: s, steps: {s: {probability: 0.1, next: d}, d: {decision: {again: {probability: 0.2, next: p}, done: {}}}, p: {by: C, next: d}}}}`}
	for _, c := range []struct {
		threshold, own string
		status         lint.Status
	}{
		{"max: 0.55", "0.1", lint.Pass}, {"max: 0.5", "0.1", lint.Fail}, {"min: 0.1", "0.1", lint.Pass}, {"min: 0.2", "0.1", lint.Fail},
		{"max_increase: 0", "0.1", lint.Pass}, {"max_increase: 10%", "0.09", lint.Pass}, {"max_increase: 10%", "0.12", lint.Fail},
		{"max_increase: 0.45", "0.09", lint.Pass},
	} {
		base := bounded.with(configFile, `gates: [{analysis: "**", metric: probability, `+c.threshold+"}]")
		head := base.edited(t, "{probability: 0.1,", "{label: x, probability: "+c.own+",")
		if got := head.check(t, against(base)); got.Status != c.status || got.Analyses[0].Exact {
			t.Errorf("%+v: got %s: %+v", c, got.Status, got.Gates)
		}
	}
}

func TestNumbersNearTheEndsOfTheirRange(t *testing.T) {
	nines := files{"m.model.yaml": "version: 1\ncomponents: {A: {reliability: 0.999999999999}}\nuse_cases: {u: {sequence: s}}\nsequences: {s: {messages: [{from: A, to: A}]}}"}
	for _, threshold := range []string{"min: 0.999999999999", "max_decrease: 0"} {
		base := nines.with(configFile, `gates: [{analysis: "*/usage/*", metric: reliability, `+threshold+"}]").updated(t)
		want(t, base.check(t, lint.Options{}), lint.Pass)
		want(t, base.edited(t, "{reliability: 0.999999999999}", "{reliability: 0.99999999999}").check(t, lint.Options{}), lint.Fail, "gate", "stale-baseline")
	}
	// One cut set more, among 9e20.
	base := files{
		"m.model.yaml": "version: 1\ncomponents: {Pack: {parts: {Cell: {count: 400, needs: 390}}}, Cell: {probability: 0.01}}",
		configFile:     `gates: [{analysis: "**", metric: cut_sets, max_increase: 0}]`,
	}.updated(t)
	want(t, base.check(t, lint.Options{}), lint.Pass)
	want(t, base.edited(t, "{Pack: {", "{Pack: {probability: 0, ").updated(t).check(t, against(base)), lint.Fail, "gate")
}

func TestWaivers(t *testing.T) {
	failing := gated(`{analysis: "**", metric: probability, max: 0.001}`)
	waived := func(waiver string) *lint.Result {
		return failing.with(configFile, failing[configFile]+"waivers: ["+waiver+"]").check(t, lint.Options{})
	}
	result := waived("{analysis: rig/structure/Rig, metric: probability, reason: on order, until: 2027-03-01}")
	want(t, result, lint.Pass)
	if result.Gates[0].Waiver != "on order" {
		t.Errorf("the reason is lost: %+v", result.Gates)
	}
	want(t, waived("{analysis: rig/**, reason: any metric}"), lint.Pass)
	want(t, waived("{analysis: rig/**, reason: late, until: 2027-02-28}"), lint.Fail, "gate", "expired-waiver")
	want(t, waived("{analysis: rig/**, metric: cut_sets, reason: another metric}"), lint.Fail, "gate", "unused-waiver")
}

func TestRuleLevels(t *testing.T) {
	spare := files{"rig.model.yaml": rig + "  Spare: {probability: 0.1}\n"}
	want(t, spare.check(t, lint.Options{}), lint.Pass, "unused-component")
	want(t, spare.with(configFile, "rules: {unused-component: off}").check(t, lint.Options{}), lint.Pass)
	want(t, spare.with(configFile, "rules: {unused-component: error}").check(t, lint.Options{}), lint.Fail, "unused-component")
	want(t, files{"m.model.yaml": "[", configFile: "rules: {syntax: off}"}.check(t, lint.Options{}), lint.Fail, "syntax", "ineffective-setting")
}

func TestAConfigThatCannotBeUsedStopsTheRun(t *testing.T) {
	for text, rule := range map[string]string{
		"gats: []": "unknown-key",
		"gates: [{analysis: a, metric: probabilty, max: 1}]":            "unknown-name",
		"gates: [{analysis: a, metric: probability}]":                   "missing-key",
		"gates: [{analysis: a, metric: probability, maximum: 1}]":       "unknown-key",
		"gates: [{analysis: a, metric: probability, max: 3 h}]":         "invalid-value",
		"gates: [{analysis: a, metric: cut_sets, max: 5%}]":             "invalid-value",
		"gates: [{analysis: a, metric: mttf, max_increase: -1}]":        "invalid-value",
		"gates: [{analysis: **, metric: probability, max: 1}]":          "syntax",
		"waivers: [{analysis: a}]":                                      "missing-key",
		"waivers: [{analysis: a, reason: ' '}]":                         "invalid-value",
		"waivers: [{analysis: a, reason: r, until: 01/03/2027}]":        "invalid-value",
		"rules: {unused-componnet: off}":                                "unknown-name",
		"rules: {unused-component: silent}":                             "invalid-value",
		"limits: {instances: 0}":                                        "invalid-value",
		"models: [../up.model.yaml]":                                    "invalid-value",
		"version: 2":                                                    "invalid-value",
		"<<<<<<< HEAD\ngates: []\n=======\nmodels: []\n>>>>>>> other\n": "merge-conflict",
	} {
		_, err := lint.Check(t.Context(), modeltest.FS(files{"rig.model.yaml": rig, configFile: text}), lint.Options{})
		var unusable *config.Error
		if !errors.As(err, &unusable) || len(unusable.Findings) != 1 || unusable.Findings[0].Rule.ID != rule || unusable.Findings[0].Pos.Line != 1 {
			t.Errorf("%s: got %v, want one finding of %s", text, err, rule)
		}
	}
}
