package faulttree_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	ft "github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/internal/testkit/treetest"
)

// redraw gives the events of a tree new probabilities, 0 and 1 among them.
func redraw(r *rand.Rand, top ft.Node) {
	share := func() float64 { return []float64{0, 1, r.Float64(), r.Float64(), r.Float64() / 1000}[r.IntN(5)] }
	events, _ := ft.Contents(top)
	for _, event := range events {
		if event.Choice == nil {
			event.Chance = prob.Of(share())
			continue
		}
		rest := 1.0
		for i, outcome := range event.Choice.Events {
			p := rest * share()
			if event.Choice.Exhaustive && i == len(event.Choice.Events)-1 {
				p = rest
			}
			outcome.Chance, rest = prob.Of(p), rest-p
		}
	}
}

func TestEvaluatingAgainEqualsSolvingAfresh(t *testing.T) {
	eachSmallTree(400, func(seed int, r *rand.Rand, top *ft.Gate) {
		first, _ := solve(t, top)
		before, evaluator := first.High, first.Evaluator()
		original := first.Probabilities()
		for range 4 {
			redraw(r, top)
			fresh, _ := solve(t, top)
			got := evaluator.Probability(first.Probabilities())
			enumerated := treetest.Probability(treetest.Worlds(top), func(w treetest.World) bool { return w.Top })
			if got != fresh.High || !near(got.Yes, enumerated) && got.Yes > 1e-13 {
				t.Fatalf("seed %d: got %v, afresh %v, by enumeration %v", seed, got, fresh.High, enumerated)
			}
		}
		if again := evaluator.Probability(original); again != before || first.High != before {
			t.Fatalf("seed %d: the first probabilities give %v, and gave %v", seed, again, before)
		}
	})
}

func TestAMissingInputNeverGivesAWrongProbability(t *testing.T) {
	unknown := 0
	eachSmallTree(400, func(seed int, r *rand.Rand, top *ft.Gate) {
		solution, _ := solve(t, top)
		inputs := solution.Probabilities()
		inputs[r.IntN(len(inputs))] = prob.P{}
		got := solution.Evaluator().Probability(inputs)
		if !got.Known() {
			unknown++
		} else if !near(got.Yes, solution.High.Yes) && got.Yes > 1e-13 {
			t.Fatalf("seed %d: got %v, want %v or nothing", seed, got, solution.High)
		}
	})
	if unknown == 0 {
		t.Error("no result rested on the missing input")
	}
}

func TestEvaluatingAgainAllocatesNothing(t *testing.T) {
	top := treetest.Random(rand.New(rand.NewPCG(3, 3)), treetest.Shape{Events: 60, Gates: 80, Choices: true})
	solution, _ := solve(t, top)
	evaluator, inputs := solution.Evaluator(), solution.Probabilities()
	if allocations := testing.AllocsPerRun(5, func() { evaluator.Probability(inputs) }); allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestACacheGivesWhatSolvingAfreshGives(t *testing.T) {
	const trees, rounds = 150, 3
	for _, limits := range []limit.Values{nil, {limit.DiagramSteps.Name: 1}} {
		cache, limited := &ft.Cache{}, 0
		for seed := range trees {
			r := rand.New(rand.NewPCG(uint64(seed), 2))
			shape := treetest.Shape{Events: 3 + r.IntN(40), Gates: 1 + r.IntN(60), Negation: seed&1 != 0, Choices: seed&2 != 0}
			top := treetest.Random(r, shape)
			for range rounds {
				redraw(r, top)
				fresh, cached := outcomeOf(t, nil, top, limits), outcomeOf(t, cache, top, limits)
				if !slices.Equal(fresh.lines, cached.lines) {
					t.Fatalf("seed %d: afresh %v, cached %v", seed, fresh.lines, cached.lines)
				}
				if fresh.limited {
					limited++
				}
			}
		}
		if cache.Built > trees || cache.Built+cache.Reused != trees*rounds || (limited > 0) != (limits != nil) {
			t.Errorf("built %d, reused %d, limited %d", cache.Built, cache.Reused, limited)
		}
	}
}

type outcome struct {
	lines   []string
	limited bool
}

func outcomeOf(t *testing.T, cache *ft.Cache, top ft.Node, limits limit.Values) outcome {
	problem, err := ft.Compile(top, limits)
	if err != nil {
		t.Fatal(err)
	}
	solution, err := cache.Solve(t.Context(), problem)
	if err != nil {
		t.Fatal(err)
	}
	o := outcome{lines: []string{fmt.Sprint(solution.Low, solution.High)}, limited: solution.Limited != nil}
	sets, err := solution.CutSets()
	if err != nil {
		o.lines = append(o.lines, err.Error())
		return o
	}
	o.lines = append(o.lines, fmt.Sprint(sets.Count(), sets.SinglePoints(), sets.Partial, sets.Faults))
	for _, set := range sets.Likeliest(10) {
		o.lines = append(o.lines, fmt.Sprint(set.Names(), set.Probability))
	}
	return o
}
