package lint_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/modellint/modellint/internal/project"
	"github.com/modellint/modellint/internal/testkit"
	"github.com/modellint/modellint/internal/testkit/modeltest"
	"github.com/modellint/modellint/lint"
)

func modelsIn(result *lint.Result) string {
	var models []string
	for _, a := range result.Analyses {
		name, _, _ := strings.Cut(a.ID, "/")
		models = append(models, name)
	}
	return strings.Join(slices.Compact(models), " ")
}

func TestWhichFilesAreModels(t *testing.T) {
	tree := files{
		"a.model.yaml": rig + "include: [lib/shared.model.yml]", "lib/shared.model.yml": rig, "sub dir/b.model.yml": rig,
		"build/c.model.yaml": rig, "d.yaml": rig, "e.model.json": `{"version": 1, "components": {"A": {"top": true, "probability": 0.1}}}`,
	}
	for _, c := range []struct {
		config string
		paths  []string
		want   string
	}{
		{"", nil, "a b e"},
		{"", []string{"sub dir", "d.yaml", "d.yaml"}, "b d"},
		{"", []string{"build"}, "c"},
		{"", []string{"lib/shared.model.yml"}, "shared"},
		{`models: ["**/*.yml", d.yaml]`, nil, "b d shared"},
		{`models: ["**/*.yml", "!lib"]`, nil, "b"},
		{`models: ["!*.json"]`, nil, "a b"},
		{`models: [sub dir]`, nil, "b"},
	} {
		options := lint.Options{Paths: c.paths, Ignored: func(path string) bool { return path == "build" }}
		if got := modelsIn(tree.with(configFile, c.config).check(t, options)); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestNothingCheckedIsNeverGreen(t *testing.T) {
	for _, tree := range []files{{}, {"notes.yaml": rig}, {"rig.model.yaml": rig, configFile: "models: [none/*.xml]"}} {
		if _, err := lint.Check(t.Context(), modeltest.FS(tree), lint.Options{}); !errors.Is(err, project.ErrNoModels) {
			t.Errorf("%v: got %v", tree, err)
		}
	}
	one := files{"rig.model.yaml": rig}
	for _, options := range []lint.Options{
		{Paths: []string{"gone.model.yaml"}}, {Set: map[string]string{"nothing": "1"}}, {Mission: "5 FIT"}, {Mission: "0"},
		{Shard: lint.Shard{Index: 3, Count: 2}}, {Config: "absent.yaml"}, {Base: &lint.Base{}},
	} {
		if _, err := lint.Check(t.Context(), modeltest.FS(one), options); err == nil {
			t.Errorf("%+v passed", options)
		}
	}
	for _, paths := range [][]string{nil, {"."}} {
		want(t, one.with(configFile, "models: [rig.model.yaml, psa/*.xml]").check(t, lint.Options{Paths: paths}), lint.Fail, "no-such-model")
	}
	want(t, one.with("RIG.model.json", `{"version": 1}`).check(t, lint.Options{}), lint.Fail, "duplicate-model")
	want(t, files{"m.model.yaml": "version: 1"}.check(t, lint.Options{}), lint.Pass, "nothing-to-analyse")
	circle := files{"a.model.yaml": "version: 1\ninclude: [b.model.yaml]", "b.model.yaml": "version: 1\ninclude: [a.model.yaml]"}
	want(t, circle.check(t, lint.Options{}), lint.Fail, "include-cycle", "include-cycle")
}

func TestOneBrokenModelHidesNoOther(t *testing.T) {
	result := files{"a.model.yaml": "\t[", "b.model.yaml": rig}.check(t, lint.Options{})
	want(t, result, lint.Fail, "syntax")
	if modelsIn(result) != "b" {
		t.Errorf("%+v", result.Analyses)
	}
}

func TestAModelOfNothingButErrorsIsAbandoned(t *testing.T) {
	for _, component := range []string{"  C@: {parts: [Missing^]}\n", "  C@: {key^: 1}\n", "  C@: {like: Missing^}\n"} {
		tree := files{"m.model.yaml": "version: 1\ncomponents:\n" + testkit.Series(50, component), configFile: "limits: {errors: 3}"}
		if result := tree.check(t, lint.Options{Paths: []string{"m.model.yaml"}}); result.Status != lint.Fail || len(result.Findings) != 5 || result.Findings[1].Rule != "limit-exceeded" {
			t.Errorf("%s: %+v", component, result.Findings)
		}
	}
}

func TestCheckingSomePathsSparesOnlyTheGatesOfOtherModels(t *testing.T) {
	tree := gated("{analysis: other/**, metric: probability, max: 1}").with("other.model.yaml", rig).updated(t)
	options := lint.Options{Paths: []string{"rig.model.yaml"}}
	want(t, tree.check(t, options), lint.Pass)
	want(t, tree.edited(t, "other/**", "rig/tree/*").check(t, options), lint.Fail, "gate")
	want(t, tree.edited(t, "other/**", "typo/**").check(t, options), lint.Fail, "gate")
}

func TestModelsOutsideThePathsAreKnownByTheirOwnNames(t *testing.T) {
	tree := gated("{analysis: other/**, metric: probability, max: 1}")
	options := lint.Options{Paths: []string{"rig.model.yaml"}}
	want(t, tree.with("x.model.yaml", rig+"name: other").check(t, options), lint.Pass)
	want(t, tree.with("other.model.yaml", rig+"name: x").check(t, options), lint.Fail, "gate")
	want(t, tree.with("other.model.yaml", rig).with("rig.model.yaml", "version: 1\ninclude: [other.model.yaml]").check(t, options), lint.Fail, "gate")
}

// watched notes which files are opened.
type watched struct {
	fs.FS
	opened *sync.Map
}

func (w watched) Open(name string) (fs.File, error) {
	w.opened.Store(name, true)
	return w.FS.Open(name)
}

func TestCheckingOnePathReadsFewOtherModels(t *testing.T) {
	tree := gated(noIncrease, "{analysis: a/**, metric: probability, max: 1}").with("a.model.yaml", rig).with("b.model.yaml", rig)
	var opened sync.Map
	options := lint.Options{Paths: []string{"rig.model.yaml"}, Base: &lint.Base{FS: watched{modeltest.FS(tree), &opened}}}
	result, err := lint.Check(t.Context(), watched{modeltest.FS(tree.with("rig.model.yaml", worseRig)), &opened}, options)
	if _, read := opened.Load("b.model.yaml"); err != nil || read {
		t.Fatalf("read the unrelated model: %t; %v", read, err)
	}
	want(t, result, lint.Fail, "gate")

	options.Base = against(tree.without("rig").with("elsewhere/rig.model.yaml", rig)).Base
	want(t, tree.with("rig.model.yaml", worseRig).check(t, options), lint.Fail, "gate")
}

func throughJSON(t *testing.T, result *lint.Result) *lint.Result {
	t.Helper()
	data, err := json.Marshal(result)
	if err == nil {
		result, err = lint.ParseResult(data)
	}
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestMergedShardsGiveTheResultOfOneRun(t *testing.T) {
	base := gated(`{analysis: "**", metric: probability, max_increase: 0}`, "{analysis: m3/**, metric: cut_sets, max: 9}", "{analysis: none/**, metric: cut_sets, max: 9}")
	base[configFile] += "waivers: [{analysis: m4/**, reason: used}, {analysis: m5/**, metric: cut_sets, reason: unused}]"
	for i := range 14 {
		base[fmt.Sprintf("m%d.model.yaml", i)] = rig
	}
	base = base.updated(t)
	head := base.without("m7").with("broken.model.yaml", "[").edited(t, "0.01}", "0.02}")
	whole := head.check(t, against(base))
	for _, count := range []int{1, 3, 20} {
		var shards []*lint.Result
		for index := count; index > 0; index-- {
			options := against(base)
			options.Shard = lint.Shard{Index: index, Count: count}
			shards = append(shards, throughJSON(t, head.check(t, options)))
		}
		merged, err := lint.Merge(shards...)
		if diff := cmp.Diff(whole, merged, cmp.Exporter(func(reflect.Type) bool { return true })); err != nil || diff != "" {
			t.Fatalf("%d shards: %v\n%s", count, err, diff)
		}
	}
}

func TestMergeRefusesWhatIsNotOneWholeRun(t *testing.T) {
	tree := files{"a.model.yaml": rig, "b.model.yaml": rig}
	shard := func(f files, index, count int) *lint.Result {
		return f.check(t, lint.Options{Shard: lint.Shard{Index: index, Count: count}})
	}
	first, second := shard(tree, 1, 2), shard(tree, 2, 2)
	for name, results := range map[string][]*lint.Result{
		"none": nil, "missing": {first}, "repeated": {first, second, first}, "other count": {first, shard(tree, 2, 3)},
		"other files": {first, shard(tree.with("a.model.yaml", rig+"# x"), 2, 2)}, "not a shard": {first, tree.check(t, lint.Options{})},
	} {
		if _, err := lint.Merge(results...); err == nil {
			t.Errorf("%s: merged", name)
		}
	}
}

func TestParseResultRefusesAForgedVerdict(t *testing.T) {
	data, _ := json.Marshal(files{"m.model.yaml": "["}.check(t, lint.Options{}))
	for _, text := range []string{strings.Replace(string(data), `"fail"`, `"pass"`, 1), "{}", "[]", "", `{"version": 2}`, string(data[:40])} {
		if _, err := lint.ParseResult([]byte(text)); err == nil {
			t.Errorf("accepted %q", text)
		}
	}
}
