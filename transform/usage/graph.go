package usage

import (
	"cmp"
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/solve/prob"
)

// Graph is a component transition graph: where control goes next when nothing fails.
type Graph struct {
	Nodes []*Node // the start first, then by name
	Edges []Edge  // sorted; those out of each node add up to 1
}

// Node is a component, an action's own failure, or a composite of concurrent branches.
// Graphs of different use cases have a node in common when its name is the same.
type Node struct {
	Name     string
	Failure  Interval // the chance that one visit fails
	Branches []*Graph // of a composite
}

// Edge leads from one node to another by their indices. To is len(Nodes) for the end.
type Edge struct {
	From, To    int
	Probability float64
}

// The names of the states that are no components.
const (
	startName  = "(start)"
	endName    = "(end)"
	failedName = "(failed)"
)

// tally sums weighted edges between named nodes.
type tally struct {
	nodes   map[string]*Node
	weights map[[2]string]float64
}

func newTally() *tally {
	return &tally{nodes: map[string]*Node{}, weights: map[[2]string]float64{}}
}

// add weighs an edge, of which a nil target is the end. An edge from a node to itself is dropped.
func (t *tally) add(from, to *Node, weight float64) {
	target := endName
	if to != nil {
		target = to.Name
	}
	if from.Name != target && weight > 0 {
		t.nodes[from.Name] = from
		t.weights[[2]string{from.Name, target}] += weight
	}
}

// graph normalises each node's edges.
func (t *tally) graph() *Graph {
	g := &Graph{Nodes: []*Node{t.nodes[startName]}}
	index := map[string]int{startName: 0, endName: len(t.nodes)}
	for _, name := range slices.Sorted(maps.Keys(t.nodes)) {
		if name != startName {
			index[name], g.Nodes = len(g.Nodes), append(g.Nodes, t.nodes[name])
		}
	}
	for ends, weight := range t.weights {
		if to, ok := index[ends[1]]; ok { // absent only if the chance of getting there underflows
			g.Edges = append(g.Edges, Edge{index[ends[0]], to, weight})
		}
	}
	slices.SortFunc(g.Edges, func(a, b Edge) int { return cmp.Or(a.From-b.From, a.To-b.To) })
	leaving := make([]float64, len(g.Nodes))
	for _, edge := range g.Edges {
		leaving[edge.From] += edge.Probability
	}
	for i := range g.Edges {
		g.Edges[i].Probability /= leaving[g.Edges[i].From]
	}
	return g
}

func newStart() *Node { return &Node{Name: startName, Failure: Interval{prob.Never, prob.Never}} }

// merge adds the use cases' graphs, each times its weight. A node that one of them lacks goes
// from there to the end, which lets a run end early: see the manual on merged_reliability.
func merge(scenarios []*scenario, spend func(steps int)) *Graph {
	t := newTally()
	everyNode := map[string]*Node{}
	for _, s := range scenarios {
		for _, node := range s.graph.Nodes {
			everyNode[node.Name] = node
		}
	}
	for _, s := range scenarios {
		spend(2 * len(everyNode))
		lacking := maps.Clone(everyNode)
		nodes := append(slices.Clip(s.graph.Nodes), nil)
		for _, edge := range s.graph.Edges {
			t.add(nodes[edge.From], nodes[edge.To], s.weight.Yes*edge.Probability)
			delete(lacking, nodes[edge.From].Name)
		}
		for _, node := range lacking {
			t.add(node, nil, s.weight.Yes)
		}
	}
	return t.graph()
}

// StateName names a state of the graph's chain: a node, the end, or the failure state after it.
func (g *Graph) StateName(state int) string {
	if state < len(g.Nodes) {
		return g.Nodes[state].Name
	}
	return []string{endName, failedName}[state-len(g.Nodes)]
}

func (g *Graph) states() int { return len(g.Nodes) + 2 }
