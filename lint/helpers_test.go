package lint_test

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model/snapshot"
	"github.com/modellint/modellint/internal/project"
	"github.com/modellint/modellint/internal/project/baseline"
	"github.com/modellint/modellint/internal/project/config"
	"github.com/modellint/modellint/internal/testkit/modeltest"
	"github.com/modellint/modellint/lint"
)

// files is a tree, by path. Its methods return changed copies.
type files map[string]string

const configFile = ".modellint.yaml"

// rig fails with 1 - 0.99 × (1 - 0.1²) = 0.0199, and has the one single point Rig.Valve.
const rig = `version: 1
mission: 100 h
components:
  Rig:
    parts:
      Valve: {}
      Pump: {count: 2, needs: 1}
  Valve: {probability: 0.01}
  Pump: {probability: 0.1}
`

func gated(gates ...string) files {
	return files{"rig.model.yaml": rig, configFile: "gates:\n  - " + strings.Join(gates, "\n  - ") + "\n"}
}

func example(t testing.TB, name string) files {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("..", "examples", name))
	if err != nil {
		t.Fatal(err)
	}
	return files{name: string(text)}
}

func (f files) with(path, text string) files {
	changed := maps.Clone(f)
	changed[path] = text
	return changed
}

func (f files) without(prefix string) files {
	changed := maps.Clone(f)
	maps.DeleteFunc(changed, func(path, _ string) bool { return strings.HasPrefix(path, prefix) })
	return changed
}

// edited replaces texts, given in pairs, in every file but the baselines.
func (f files) edited(t testing.TB, pairs ...string) files {
	t.Helper()
	changed := maps.Clone(f)
	for i := 0; i < len(pairs); i += 2 {
		before := maps.Clone(changed)
		for path, text := range changed {
			if !strings.HasPrefix(path, baseline.Dir) {
				changed[path] = strings.ReplaceAll(text, pairs[i], pairs[i+1])
			}
		}
		if maps.Equal(before, changed) {
			t.Fatalf("no file holds %q", pairs[i])
		}
	}
	return changed
}

// updated gives every model a current baseline.
func (f files) updated(t testing.TB) files {
	t.Helper()
	changed := f.without(baseline.Dir)
	settings, err := config.Read(modeltest.FS(f), "")
	if err != nil {
		t.Fatal(err)
	}
	models, err := (&project.Project{FS: modeltest.FS(f), Config: settings}).Models(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, m := range models {
		changed[baseline.Path(m.Name)] = string(baseline.Encode(snapshot.Of(m.Name, engine.Run(t.Context(), m.Reading, load.Overrides{}, nil).Analyses)))
	}
	return changed
}

var today = time.Date(2027, 3, 1, 23, 0, 0, 0, time.UTC)

func (f files) check(t testing.TB, options lint.Options) *lint.Result {
	t.Helper()
	options.Now = cmp.Or(options.Now, today)
	result, err := lint.Check(t.Context(), modeltest.FS(f), options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func against(base files) lint.Options {
	return lint.Options{Base: &lint.Base{FS: modeltest.FS(base), Name: "main"}}
}

// want checks the status, and all the failed gates and the findings above a notice, each as "gate" or its rule.
func want(t *testing.T, result *lint.Result, status lint.Status, problems ...string) {
	t.Helper()
	var got []string
	for _, gate := range result.Gates {
		if !gate.Passed {
			got = append(got, "gate")
		}
	}
	for _, finding := range result.Findings {
		if finding.Severity != lint.Notice {
			got = append(got, finding.Rule)
		}
	}
	slices.Sort(got)
	slices.Sort(problems)
	if result.Status != status || !slices.Equal(got, problems) {
		t.Errorf("got %s with %q, want %s with %q\ngates: %+v\nfindings: %+v", result.Status, got, status, problems, result.Gates, result.Findings)
	}
}

func changeOf(t *testing.T, result *lint.Result, id, metric string) lint.Change {
	t.Helper()
	for _, change := range result.Changes {
		if change.Analysis == id && change.Metric == metric {
			return change
		}
	}
	t.Fatalf("%s of %s did not change: %+v\n%+v", metric, id, result.Changes, result.Findings)
	return lint.Change{}
}

func names(entries []lint.Entry) string {
	var all []string
	for _, entry := range entries {
		all = append(all, strings.Join(entry.Names, "+"))
	}
	slices.Sort(all)
	return fmt.Sprint(all)
}
