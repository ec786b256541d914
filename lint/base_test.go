package lint_test

import (
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/project/baseline"
	"github.com/modellint/modellint/lint"
)

const noIncrease = `{analysis: "rig/**", metric: probability, max_increase: 0}`

var worseRig = strings.Replace(rig, "0.01}", "0.02}", 1)

func TestABrokenBaseFallsBackOnItsBaseline(t *testing.T) {
	for file, whenMoved := range map[string][]string{"rig.model.yaml": {"gate", "unreadable-base"}, "named otherwise.model.yaml": {"gate"}} {
		sound := gated(noIncrease).without("rig").with(file, rig+"name: rig").updated(t)
		head, broken := sound.with(file, worseRig+"name: rig").updated(t), sound.with(file, "[")
		want(t, head.check(t, against(broken)), lint.Fail, "gate", "unreadable-base")
		want(t, head.check(t, against(broken.without(baseline.Dir))), lint.Pass, "unreadable-base")
		want(t, head.without(file).with("moved.model.yaml", worseRig+"name: rig").check(t, against(broken)), lint.Fail, whenMoved...)
	}
}

func TestAGeneratedModelIsComparedWithItsBaselineAtTheBase(t *testing.T) {
	built := gated(`{analysis: "**", metric: probability, max_increase: 0}`).with("other.model.yaml", rig).updated(t)
	committed := against(built.without("rig"))
	want(t, built.check(t, committed), lint.Pass)
	want(t, built.with("rig.model.yaml", worseRig).updated(t).check(t, committed), lint.Fail, "gate")
	want(t, built.without("rig").updated(t).check(t, committed), lint.Fail, "gate", "loosened-check")
	want(t, built.without("rig").check(t, committed), lint.Fail, "stale-baseline")
}

func TestAChangeCannotMakeAModelLookNew(t *testing.T) {
	base := gated(noIncrease).with("docs/rig.md", "notes").with("all.yaml", "version: 1\ninclude: [rig.model.yaml]")
	for name, models := range map[string]string{"by a twin at the base": `["**/rig.*"]`, "by an includer at the base": "[., all.yaml]"} {
		t.Run(name, func(t *testing.T) {
			head := files{configFile: base[configFile] + "models: " + models, "rig.model.yaml": worseRig, "all.yaml": rig}
			want(t, head.check(t, against(base)), lint.Fail, "gate")
		})
	}
}

func TestModelsThatOnlyAPathSelectsHaveABefore(t *testing.T) {
	base := files{configFile: "models: [other.model.yaml]\ngates: [" + noIncrease + "]", "other.model.yaml": rig, "extra/rig.model.yaml": rig}
	for _, path := range []string{"extra", "extra/rig.model.yaml"} {
		options := against(base)
		options.Paths = []string{path}
		want(t, base.check(t, options), lint.Pass)
		want(t, base.with("extra/rig.model.yaml", worseRig).check(t, options), lint.Fail, "gate")
	}
}
