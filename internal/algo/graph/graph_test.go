package graph

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// eachGraph checks seeded graphs of up to 12 nodes, with loops and repeated edges.
func eachGraph(t *testing.T, holds func(g Graph) bool) {
	t.Helper()
	for seed := range uint64(1000) {
		random := rand.New(rand.NewPCG(seed, 0))
		g := make(Graph, 1+random.IntN(12))
		for range random.IntN(3 * len(g)) {
			from := random.IntN(len(g))
			g[from] = append(g[from], random.IntN(len(g)))
		}
		if !holds(g) {
			t.Fatalf("seed %d: wrong for %v", seed, g)
		}
	}
}

// closure tells which node reaches which without leaving the avoided one, by Warshall's method.
func closure(g Graph, avoided int) [][]bool {
	reaches := make([][]bool, len(g))
	for from := range g {
		reaches[from] = make([]bool, len(g))
		for to := range g {
			reaches[from][to] = from == to || from != avoided && slices.Contains(g[from], to)
		}
	}
	for via := range g {
		for from := range g {
			for to := range g {
				reaches[from][to] = reaches[from][to] || reaches[from][via] && reaches[via][to]
			}
		}
	}
	return reaches
}

func where(g Graph, holds func(node int) bool) []int {
	return slices.DeleteFunc(Nodes[int](len(g)), func(node int) bool { return !holds(node) })
}

func everyPair(g Graph, holds func(a, b int) bool) bool {
	for a := range g {
		if len(where(g, func(b int) bool { return holds(a, b) })) < len(g) {
			return false
		}
	}
	return true
}

func TestSearchesFindEachReachableNodeOnce(t *testing.T) {
	eachGraph(t, func(g Graph) bool {
		reaches, last := closure(g, -1), len(g)-1
		want := where(g, func(node int) bool { return reaches[0][node] || reaches[last][node] })
		return slices.Equal(slices.Sorted(slices.Values(Reachable(g.Next, 0, last))), want) &&
			slices.Equal(slices.Sorted(slices.Values(ReversePostorder(g.Next, 0, last))), want)
	})
}

func TestNumberingKeepsEveryEdge(t *testing.T) {
	eachGraph(t, func(g Graph) bool {
		nodes, numbered := Number(g.Next, len(g)-1)
		return slices.Equal(nodes, Reachable(g.Next, len(g)-1)) && everyPair(numbered, func(a, b int) bool {
			want := slices.Contains(g[nodes[a]], nodes[b])
			return slices.Contains(numbered[a], b) == want
		})
	})
}

func TestOnlyAnEdgeOnACycleLeadsBackInReversePostorder(t *testing.T) {
	eachGraph(t, func(g Graph) bool {
		reaches, order := closure(g, -1), ReversePostorder(g.Next, Nodes[int](len(g))...)
		return everyPair(g, func(a, b int) bool {
			return !slices.Contains(g[a], b) || slices.Index(order, a) < slices.Index(order, b) || reaches[b][a]
		})
	})
}

func TestAComponentHoldsTheNodesThatReachEachOther(t *testing.T) {
	eachGraph(t, func(g Graph) bool {
		reaches, all, some := closure(g, -1), g.Components(), StrongComponents(len(g), g.Next, []int{0})
		return everyPair(g, func(a, b int) bool {
			want := where(g, func(node int) bool { return reaches[a][node] && reaches[node][a] })
			return slices.Equal(all.Members(all.Of[a]), want) &&
				(!reaches[a][b] || all.Of[a] >= all.Of[b]) && (some.Of[a] >= 0) == reaches[0][a]
		})
	})
}

func TestADominatorIsWhatCutsANodeOff(t *testing.T) {
	eachGraph(t, func(g Graph) bool {
		dominators, reached := g.Dominators(0), closure(g, -1)[0]
		without := make([][]bool, len(g))
		for node := range g {
			without[node] = closure(g, node)[0]
		}
		return everyPair(g, func(a, b int) bool {
			above := dominators[b]
			for above >= 0 && above != a {
				above = dominators[above]
			}
			return (above == a) == (reached[b] && !without[a][b])
		})
	})
}

func TestASetHoldsTheNodesThatEdgesConnect(t *testing.T) {
	eachGraph(t, func(g Graph) bool {
		sets, both := NewSets(len(g)), make(Graph, len(g))
		for from, successors := range g {
			both[from] = append(both[from], successors...)
			for _, to := range successors {
				both[to] = append(both[to], from)
				sets.Join(from, to)
			}
		}
		var want [][]int
		for node, connected := range closure(both, -1) {
			if group := where(g, func(other int) bool { return connected[other] }); group[0] == node {
				want = append(want, group)
			}
		}
		return slices.EqualFunc(Groups(sets, Nodes[int](len(g))), want, slices.Equal)
	})
}
