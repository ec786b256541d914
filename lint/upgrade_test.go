package lint_test

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/snapshot"
	"github.com/modellint/modellint/internal/project/baseline"
	"github.com/modellint/modellint/internal/testkit/modeltest"
	"github.com/modellint/modellint/lint"
)

const upgraded = `version: 1
mission: 100 h
components:
  Rig: {parts: [Valve]}
  Valve: {rate: 1e-4}
  Pump: {rate: 1e-2}
hazards: {h: {when: Pump.failed}}
`

// asWrittenBefore returns a tree whose baseline is of revision 0, and edited as that release would have had it.
func (f files) asWrittenBefore(t *testing.T, edit func(*snapshot.Snapshot)) files {
	t.Helper()
	path := baseline.Path("m")
	recorded, damage := baseline.Read(modeltest.FS(f.updated(t)), path, nil)
	if damage != nil {
		t.Fatal(damage.Message)
	}
	edit(recorded)
	return f.with(path, regexp.MustCompile(`\s*"revision": \d+,`).ReplaceAllString(string(baseline.Encode(recorded)), ""))
}

// pretendPast makes revision 0 compute only these metrics of a method.
func pretendPast(t *testing.T, method analysis.Method, metrics ...analysis.Metric) {
	real := snapshot.Past
	t.Cleanup(func() { snapshot.Past = real })
	snapshot.Past = slices.Clone(real)
	snapshot.Past[0] = maps.Clone(real[0])
	snapshot.Past[0][method] = metrics
}

// wantEitherWay checks an unchanged tree alone and against itself.
func wantEitherWay(t *testing.T, tree files, status lint.Status, problems ...string) {
	t.Helper()
	for _, options := range []lint.Options{{}, against(tree)} {
		result := tree.check(t, options)
		want(t, result, status, problems...)
		if status == lint.Pass && len(result.Changes) > 0 {
			t.Errorf("changes: %+v", result.Changes)
		}
	}
}

func TestANewMethodTurnsNothingRed(t *testing.T) {
	pretendPast(t, analysis.Hazard)
	lacksHazard := func(b *snapshot.Snapshot) { delete(b.Analyses, "hazard/h") }
	tree := files{"m.model.yaml": upgraded}.asWrittenBefore(t, lacksHazard)
	wantEitherWay(t, tree, lint.Pass)

	wild := tree.with(configFile, `gates: [{analysis: "m/{structure,hazard}/*", metric: probability, max: 0.1}]`)
	wantEitherWay(t, wild, lint.Pass, "gate")
	want(t, wild.edited(t, "1e-2", "9e-3").updated(t).check(t, against(wild)), lint.Pass, "gate")

	want(t, wild.edited(t, "1e-2", "2e-2").updated(t).check(t, against(wild)), lint.Fail, "gate")
	want(t, wild.check(t, against(tree.with(configFile, "version: 1"))), lint.Fail, "gate")
	want(t, wild.check(t, against(wild.updated(t))), lint.Fail, "gate")
	wantEitherWay(t, wild.updated(t), lint.Fail, "gate")
	wantEitherWay(t, wild.edited(t, "{structure,hazard}", "hazard"), lint.Fail, "gate")
}

func TestANewMetricTurnsNothingRed(t *testing.T) {
	tree := files{"m.model.yaml": upgraded, configFile: `gates: [{analysis: "**", metric: single_points, max: 1}]`}.
		edited(t, "Pump.failed", "Pump.failed or Valve.failed").
		asWrittenBefore(t, func(b *snapshot.Snapshot) {
			delete(b.Analyses["hazard/h"].Metrics, analysis.SinglePoints)
			b.Analyses["hazard/h"].SinglePoints = nil
		})
	want(t, tree.check(t, lint.Options{}), lint.Fail, "gate", "stale-baseline")
	pretendPast(t, analysis.Hazard, analysis.Probability, analysis.MTTF, analysis.CutSets, analysis.States, analysis.Transitions)
	wantEitherWay(t, tree, lint.Pass, "gate")
}

func TestAnotherWayOfSolvingTurnsNothingRed(t *testing.T) {
	tree := files{"m.model.yaml": upgraded, configFile: "gates: [{analysis: m/hazard/h, metric: states, max_increase: 0}]"}.
		asWrittenBefore(t, func(b *snapshot.Snapshot) {
			b.Analyses["hazard/h"].Metrics[analysis.States] = analysis.Count(1)
			delete(b.Analyses["hazard/h"].Metrics, analysis.Transitions)
		})
	path := baseline.Path("m")
	tree[path] = strings.Replace(tree[path], `"top": `, `"gate spare": "or()", "top": `, 1)
	wantEitherWay(t, tree, lint.Pass)
	wantEitherWay(t, tree.edited(t, "max_increase: 0", "max: 1"), lint.Pass, "gate")

	wantEitherWay(t, tree.edited(t, "max_increase: 0", "max: 0"), lint.Fail, "gate")
	for _, options := range []lint.Options{{}, against(tree)} {
		want(t, tree.edited(t, "1e-4", "2e-4").check(t, options), lint.Fail, "stale-baseline")
		want(t, tree.edited(t, "hazards: {", "hazards: {g: {when: Valve.failed}, ").check(t, options), lint.Fail, "stale-baseline")
	}
	present := tree.with(path, strings.Replace(tree[path], "{", `{"revision": 1000,`, 1))
	want(t, present.check(t, lint.Options{}), lint.Fail, "gate", "stale-baseline")
}

func TestAChangeIsNotBlamedForACorrectedResult(t *testing.T) {
	tree := files{"m.model.yaml": upgraded, configFile: `gates: [{analysis: m/hazard/h, metric: probability, max_increase: 0}]`}.
		asWrittenBefore(t, func(b *snapshot.Snapshot) {
			b.Analyses["hazard/h"].Metrics[analysis.Probability] = analysis.Exactly(0.1)
		})
	want(t, tree.check(t, lint.Options{}), lint.Fail, "gate", "stale-baseline")
	want(t, tree.edited(t, "version: 1", "# a remark\nversion: 1").check(t, against(tree)), lint.Pass, "corrected-result")
	want(t, tree.updated(t).check(t, against(tree)), lint.Pass)
	want(t, tree.edited(t, "1e-2", "2e-2").check(t, against(tree)), lint.Fail, "gate", "stale-baseline")
	want(t, tree.check(t, against(tree.updated(t))), lint.Fail, "stale-baseline")
}

func TestAReaderThatUnderstandsMoreTurnsNothingRed(t *testing.T) {
	tree := files{configFile: "models: [m.puml]", "m.puml": "@startuml\nRack *-- Fan\n@enduml\n"}.
		asWrittenBefore(t, func(b *snapshot.Snapshot) { clear(b.Analyses) })
	for _, options := range []lint.Options{{}, against(tree)} {
		if result := tree.check(t, options); result.Status != lint.Pass {
			t.Errorf("%+v", result.Findings)
		}
	}
	if result := tree.edited(t, "Fan", "Fan\nCab *-- Lamp").check(t, against(tree)); result.Status != lint.Fail {
		t.Errorf("an analysis that the change adds is not asked for: %+v", result.Findings)
	}
}

func TestAnAbstractDefinitionThatWasAnalysedTurnsNothingRed(t *testing.T) {
	const concrete = "@startuml\nclass Frame\nFrame *-- Fan\nRack *-- Lamp\n@enduml\n"
	settings := "models: [m.puml]\ngates: [{analysis: '**', metric: single_points, max_increase: 0}]"
	before := files{configFile: settings, "m.puml": concrete}.asWrittenBefore(t, func(*snapshot.Snapshot) {})
	tree := before.edited(t, "class Frame", "abstract class Frame")
	for _, options := range []lint.Options{{}, against(tree)} {
		if result := tree.check(t, options); result.Status != lint.Pass {
			t.Errorf("%+v %+v", result.Findings, result.Gates)
		}
	}
	if result := tree.check(t, against(before)); result.Status != lint.Fail {
		t.Errorf("a change that shelves a gated tree passes: %+v", result.Gates)
	}
}
