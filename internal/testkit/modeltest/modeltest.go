// Package modeltest lets tests go from the text of a model to its analyses in one call.
// It imports every method and format, so use it from a package's external tests.
package modeltest

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model/analysis"
)

// Outcome is an analysed model, with assertions.
type Outcome struct {
	*engine.Outcome
	t testing.TB
}

// Analyze analyses a native model. "version: 1" is added at the end if it is absent.
func Analyze(t testing.TB, yaml string) Outcome {
	t.Helper()
	if !strings.Contains(yaml, "version") {
		yaml += "\nversion: 1\n"
	}
	return AnalyzeFiles(t, "test.model.yaml", map[string]string{"test.model.yaml": yaml})
}

// AnalyzeFiles analyses the model in one of the files.
func AnalyzeFiles(t testing.TB, name string, files map[string]string) Outcome {
	t.Helper()
	return AnalyzeFS(t, FS(files), name)
}

// AnalyzePath analyses the model in a file on disk, with its directory as the root.
func AnalyzePath(t testing.TB, path string) Outcome {
	t.Helper()
	return AnalyzeFS(t, os.DirFS(filepath.Dir(path)), filepath.Base(path))
}

// AnalyzeFS analyses the model in a file of fsys, and fails the test on an internal error, or on a
// metric that is left out in silence.
func AnalyzeFS(t testing.TB, fsys fs.FS, name string) Outcome {
	t.Helper()
	findings := &rule.Findings{}
	outcome := Outcome{engine.Analyze(t.Context(), load.Read(t.Context(), fsys, name, load.Options{}, findings), findings, engine.Options{}), t}
	if len(outcome.Of(rule.InternalError)) > 0 {
		t.Fatalf("internal error:\n%s", outcome.Report())
	}
	for _, a := range outcome.Analyses {
		for _, metric := range a.Method.Metrics() {
			if _, given := a.Metrics[metric]; !given && !slices.ContainsFunc(outcome.Findings, explainsAGap) {
				t.Fatalf("%s has no %s, and no finding says why:\n%s", a.Key(), metric, outcome.Report())
			}
		}
	}
	return outcome
}

// explainsAGap reports whether a finding may account for a missing metric. No config can silence
// it, unless it only says that there is nothing to measure.
func explainsAGap(f rule.Finding) bool { return f.Rule.Fixed || f.Rule == rule.UndefinedMetric }

// FS returns a file system that holds the texts.
func FS(files map[string]string) fstest.MapFS {
	fsys := fstest.MapFS{}
	for name, text := range files {
		fsys[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return fsys
}

// Get returns the analysis "method/name", and fails the test if there is none.
func (o Outcome) Get(key string) *analysis.Analysis {
	o.t.Helper()
	var keys []string
	for _, a := range o.Analyses {
		if a.Key() == key {
			return a
		}
		keys = append(keys, a.Key())
	}
	o.t.Fatalf("no analysis %s among %v\n%s", key, keys, o.Report())
	return nil
}

// Number returns a metric, and fails the test if it was left out.
func (o Outcome) Number(key string, metric analysis.Metric) float64 {
	o.t.Helper()
	value, ok := o.Get(key).Metrics[metric]
	if !ok {
		o.t.Fatalf("%s has no %s\n%s", key, metric, o.Report())
	}
	return value.Number
}

// Want checks a metric to a relative 1e-9.
func (o Outcome) Want(key string, metric analysis.Metric, want float64) {
	o.t.Helper()
	if got := o.Number(key, metric); !Close(got, want, 1e-9) {
		o.t.Errorf("%s %s = %.15g, want %.15g", key, metric, got, want)
	}
}

// WantNo checks that a metric was left out.
func (o Outcome) WantNo(key string, metric analysis.Metric) {
	o.t.Helper()
	if value, ok := o.Get(key).Metrics[metric]; ok {
		o.t.Errorf("%s %s = %g, want it left out", key, metric, value.Number)
	}
}

// WantFindings checks all the findings, each given as "rule:line", in any order.
func (o Outcome) WantFindings(want ...string) {
	o.t.Helper()
	surplus := map[string]int{}
	for _, finding := range o.Findings {
		surplus[fmt.Sprintf("%s:%d", finding.Rule.ID, finding.Pos.Line)]++
	}
	for _, finding := range want {
		surplus[finding]--
	}
	for _, count := range surplus {
		if count != 0 {
			o.t.Errorf("want the findings %v, got:\n%s", want, o.Report())
			return
		}
	}
}

// Of returns the findings of one rule.
func (o Outcome) Of(r *rule.Rule) []rule.Finding {
	var found []rule.Finding
	for _, finding := range o.Findings {
		if finding.Rule == r {
			found = append(found, finding)
		}
	}
	return found
}

// Report lists the findings, for the message of a failed test.
func (o Outcome) Report() string {
	var report strings.Builder
	for _, finding := range o.Findings {
		fmt.Fprintf(&report, "%s: %s [%s]\n", finding.Pos, finding.Message, finding.Rule.ID)
	}
	return report.String()
}

// Close reports whether two numbers agree to a relative tolerance.
func Close(got, want, tolerance float64) bool {
	return got == want || !math.IsInf(want, 0) && math.Abs(got-want) <= tolerance*math.Abs(want)
}
