package faulttree_test

import (
	"math"
	"math/rand/v2"
	"testing"

	ft "github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/testkit/treetest"
)

func TestImportanceAgainstEnumeration(t *testing.T) {
	eachSmallTree(800, func(seed int, _ *rand.Rand, top *ft.Gate) {
		worlds := treetest.Worlds(top)
		solution, _ := solve(t, top)
		events, _ := ft.Contents(top)
		ranked, p := solution.Importance(), solution.High.Yes
		if len(ranked) != len(events) {
			t.Fatalf("seed %d: %d events ranked, want %d", seed, len(ranked), len(events))
		}
		for _, got := range ranked {
			given := func(occurs bool) float64 {
				return treetest.Probability(worlds, func(w treetest.World) bool { return w.Top && w.Occurs[got.Event] == occurs }) /
					treetest.Probability(worlds, func(w treetest.World) bool { return w.Occurs[got.Event] == occurs })
			}
			p1, p0, own := given(true), given(false), got.Event.Chance.Yes
			sound := math.Abs(got.Birnbaum-(p1-p0)) <= 1e-9*(p1+p0)
			if p > 0 {
				sound = sound && near(got.Achievement, p1/p) && near(got.Reduction, p/p0) && near(got.FussellVesely, own*p1/p) &&
					near(got.Criticality, own*got.Birnbaum/p)
			}
			if !sound {
				t.Fatalf("seed %d: %s has %+v, where P=%g, P1=%g and P0=%g", seed, got.Event.Name, got, p, p1, p0)
			}
		}
	})
}

func importanceOf(t *testing.T, top ft.Node, event *ft.Event) ft.Importance {
	t.Helper()
	solution, _ := solve(t, top)
	for _, importance := range solution.Importance() {
		if importance.Event == event {
			return importance
		}
	}
	t.Fatalf("%s is not ranked", event.Name)
	return ft.Importance{}
}

func TestAnEventInEveryCutSetHasInfiniteReductionWorth(t *testing.T) {
	a, b, c := event("a", 0.1), event("b", 0.3), event("c", 0.7)
	if got := importanceOf(t, or(and(a, b), and(b, c)), b); !math.IsInf(got.Reduction, 1) {
		t.Errorf("got %+v", got)
	}
}

func TestImportanceKeepsItsDigits(t *testing.T) {
	a, b, c, d := event("a", 0.1), event("b", 1e-20), event("c", 1e-20), event("d", 0.5)
	top := or(and(b, c), and(c, d, event("e", 1e-30)), and(a, d), and(a, event("f", 0.5), vote(1, b, event("g", 1e-40))))
	// c matters when b has occurred and a has not, or has without d and f.
	if got, want := importanceOf(t, top, c).Birnbaum, 1e-20*(0.9+0.1*0.25)+0.5e-30*0.9; !near(got, want) {
		t.Errorf("Birnbaum = %g, want %g", got, want)
	}
	if got, want := importanceOf(t, or(a, b), a).Reduction, 1e19; !near(got, want) {
		t.Errorf("reduction worth = %g, want %g", got, want)
	}
}
