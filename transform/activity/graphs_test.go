package activity_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// node is a step of an unstructured flow: an action if it has one successor, else a decision.
// The successor len(graph) is the end.
type node struct {
	fails float64
	next  []int
}

func randomGraph(random *rand.Rand, loops bool) []node {
	graph := make([]node, 3+random.IntN(8))
	for i := range graph {
		forward := func() int { return i + 1 + random.IntN(min(3, len(graph)-i)) }
		graph[i] = node{fails: float64(1+random.IntN(30)) / 100, next: []int{forward()}}
		for range random.IntN(3) {
			target := forward()
			if loops && random.IntN(2) == 0 {
				target = random.IntN(len(graph))
			}
			graph[i].fails, graph[i].next = 0, append(graph[i].next, target)
		}
	}
	return graph
}

// share is the chance of a decision's guard.
func (n node) share(guard int) float64 {
	return [][]float64{{1}, {0.7, 0.3}, {0.5, 0.3, 0.2}}[len(n.next)-1][guard]
}

func graphYAML(graph []node) string {
	name := func(i int) string {
		if i == len(graph) {
			return "null"
		}
		return fmt.Sprint("n", i)
	}
	text := "activities:\n  a:\n    start: n0\n    steps:\n"
	for i, n := range graph {
		if len(n.next) == 1 {
			text += fmt.Sprintf("      n%d: {probability: %v, next: %s}\n", i, n.fails, name(n.next[0]))
			continue
		}
		var guards []string
		for guard, next := range n.next {
			guards = append(guards, fmt.Sprintf("g%d: {probability: %v, next: %s}", guard, n.share(guard), name(next)))
		}
		text += fmt.Sprintf("      n%d: {decision: {%s}}\n", i, strings.Join(guards, ", "))
	}
	return text
}

func TestUnstructuredLoopsAgreeWithFollowingEveryPath(t *testing.T) {
	for seed := range uint64(300) {
		graph := randomGraph(rand.New(rand.NewPCG(seed, 3)), true)
		want, mass := 0.0, make([]float64, len(graph)+1)
		mass[0] = 1
		for range 3000 {
			for i, n := range graph {
				here := mass[i]
				mass[i], want = 0, want+here*n.fails
				for guard, next := range n.next {
					mass[next] += here * (1 - n.fails) * n.share(guard)
				}
			}
		}
		outcome := modeltest.Analyze(t, graphYAML(graph))
		outcome.Want("activity/a", analysis.Probability, want)
		if t.Failed() || !outcome.Get("activity/a").Exact() {
			t.Fatalf("seed %d:\n%s", seed, graphYAML(graph))
		}
	}
}

// Whatever guards are drawn, an action runs exactly when those guards hold one of its cut sets,
// and one that always runs has no condition.
func TestCutSetsSayWhenEachActionRuns(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 4))
		graph := randomGraph(random, false)
		sets := modeltest.Analyze(t, graphYAML(graph)).Get("activity/a").CutSets
		for range 60 {
			var drawn, ran, predicted []string
			choices := make([]int, len(graph))
			for i, n := range graph {
				choices[i] = random.IntN(len(n.next))
				drawn = append(drawn, fmt.Sprintf("n%d=g%d", i, choices[i]))
			}
			for i := 0; i < len(graph); i = graph[i].next[choices[i]] {
				if graph[i].fails > 0 {
					ran = append(ran, fmt.Sprint("n", i))
				}
			}
			for _, set := range sets {
				if rest := slices.DeleteFunc(slices.Clone(set.Events), func(e string) bool { return slices.Contains(drawn, e) }); len(rest) == 1 {
					predicted = append(predicted, rest[0])
				}
			}
			slices.Sort(predicted)
			if !slices.Equal(slices.Compact(predicted), ran) {
				t.Fatalf("seed %d: with %v ran %v, but the cut sets are %v\n%s", seed, drawn, ran, sets, graphYAML(graph))
			}
		}
		for i, n := range graph {
			if name := fmt.Sprint("n", i); n.fails > 0 && !canEndWithout(graph, 0, i) &&
				!slices.ContainsFunc(sets, func(set analysis.CutSet) bool { return slices.Equal(set.Events, []string{name}) }) {
				t.Fatalf("seed %d: %s always runs, but the cut sets are %v", seed, name, sets)
			}
		}
	}
}

func canEndWithout(graph []node, from, avoided int) bool {
	return from == len(graph) || from != avoided &&
		slices.ContainsFunc(graph[from].next, func(next int) bool { return canEndWithout(graph, next, avoided) })
}
