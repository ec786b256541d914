package faulttree_test

import (
	"cmp"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	ft "github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/testkit/treetest"
)

func solveWithin(t testing.TB, top ft.Node, limits limit.Values) (*ft.Solution, *ft.CutSets) {
	t.Helper()
	problem, err := ft.Compile(top, limits)
	if err != nil {
		t.Fatal(err)
	}
	solution, err := problem.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	sets, err := solution.CutSets()
	if err != nil {
		t.Fatal(err)
	}
	return solution, sets
}

func solve(t testing.TB, top ft.Node) (*ft.Solution, *ft.CutSets) {
	t.Helper()
	return solveWithin(t, top, nil)
}

func near(got, want float64) bool { return got == want || math.Abs(got-want) <= 1e-9*math.Abs(want) }

// eachSmallTree gives trees that enumeration can solve, of every kind in turn.
func eachSmallTree(count int, test func(seed int, r *rand.Rand, top *ft.Gate)) {
	for seed := range count {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		shape := treetest.Shape{Events: 3 + r.IntN(7), Gates: 1 + r.IntN(10), Negation: seed&1 != 0, Choices: seed&2 != 0}
		test(seed, r, treetest.Random(r, shape))
	}
}

// minimalWorlds lists the minimal cut sets in the order that Likeliest promises.
func minimalWorlds(worlds []treetest.World) []ft.CutSet {
	var sets []ft.CutSet
	for _, world := range worlds { // a subset comes before its supersets
		covers := func(set ft.CutSet) bool {
			return !slices.ContainsFunc(set.Events, func(e *ft.Event) bool { return !world.Occurs[e] })
		}
		if !world.Top || slices.ContainsFunc(sets, covers) {
			continue
		}
		set := ft.CutSet{Probability: 1}
		set.Events = slices.SortedFunc(maps.Keys(world.Occurs), func(a, b *ft.Event) int { return cmp.Compare(a.Name, b.Name) })
		for _, event := range set.Events {
			set.Probability *= event.Chance.Yes
		}
		sets = append(sets, set)
	}
	slices.SortFunc(sets, func(a, b ft.CutSet) int {
		return cmp.Or(cmp.Compare(ft.Rounded(b.Probability), ft.Rounded(a.Probability)),
			cmp.Compare(len(a.Events), len(b.Events)), slices.Compare(a.Names(), b.Names()))
	})
	return sets
}

func names(sets []ft.CutSet) [][]string {
	var all [][]string
	for _, set := range sets {
		all = append(all, set.Names())
	}
	return all
}

func sameSets(a, b []ft.CutSet) bool { return slices.EqualFunc(names(a), names(b), slices.Equal) }

func singlePoints(sets []ft.CutSet) []string {
	var points []string
	for _, set := range sets {
		faults := slices.DeleteFunc(slices.Clone(set.Events), func(e *ft.Event) bool { return e.Kind == ft.Condition })
		if len(faults) == 1 {
			points = append(points, faults[0].Name)
		}
	}
	slices.Sort(points)
	return slices.Compact(points)
}

func TestAgainstEnumeration(t *testing.T) {
	eachSmallTree(2000, func(seed int, r *rand.Rand, top *ft.Gate) {
		worlds := treetest.Worlds(top)
		solution, sets := solve(t, top)
		yes := treetest.Probability(worlds, func(w treetest.World) bool { return w.Top })
		no := treetest.Probability(worlds, func(w treetest.World) bool { return !w.Top })
		if solution.Low != solution.High || !near(solution.Low.Yes, yes) || !near(solution.Low.No, no) {
			t.Fatalf("seed %d: chance %v to %v, want %v and %v", seed, solution.Low, solution.High, yes, no)
		}
		want := minimalWorlds(worlds)
		if got := sets.Count(); got.Int64() != int64(len(want)) {
			t.Fatalf("seed %d: %v cut sets, want %d", seed, got, len(want))
		}
		for _, most := range []int{1, 3, 1000} {
			if got := sets.Likeliest(most); !sameSets(got, want[:min(most, len(want))]) {
				t.Fatalf("seed %d: the %d likeliest are %v, want the start of %v", seed, most, names(got), names(want))
			}
		}
		if got := sets.SinglePoints(); !slices.Equal(got, singlePoints(want)) {
			t.Fatalf("seed %d: single points %v, want %v", seed, got, singlePoints(want))
		}
		asked := ft.CutSet{Events: slices.Collect(maps.Keys(worlds[r.IntN(len(worlds))].Occurs))}.Names()
		slices.Sort(asked)
		for _, set := range append(names(want[:min(2, len(want))]), asked) {
			listed := slices.ContainsFunc(names(want), func(other []string) bool { return slices.Equal(other, set) })
			if got, err := solution.HasCutSet(t.Context(), set); err != nil || got != listed {
				t.Fatalf("seed %d: HasCutSet(%v) = %v, %v", seed, set, got, err)
			}
		}
	})
}
