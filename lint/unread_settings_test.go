package lint_test

import (
	"testing"

	"github.com/modellint/modellint/lint"
)

func TestAConfigUnderAnotherNameIsAnError(t *testing.T) {
	const gates = "gates:\n  - {analysis: '**', metric: probability, max: 0.5}\n"
	tree := files{"rig.model.yaml": rig}
	for _, name := range []string{"modellint.yaml", "modellint.yml", "a/.modellint.yml",
		".Modellint.yaml", ".modellint/config.yaml", ".modellintrc"} {
		want(t, tree.with(name, gates).check(t, lint.Options{}), lint.Fail, "misnamed-config")
		want(t, tree.with(name, gates).check(t, lint.Options{Config: name}), lint.Pass)
		want(t, tree.with(name, "repos: []\n").check(t, lint.Options{}), lint.Pass)
	}
	want(t, tree.with(".github/workflows/modellint.yml", gates).check(t, lint.Options{}), lint.Pass)
}

func TestAnAlternativeThatMatchesNothingIsReported(t *testing.T) {
	for pattern, problem := range map[string]string{
		"{rig,rgi}/**":             "unmatched-alternative",
		"rig/*/{Rig,{R*,Pmup}}":    "unmatched-alternative",
		"*/{structure,activty}/*":  "unmatched-alternative",
		"*/{structure,activity}/*": "ineffective-setting",
		"{rig,r*}/*/Rig{,*}":       "",
	} {
		wantOnly(t, gated("{analysis: '"+pattern+"', metric: probability, max: 0.5}"), problem)
	}
	for pattern, problem := range map[string]string{
		"{rig,rgi}.model.yaml": "no-such-model",
		"*.model.{yaml,yml}":   "ineffective-setting",
		"*.model{.yaml,.json}": "ineffective-setting",
		"{rig,r*}.model.yaml":  "",
	} {
		wantOnly(t, files{"rig.model.yaml": rig, configFile: "models: ['" + pattern + "']\n"}, problem)
	}
	two := gated("{analysis: '{rig,twin}/**', metric: probability, max: 0.5}").with("twin.model.yaml", rig)
	want(t, two.check(t, lint.Options{Paths: []string{"rig.model.yaml"}}), lint.Pass)
	merged, err := lint.Merge(
		two.check(t, lint.Options{Shard: lint.Shard{Index: 1, Count: 2}}),
		two.check(t, lint.Options{Shard: lint.Shard{Index: 2, Count: 2}}))
	if err != nil {
		t.Fatal(err)
	}
	want(t, merged, lint.Pass)
}

func wantOnly(t *testing.T, tree files, problem string) {
	t.Helper()
	result := tree.check(t, lint.Options{})
	switch problem {
	case "":
		want(t, result, lint.Pass)
	case "ineffective-setting":
		want(t, result, lint.Pass, problem)
	default:
		want(t, result, lint.Fail, problem)
	}
}
