package fmmd_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

func TestRandomHierarchiesAgreeWithEnumeration(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 5))
		things := randomHierarchy(random)
		yaml := yamlOf(things, random)
		outcome := modeltest.Analyze(t, yaml)
		for _, g := range things {
			if g.members != nil {
				compareCases(t, outcome, g)
				compareProbabilities(t, outcome, g)
			}
		}
		if t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, yaml)
		}
	}
}

func compareCases(t *testing.T, outcome modeltest.Outcome, g *thing) {
	key := "fmmd/" + g.name
	missing := slices.DeleteFunc(slices.Clone(g.required), func(c string) bool { return g.symptoms[c] != "" })
	outcome.Want(key, analysis.Required, float64(len(g.required)))
	outcome.Want(key, analysis.Covered, float64(len(g.symptoms)))
	outcome.Want(key, analysis.Missing, float64(len(missing)))
	outcome.Want(key, analysis.Level, float64(g.level))

	var listed []string
	for _, c := range outcome.Get(key).Missing {
		listed = append(listed, keyOf(c.Faults, c.State))
	}
	slices.Sort(listed)
	slices.Sort(missing)
	if !slices.Equal(listed, missing) {
		t.Errorf("%s lists %v as missing, want %v", key, listed, missing)
	}
	judge := outcome.Get(key).Offer()
	for _, modes := range g.allSets() {
		for _, state := range g.statesOrNone() {
			_, want := slices.BinarySearch(missing, keyOf(faultsOf(modes), state))
			if judge.Lacks(analysis.Case{Faults: faultsOf(modes), State: state}) != want {
				t.Errorf("%s lacks %v in %q: want %t", key, faultsOf(modes), state, want)
			}
		}
	}
}

func compareProbabilities(t *testing.T, outcome modeltest.Outcome, g *thing) {
	key := "fmmd/" + g.name
	want := g.chanceOf(func(shows []string) bool { return !slices.Equal(shows, []string{working}) })
	got := outcome.Get(key).Metrics[analysis.Probability]
	if got.Low > want*(1+1e-9) || got.High < want*(1-1e-9) || !got.Exact() && got.Reason != analysis.OnlyIf {
		t.Errorf("%s has the probability %+v, want %v", key, got, want)
	}
	facts := factsOf(outcome.Get(key))
	for _, symptom := range g.modes {
		got := facts["probability of "+symptom].Number
		least := g.chanceOf(func(shows []string) bool {
			return slices.Contains(shows, symptom) && !slices.Contains(shows, unanalysed)
		})
		most := g.chanceOf(func(shows []string) bool { return slices.Contains(shows, symptom) })
		// What is partly unanalysed below may count as wholly so here.
		if !slices.ContainsFunc(g.members, func(m *thing) bool { return m.stateful }) {
			least = most
		}
		if got < least*(1-1e-9) || got > most*(1+1e-9) {
			t.Errorf("%s: %s has probability %g, want %g to %g", key, symptom, got, least, most)
		}
	}
}

func factsOf(a *analysis.Analysis) map[string]analysis.Fact {
	facts := map[string]analysis.Fact{}
	for _, fact := range a.Artefact.Facts() {
		facts[fact.Key] = fact
	}
	return facts
}

func TestTheOrderOfTheFileChangesNoBit(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 6))
		things := randomHierarchy(random)
		first, second := modeltest.Analyze(t, yamlOf(things, random)), modeltest.Analyze(t, yamlOf(things, random))
		for _, a := range first.Analyses {
			b := second.Get(a.Key())
			if !reflect.DeepEqual(a.Metrics, b.Metrics) || !reflect.DeepEqual(a.Missing, b.Missing) ||
				!reflect.DeepEqual(factsOf(a), factsOf(b)) || !reflect.DeepEqual(explain(t, a), explain(t, b)) {
				t.Fatalf("seed %d: %s depends on the order of the file", seed, a.Key())
			}
		}
	}
}

// explain returns the rows of each section, with the cells of each joined by " | ".
func explain(t *testing.T, a *analysis.Analysis) map[string][]string {
	t.Helper()
	sections, err := a.Artefact.Explain(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	rows := map[string][]string{}
	for _, section := range sections {
		rows[section.Title] = section.Lines
		for _, row := range section.Rows {
			rows[section.Title] = append(rows[section.Title], strings.Join(row, " | "))
		}
	}
	return rows
}
