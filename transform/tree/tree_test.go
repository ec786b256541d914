package tree_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	ft "github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/transform/tree"
)

func event(name string, p float64) *ft.Event { return &ft.Event{Name: name, Chance: prob.Of(p)} }

func gate(name string, op ft.Op, inputs ...ft.Node) *ft.Gate {
	return &ft.Gate{Name: name, Op: op, Inputs: inputs}
}

func solve(t *testing.T, top ft.Node, limits limit.Values) (*analysis.Analysis, *tree.Artefact, []rule.Finding) {
	run := analysis.NewRun(t.Context(), &model.Model{})
	run.Limits = limits
	a := analysis.New(analysis.Tree, "top", source.Pos{File: "f", Line: 3})
	artefact := tree.Solve(run, a, top)
	return a, artefact, run.Findings.All()
}

func alike(n int) (events []ft.Node) {
	for i := range n {
		events = append(events, event(fmt.Sprint("e", i), 0.01))
	}
	return events
}

func TestAMissingNumberLeavesOutOnlyTheProbability(t *testing.T) {
	a, artefact, findings := solve(t, gate("top", ft.Or, &ft.Event{Name: "a"}, gate("", ft.And, event("b", 0.5), event("c", 0.25))), nil)
	if _, given := a.Metrics[analysis.Probability]; given || len(findings) > 0 || a.Metrics[analysis.CutSets].Number != 2 {
		t.Errorf("metrics %v, findings %v", a.Metrics, findings)
	}
	if a.CutSets[0].Quantified || a.CutSets[1].Probability != 0.125 || !slices.Equal(a.SinglePoints, []string{"a"}) {
		t.Errorf("cut sets %v, single points %v", a.CutSets, a.SinglePoints)
	}
	if !artefact.HasCutSet([]string{"c", "b"}) || artefact.HasCutSet([]string{"a", "b"}) || artefact.HasCutSet([]string{"a", "z"}) {
		t.Error("HasCutSet is wrong")
	}
}

func TestPastALimitTheProbabilityIsABound(t *testing.T) {
	top := gate("top", ft.Or, event("alone", 0.1), &ft.Gate{Op: ft.AtLeast, Min: 40, Inputs: alike(200)})
	exact, _, _ := solve(t, top, nil)
	a, _, findings := solve(t, top, limit.Values{limit.DiagramNodes.Name: 5000, limit.DiagramSteps.Name: 400_000})
	got, want := a.Metrics[analysis.Probability], exact.Metrics[analysis.Probability].Number
	if got.Low > want || got.High < want || got.Number != got.High {
		t.Errorf("got %+v around %g", got, want)
	}
	if _, counted := a.Metrics[analysis.CutSets]; counted || len(findings) == 0 || findings[0].Rule != rule.Inexact || findings[0].Pos.Line != 3 {
		t.Errorf("metrics %v, findings %v", a.Metrics, findings)
	}
}

func TestFactsIgnoreOrderAndHaveDistinctKeys(t *testing.T) {
	a, b, twin := event("a", 0.1), event("b", 0.2), event("a", 0.3)
	wide := gate("", ft.And, alike(100)...)
	_, one, _ := solve(t, gate("top", ft.Or, a, gate("", ft.And, b, twin), wide), nil)
	_, other, _ := solve(t, gate("top", ft.Or, wide, gate("", ft.And, twin, b), a), nil)
	facts := one.Facts()
	if !slices.Equal(facts, other.Facts()) {
		t.Errorf("%v differs from %v", facts, other.Facts())
	}
	keys := map[string]bool{}
	for _, fact := range facts {
		keys[fact.Key] = true
	}
	if len(keys) != len(facts) || !slices.Contains(facts, analysis.NumberFact("event b", 0.2)) {
		t.Errorf("got %v", facts)
	}
}

func TestExplain(t *testing.T) {
	_, artefact, _ := solve(t, gate("top", ft.And, event("needed", 0.5), gate("any", ft.Or, alike(300)...)), nil)
	sections, err := artefact.Explain(t.Context())
	if err != nil || len(sections) != 4 {
		t.Fatalf("got %v, %v", sections, err)
	}
	outline, sets, first := sections[0].Lines, sections[1].Rows, sections[3].Rows[0]
	if len(outline) > 40 || !strings.HasSuffix(outline[len(outline)-1], "275 more") || len(sets) != 300 {
		t.Errorf("%d cut sets under\n%s", len(sets), strings.Join(outline, "\n"))
	}
	if first[0] != "needed" || first[len(first)-1] != "inf" {
		t.Errorf("the most important is %v", first)
	}
}
