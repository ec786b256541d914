package engine_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// trains writes a plant that needs all but two of its trains, each of which uses three supplies.
func trains(count int) string {
	r := rand.New(rand.NewPCG(1, 17))
	var names []string
	text := "mission: 1000 h\nparameters: {lambda: 1000 FIT, copies: 2}\ncomponents:\n"
	for i := range count {
		names = append(names, fmt.Sprint("T", i))
		uses := r.Perm(count)
		text += fmt.Sprintf("  T%d: {parts: {Pump: {count: copies, needs: 1}}, uses: [U%d, U%d, U%d]}\n", i, uses[0], uses[1], uses[2])
		text += fmt.Sprintf("  U%d: {rate: %d * lambda}\n", i, 1+r.IntN(9))
	}
	return text + fmt.Sprintf("  Pump: {rate: 5 * lambda}\n  Plant: {parts: [%s], needs: %d}\n", strings.Join(names, ", "), count-2)
}

func variant(t testing.TB, src *load.Source, diagrams *faulttree.Cache, name, value string) *analysis.Analysis {
	options := engine.Options{Diagrams: diagrams, Overrides: load.Overrides{Parameters: map[string]string{name: value}}}
	return engine.Analyze(t.Context(), src, &rule.Findings{}, options).Analyses[0]
}

func TestVariantsShareADiagramUntilTheShapeChanges(t *testing.T) {
	src, diagrams := modeltest.Analyze(t, trains(6)).Source, &faulttree.Cache{}
	for _, set := range [][2]string{{"lambda", "10 FIT"}, {"lambda", "1e-3"}, {"copies", "3"}, {"lambda", "0"}} {
		kept, fresh := variant(t, src, diagrams, set[0], set[1]), variant(t, src, nil, set[0], set[1])
		if !reflect.DeepEqual(kept.Metrics, fresh.Metrics) || !reflect.DeepEqual(kept.CutSets, fresh.CutSets) {
			t.Errorf("%v: got %v, want %v", set, kept.Metrics, fresh.Metrics)
		}
	}
	if diagrams.Built != 2 || diagrams.Reused != 2 {
		t.Errorf("built %d and reused %d", diagrams.Built, diagrams.Reused)
	}
}

// BenchmarkVariant is one trial of a sensitivity, a remedy or a curve, and the evaluation within it.
func BenchmarkVariant(b *testing.B) {
	src := modeltest.Analyze(b, trains(100)).Source
	for name, diagrams := range map[string]*faulttree.Cache{"rebuilt": nil, "kept": {}} {
		b.Run(name, func(b *testing.B) {
			variant(b, src, diagrams, "lambda", "1000 FIT")
			for b.Loop() {
				variant(b, src, diagrams, "lambda", "990 FIT")
			}
		})
	}
	b.Run("evaluated", func(b *testing.B) {
		top := variant(b, src, nil, "lambda", "990 FIT").Artefact.(interface{ FaultTree() faulttree.Node }).FaultTree()
		problem, err := faulttree.Compile(top, nil)
		if err != nil {
			b.Fatal(err)
		}
		solution, err := problem.Solve(b.Context())
		if err != nil {
			b.Fatal(err)
		}
		evaluator, inputs := solution.Evaluator(), solution.Probabilities()
		for b.Loop() {
			evaluator.Probability(inputs)
		}
	})
}

func TestVariantsOfAHazardShareItsDiagram(t *testing.T) {
	outcome := modeltest.Analyze(t, trains(20)+"hazards: {lost: {when: Plant.failed}}")
	diagrams := &faulttree.Cache{}
	hazard := func(diagrams *faulttree.Cache, rate string) *analysis.Analysis {
		options := engine.Options{Diagrams: diagrams, Only: []analysis.Method{analysis.Hazard}}
		options.Overrides.Parameters = map[string]string{"lambda": rate}
		all := engine.Analyze(t.Context(), outcome.Source, &rule.Findings{}, options).Analyses
		return all[slices.IndexFunc(all, func(a *analysis.Analysis) bool { return a.Method == analysis.Hazard })]
	}
	hazard(diagrams, "1000 FIT")
	built := diagrams.Built
	kept, fresh := hazard(diagrams, "20 FIT"), hazard(nil, "20 FIT")
	if !reflect.DeepEqual(kept.Metrics, fresh.Metrics) || !reflect.DeepEqual(kept.CutSets, fresh.CutSets) {
		t.Errorf("got %v, want %v", kept.Metrics, fresh.Metrics)
	}
	if built == 0 || diagrams.Built != built {
		t.Errorf("built %d diagrams, and then %d more", built, diagrams.Built-built)
	}
}
