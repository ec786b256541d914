package usage

import (
	"slices"

	"github.com/modellint/modellint/internal/solve/markov/absorbing"
	"github.com/modellint/modellint/internal/solve/prob"
)

// Transitions returns the graph's Markov chain: node i goes to j with R(i)·p(i,j), and to the
// failure state with 1 − R(i). Where a reliability is only bounded, it takes the pessimistic end;
// where one is not known, the node's transitions are there with a probability of 0.
func (g *Graph) Transitions() []Edge {
	return g.transitions(func(i Interval) prob.P { return i.High })
}

func (g *Graph) transitions(end func(Interval) prob.P) []Edge {
	var transitions []Edge
	for _, edge := range g.Edges {
		if failure := end(g.Nodes[edge.From].Failure); failure != prob.Always {
			transitions = append(transitions, Edge{edge.From, edge.To, failure.No * edge.Probability})
		}
	}
	for i, node := range g.Nodes {
		if failure := end(node.Failure); failure != prob.Never {
			transitions = append(transitions, Edge{i, len(g.Nodes) + 1, failure.Yes})
		}
	}
	slices.SortStableFunc(transitions, func(a, b Edge) int { return a.From - b.From })
	return transitions
}

// visits solves the chain. The last two figures are the chances of ending and of failing.
func (g *Graph) visits(end func(Interval) prob.P, spend func(steps int)) []float64 {
	chain := absorbing.New(g.states(), spend)
	for _, transition := range g.transitions(end) {
		chain.Add(transition.From, transition.To, transition.Probability)
	}
	return chain.Visits(0)
}

func (g *Graph) known() bool {
	return !slices.ContainsFunc(g.Nodes, func(node *Node) bool { return !node.Failure.Known() })
}

// failure returns the chance that a run fails, which is not known if a node's is not.
func (g *Graph) failure(spend func(steps int)) Interval {
	if !g.known() {
		return Interval{}
	}
	solve := func(end func(Interval) prob.P) prob.P {
		visits := g.visits(end, spend)
		return prob.P{Yes: visits[len(g.Nodes)+1], No: visits[len(g.Nodes)]}
	}
	high := solve(func(i Interval) prob.P { return i.High })
	if !slices.ContainsFunc(g.Nodes, func(node *Node) bool { return node.Failure.Low != node.Failure.High }) {
		return Interval{high, high}
	}
	return Interval{solve(func(i Interval) prob.P { return i.Low }), high}
}
