package flow

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
)

func randomGraph(seed uint64) *Graph {
	random := rand.New(rand.NewPCG(seed, 0))
	nodes := make([]*Node, 1+random.IntN(12))
	for i := range nodes {
		nodes[i] = &Node{}
	}
	for _, node := range nodes {
		for range 1 + random.IntN(5)/2 {
			node.Edges = append(node.Edges, onward(nodes[random.IntN(len(nodes))]))
		}
	}
	g := newGraph(analysis.NewRun(context.Background(), &model.Model{}), &model.Element{})
	g.Start, g.Nodes = nodes[0], Order(nodes[0], (*Node).Successors)
	for i, node := range g.Nodes {
		node.order = i
	}
	return g
}

// reaches reports whether some path gets from one node to another without leaving a third.
func reaches(from, to, avoided *Node) bool {
	return slices.Contains(Order(from, func(node *Node) []*Node {
		if node == avoided {
			return nil
		}
		return node.Successors()
	}), to)
}

func TestADominatorIsWhatCutsANodeOff(t *testing.T) {
	for seed := range uint64(2000) {
		g := randomGraph(seed)
		g.dominator = Dominators(g.Start, (*Node).Successors)
		for _, a := range g.Nodes {
			for _, b := range g.Nodes {
				if want := a == b || !reaches(g.Start, b, a); g.dominates(a, b) != want {
					t.Fatalf("seed %d: that %d dominates %d should be %t", seed, a.order, b.order, want)
				}
			}
		}
	}
}

func TestALoopHoldsTheNodesThatReachEachOther(t *testing.T) {
	leadsTo := func(a, b *Node) bool {
		return slices.ContainsFunc(a.Successors(), func(next *Node) bool { return reaches(next, b, nil) })
	}
	for seed := range uint64(500) {
		g := randomGraph(seed)
		loops := g.Loops()
		for _, a := range g.Nodes {
			for _, b := range g.Nodes {
				if want := leadsTo(a, b) && leadsTo(b, a); (loops[a] != 0 && loops[a] == loops[b]) != want {
					t.Fatalf("seed %d: that %d and %d share a loop should be %t", seed, a.order, b.order, want)
				}
			}
		}
	}
}
