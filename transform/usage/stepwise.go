package usage

import (
	"cmp"
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/prob"
)

// tolerated is how much worse a use case may be step by step than by the paper's method, before that is reported.
const tolerated = 0.1

// byStep is the graph that merges nothing and drops no edge, so that each step can fail each time it runs.
// A component that receives a message and sends the next is visited once for both.
func (b *builder) byStep(r *route) *Graph {
	g := &Graph{Nodes: []*Node{newStart()}}
	entries, exits := make([]int, r.end+1), make([]int, r.end)
	for step, labels := range r.labels[:r.start] {
		if labels == nil {
			continue
		}
		entries[step] = len(g.Nodes)
		for _, node := range labels {
			g.Edges = append(g.Edges, Edge{len(g.Nodes), len(g.Nodes) + 1, 1})
			g.Nodes = append(g.Nodes, node)
		}
		exits[step] = len(g.Nodes)
		g.Nodes = append(g.Nodes, &Node{Failure: Interval{prob.Never, prob.Never}})
	}
	entries[r.end] = len(g.Nodes)
	for step, labels := range r.labels[:r.end] {
		if labels == nil {
			continue
		}
		for _, next := range r.next(step) {
			to := entries[next.To]
			if r.isOneVisit(step, next.To) {
				to = exits[next.To]
			}
			g.Edges = append(g.Edges, Edge{exits[step], to, next.Probability})
		}
	}
	return g
}

func (r *route) isOneVisit(step, next int) bool {
	if step >= r.start || next >= r.start {
		return false
	}
	return r.Nodes[step].KeepsControl && r.Nodes[next].Continues && r.labels[step][0].Name == r.labels[next][0].Name
}

// compareWith warns if the use case is clearly worse when its flow is followed step by step.
func (s *scenario) compareWith(run *analysis.Run, stepwise *Graph, spend func(steps int)) {
	reported, followed := s.failure.High, stepwise.failure(spend).High
	if followed.Yes <= reported.Yes*(1+tolerated) && followed.No >= reported.No*(1-tolerated) {
		return
	}
	counted, missed := s.graph.expectedFailures(spend), stepwise.expectedFailures(spend)
	for name, failures := range counted {
		missed[name] -= failures
	}
	names := slices.Sorted(maps.Keys(missed))
	culprit := slices.MaxFunc(names, func(a, b string) int { return cmp.Compare(missed[a], missed[b]) })
	run.Findings.Add(rule.OptimisticUsage, s.Pos,
		"the use case %q fails with a probability of %s by the usage method, but %s when its flow is followed step by step, "+
			"mostly because the method merges the visits to %q and drops its repeats; if it can fail at each visit, "+
			"write the flow as an activity whose steps have their own `probability`, and gate that",
		s.Name, analysis.Digits(reported.Yes, 4), analysis.Digits(followed.Yes, 4), culprit)
}

// expectedFailures divides the probability that a run fails among the nodes, looking inside the composites.
func (g *Graph) expectedFailures(spend func(steps int)) map[string]float64 {
	failures := map[string]float64{}
	visits := g.visits(func(i Interval) prob.P { return i.High }, spend)
	for i, node := range g.Nodes {
		share := visits[i] * node.Failure.High.Yes
		if share == 0 {
			continue
		}
		if node.Branches == nil {
			failures[node.Name] += share
			continue
		}
		inside, total := make([]map[string]float64, len(node.Branches)), 0.0
		for n, branch := range node.Branches {
			inside[n] = branch.expectedFailures(spend)
			total += branch.failure(spend).High.Yes
		}
		for _, branch := range inside {
			for name, part := range branch {
				failures[name] += share * part / total
			}
		}
	}
	return failures
}
