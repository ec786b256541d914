package faulttree_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	ft "github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/testkit/treetest"
)

// tangled is a tree that no variable order makes small: a vote of sums of random products.
func tangled(r *rand.Rand, shape treetest.Shape) ft.Node {
	events, _ := ft.Contents(treetest.Random(r, shape))
	var sums []ft.Node
	for range 4 {
		sum := or()
		for range 12 {
			product := and(events[r.IntN(len(events))], events[r.IntN(len(events))])
			if shape.Negation && r.IntN(3) == 0 {
				product.Inputs = append(product.Inputs, &ft.Gate{Op: ft.Not, Inputs: []ft.Node{events[r.IntN(len(events))]}})
			}
			sum.Inputs = append(sum.Inputs, product)
		}
		sums = append(sums, sum)
	}
	hard := vote(2, sums...)
	if shape.Negation && r.IntN(2) == 0 {
		hard = &ft.Gate{Op: ft.Xor, Inputs: []ft.Node{hard, event("toggle", 0.3)}}
	}
	return or(event("alone", 1e-3), and(event("enabler", 0.5), hard))
}

func TestPastALimitTheBoundsHold(t *testing.T) {
	limited, tight := 0, 0
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 4))
		top := tangled(r, treetest.Shape{Events: 30, Gates: 200, Negation: seed&1 != 0, Choices: seed&2 != 0})
		exact, all := solve(t, top)
		problem, _ := ft.Compile(top, limit.Values{limit.DiagramNodes.Name: 1500, limit.DiagramSteps.Name: 1_000_000})
		solution, err := problem.Solve(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if want := exact.High.Yes; solution.Low.Yes > want*(1+1e-12) || solution.High.Yes < want*(1-1e-12) {
			t.Fatalf("seed %d: %g is not from %g to %g", seed, want, solution.Low.Yes, solution.High.Yes)
		}
		sets, err := solution.CutSets()
		if solution.Limited == nil || err != nil {
			continue
		}
		limited++
		if solution.High.Yes < 2*solution.Low.Yes {
			tight++
		}
		if !slices.Equal(sets.SinglePoints(), all.SinglePoints()) {
			t.Fatalf("seed %d: single points %v, want %v", seed, sets.SinglePoints(), all.SinglePoints())
		}
		for _, set := range names(sets.Likeliest(5)) {
			if has, _ := exact.HasCutSet(t.Context(), set); !has {
				t.Fatalf("seed %d: %v is no minimal cut set", seed, set)
			}
		}
	}
	if limited < 10 || tight < limited/2 {
		t.Errorf("%d trees met the limit, and %d of them got bounds within a factor of 2", limited, tight)
	}
}

func TestRacedOrdersAgreeWithShannonExpansion(t *testing.T) {
	for seed := range uint64(10) {
		top := tangled(rand.New(rand.NewPCG(seed, 5)), treetest.Shape{Events: 40, Gates: 200, Negation: seed&1 != 0})
		whole, _ := solve(t, top)
		events, _ := ft.Contents(top)
		pivot := events[len(events)/2]
		own := pivot.Chance
		// Renaming the event changes every tie between orders.
		pivot.Name, pivot.Chance = "a", event("", 1).Chance
		with, _ := solve(t, top)
		pivot.Name, pivot.Chance = "z", event("", 0).Chance
		without, _ := solve(t, top)
		if want := own.Yes*with.High.Yes + own.No*without.High.Yes; !near(whole.High.Yes, want) {
			t.Errorf("seed %d: %g, want %g", seed, whole.High.Yes, want)
		}
	}
}
