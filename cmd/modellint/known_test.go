package main

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
	"golang.org/x/tools/txtar"

	"github.com/modellint/modellint/internal/testkit/modeltest"
	"github.com/modellint/modellint/lint"
)

// knownAnswer is the last section of a file under testdata/known. The first section is the model that is checked.
type knownAnswer struct {
	Example   string   // a file under examples, which is checked instead
	Args      []string // for `check`
	Tolerance float64  // relative; by default 1e-9

	// These go by method/name, which may be a pattern that fits one analysis.
	Metrics map[string]map[string]*string // null for a metric that must be left out
	Within  map[string]map[string]float64 // the true value, which the bounds must hold
	CutSets map[string][][]string         `yaml:"cut_sets"`

	// Without one of these, the check must pass.
	Error   []string // words of an error's message
	Lines   []int    // on one of which it stands
	Warning []string // words of a warning or an error
	Fails   bool
}

func TestKnownAnswers(t *testing.T) {
	t.Parallel()
	const known = repository + "/testdata/known/"
	paths, err := filepath.Glob(known + "*/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatal("no cases: ", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(filepath.Dir(path))+"/"+filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			want, dir, model := unpackKnown(t, path)
			_, output := runIn(t, dir, nil, slices.Concat([]string{"check", "--format", "json", model}, want.Args)...)
			result, err := lint.ParseResult([]byte(output))
			if err != nil {
				t.Fatal(err, output)
			}
			if !want.verdictHolds(result) {
				t.Errorf("the status is %s, with %+v", result.Status, result.Findings)
			}
			want.checkValues(t, result)
		})
	}
}

func unpackKnown(t *testing.T, path string) (want knownAnswer, dir, model string) {
	archive, err := txtar.ParseFile(path)
	if err != nil || !strings.HasPrefix(string(archive.Comment), "Source: ") {
		t.Fatal("a case starts with the source of its values: ", err)
	}
	files, last := archive.Files[:len(archive.Files)-1], archive.Files[len(archive.Files)-1]
	decoder := yaml.NewDecoder(strings.NewReader(string(last.Data)))
	decoder.KnownFields(true)
	if err := decoder.Decode(&want); err != nil {
		t.Fatal(err)
	}
	if want.Example != "" {
		files = slices.Insert(files, 0, txtar.File{Name: want.Example, Data: []byte(read(t, repository+"/examples/"+want.Example))})
	}
	dir = t.TempDir()
	for _, file := range files {
		if err := os.WriteFile(filepath.Join(dir, file.Name), file.Data, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return want, dir, files[0].Name
}

func (want knownAnswer) verdictHolds(result *lint.Result) bool {
	says := func(f lint.Finding, words []string) bool {
		return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(strings.ToLower(f.Message), strings.ToLower(word)) })
	}
	switch {
	case want.Error != nil:
		return slices.ContainsFunc(result.Findings, func(f lint.Finding) bool {
			return f.Severity == lint.Error && says(f, want.Error) && (want.Lines == nil || slices.Contains(want.Lines, f.Line))
		})
	case want.Warning != nil:
		return slices.ContainsFunc(result.Findings, func(f lint.Finding) bool { return f.Severity != lint.Notice && says(f, want.Warning) })
	}
	return want.Fails == (result.Status == lint.Fail)
}

func (want knownAnswer) checkValues(t *testing.T, result *lint.Result) {
	tolerance := cmp.Or(want.Tolerance, 1e-9)
	for key, metrics := range want.Metrics {
		for metric, value := range metrics {
			got, given := analysisIn(t, result, key).Metrics[metric]
			if value == nil && given {
				t.Errorf("the %s of %s is %v, and must be left out", metric, key, got)
			} else if value != nil && (!given || !isWritten(got, *value, tolerance)) {
				t.Errorf("the %s of %s is %v (given: %t), want %s", metric, key, got, given, *value)
			}
		}
	}
	for key, metrics := range want.Within {
		for metric, truth := range metrics {
			a := analysisIn(t, result, key)
			value, given := a.Metrics[metric]
			bounds, bounded := a.Bounds[metric]
			if !bounded {
				bounds = [2]lint.Number{value, value}
			}
			if !given || truth < bounds[0].Float64()*(1-tolerance) || truth > bounds[1].Float64()*(1+tolerance) {
				t.Errorf("the %s of %s is %g, and not within %v", metric, key, truth, bounds)
			}
		}
	}
	for key, sets := range want.CutSets {
		var got [][]string
		for _, set := range analysisIn(t, result, key).CutSets {
			got = append(got, set.Events)
		}
		if !slices.EqualFunc(sortedSets(got), sortedSets(sets), slices.Equal) {
			t.Errorf("the cut sets of %s are %q, want %q", key, got, sets)
		}
	}
}

// isWritten compares counts digit for digit, since they can pass 2^53.
func isWritten(got lint.Number, written string, tolerance float64) bool {
	number, err := strconv.ParseFloat(written, 64)
	if err != nil || !strings.ContainsAny(written, ".e") {
		return got.String() == written
	}
	return modeltest.Close(got.Float64(), number, tolerance)
}

func analysisIn(t *testing.T, result *lint.Result, pattern string) lint.Analysis {
	t.Helper()
	fitting := slices.DeleteFunc(slices.Clone(result.Analyses), func(a lint.Analysis) bool {
		fits, _ := filepath.Match("*/"+pattern, a.ID)
		return !fits
	})
	if len(fitting) != 1 {
		t.Fatalf("%d analyses fit %s", len(fitting), pattern)
	}
	return fitting[0]
}

func sortedSets(sets [][]string) [][]string {
	for _, set := range sets {
		slices.Sort(set)
	}
	return slices.SortedFunc(slices.Values(sets), slices.Compare)
}
