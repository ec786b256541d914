package lint_test

import (
	"slices"
	"testing"

	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/lint"
)

func TestAPanicFailsItsOwnGatesAndNoOthers(t *testing.T) {
	tree := gated(`{analysis: "**", metric: probability, max: 1}`).with("other.model.yaml", rig).updated(t)
	tree = tree.with(configFile, tree[configFile]+"rules: {internal-error: off}")
	registered := engine.Transforms
	t.Cleanup(func() { engine.Transforms = registered })
	engine.Transforms = slices.Clone(registered)
	for i, transform := range registered {
		engine.Transforms[i].Analyze = func(run *analysis.Run) []*analysis.Analysis {
			analyses := transform.Analyze(run)
			if run.Model.Name == "rig" && len(analyses) > 0 {
				panic("a fault in a solver")
			}
			return analyses
		}
	}
	result := tree.check(t, lint.Options{})
	want(t, result, lint.Fail, "gate", "internal-error", "ineffective-setting")
	if len(result.Gates) != 2 || result.Gates[0].Analysis != "rig/structure/Rig" {
		t.Errorf("%+v", result.Gates)
	}
}
