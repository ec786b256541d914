package statemachine_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

var seeds = flag.Uint64("seeds", 120, "how many random machines each property test tries")

func causesOf(a *analysis.Analysis) []string {
	var all []string
	for _, set := range a.CutSets {
		all = append(all, strings.Join(slices.Sorted(slices.Values(set.Events)), " "))
	}
	return slices.Sorted(slices.Values(all))
}

// eachSystem visits the random systems whose chains for the hazard have at most so many states.
func eachSystem(t *testing.T, most int, visit func(*system, explored, modeltest.Outcome)) {
	visited := uint64(0)
	for seed := range *seeds {
		s := generate(seed)
		graph := s.explore(s.hazard.holds)
		if len(graph) > most {
			continue
		}
		visited++
		visit(s, graph, modeltest.Analyze(t, s.model))
		if t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, s.model)
		}
	}
	if visited < *seeds/4 {
		t.Errorf("only %d systems were small enough", visited)
	}
}

func wantExact(t *testing.T, o modeltest.Outcome, key string, metric analysis.Metric, want float64) {
	t.Helper()
	if got := o.Number(key, metric); !modeltest.Close(got, want, 1e-6) || !o.Get(key).Metrics[metric].Exact() {
		t.Errorf("%s %s = %+v, want %.12g\n%s", key, metric, o.Get(key).Metrics[metric], want, o.Report())
	}
}

// wantWithin checks that a metric is a value, or has bounds that hold it.
func wantWithin(t *testing.T, a *analysis.Analysis, metric analysis.Metric, want float64) {
	t.Helper()
	got, given := a.Metrics[metric]
	if !given || want < got.Low*(1-2e-6) || want > got.High*(1+2e-6) {
		t.Errorf("%s %s = %+v, which does not hold %.12g", a.Key(), metric, got, want)
	}
}

func TestRandomMachinesAgreeWithADenseSolution(t *testing.T) {
	const most = 20
	eachSystem(t, most, func(s *system, graph explored, o modeltest.Outcome) {
		wantExact(t, o, "hazard/h", analysis.Probability, graph.probability(s.mission))
		wantExact(t, o, "hazard/h", analysis.MTTF, graph.meanTime())

		failed := func(own local) bool { return own.leaf != "" && !strings.HasPrefix(own.leaf, "N.") }
		for key, goal := range map[string]func(global) bool{
			"failure/any": func(state global) bool { return slices.ContainsFunc(state[:], failed) },
			"failure/P":   func(state global) bool { return failed(state[1]) },
		} {
			if graph := s.explore(goal); len(graph) <= most {
				wantExact(t, o, key, analysis.Probability, graph.probability(s.mission))
			}
		}
	})
}

func TestRandomCausesAgreeWithAllPaths(t *testing.T) {
	eachSystem(t, 150, func(_ *system, graph explored, o modeltest.Outcome) {
		a := o.Get("hazard/h")
		if want, ok := graph.causes(); ok && !slices.Equal(causesOf(a), want) {
			t.Errorf("got the causes %q, want %q", causesOf(a), want)
		}
		total := o.Number("hazard/h", analysis.Probability)
		for _, set := range a.CutSets {
			if !set.Quantified || set.Probability <= 0 || set.Probability > total*(1+2e-6) {
				t.Errorf("%+v is no part of %g\n%s", set, total, o.Report())
			}
		}
	})
}

// sideBySide puts two random systems into one model, whose hazard joins two conditions about them.
func sideBySide(t *testing.T, a, b *system, when string) string {
	renamed := func(text string) string { return regexp.MustCompile(`\b[PQR]\b`).ReplaceAllString(text, "${0}2") }
	var first, second object
	if json.Unmarshal([]byte(a.model), &first) != nil || json.Unmarshal([]byte(renamed(b.model)), &second) != nil {
		t.Fatal("a generated model is not JSON")
	}
	maps.Copy(first["components"].(object), second["components"].(object))
	first["hazards"] = object{"h": object{"when": fmt.Sprintf(when, a.hazard.text, renamed(b.hazard.text))}}
	text, _ := json.Marshal(first)
	return string(text)
}

func TestSolvingPartByPartChangesNothing(t *testing.T) {
	split := 0
	for seed := range *seeds {
		model := sideBySide(t, generate(seed), generate(seed+1001), []string{"%s or %s", "P.F and P2.F%.0s%.0s"}[seed%3/2])
		hazardWithin := func(states int) *analysis.Analysis {
			all := analyzeWithin(t, limit.Values{limit.ChainStates.Name: states}, model).Analyses
			return all[len(all)-1]
		}
		whole := hazardWithin(256)
		states := int(whole.Metrics[analysis.States].Number)
		if states < 4 || !whole.Exact() {
			continue
		}
		// With too little room for the joint chain, it must be split or bounded.
		parts := hazardWithin(states - 1)
		wantWithin(t, parts, analysis.Probability, whole.Metrics[analysis.Probability].Number)
		if len(parts.Metrics) < len(whole.Metrics) {
			continue
		}
		split++
		for _, metric := range []analysis.Metric{analysis.Probability, analysis.MTTF, analysis.CutSets, analysis.SinglePoints} {
			if got, want := parts.Metrics[metric], whole.Metrics[metric]; !got.Exact() || !modeltest.Close(got.Number, want.Number, 1e-6) {
				t.Errorf("seed %d: %s is %+v, want %+v", seed, metric, got, want)
			}
		}
		if !slices.Equal(causesOf(parts), causesOf(whole)) {
			t.Errorf("seed %d: got the causes %q, want %q", seed, causesOf(parts), causesOf(whole))
		}
	}
	if split < int(*seeds)/10 {
		t.Errorf("only %d hazards were split", split)
	}
}
