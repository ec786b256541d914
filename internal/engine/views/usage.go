package views

import (
	"context"
	"fmt"
	"math"

	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/usage"
)

const shownComponents = 24

// transitionGraph hangs the graph of each concurrent branch from its composite node.
func transitionGraph(_ context.Context, a *analysis.Analysis) (*graph, error) {
	g := &graph{noun: "node", basis: "the likeliest ways", room: shownComponents}
	g.notes = []string{"An arrow gives the chance that control goes that way when nothing fails. R is the reliability of one visit."}
	expanded := map[string]bool{}
	var add func(prefix string, from *usage.Graph) *vertex
	add = func(prefix string, from *usage.Graph) *vertex {
		states := g.addComponents(prefix, from)
		for _, edge := range from.Edges {
			states[edge.From].link(states[edge.To], edge.Probability, figure(edge.Probability))
		}
		for i, node := range from.Nodes {
			if expanded[node.Name] {
				continue
			}
			expanded[node.Name] = true
			for number, branch := range node.Branches {
				start := add(fmt.Sprintf("%s/%d/", node.Name, number), branch)
				start.Name = fmt.Sprintf("branch %d", number+1)
				states[i].arcs = append(states[i].arcs, arc{to: start, weight: 0.5, mark: diagram.Folded})
			}
		}
		return states[0]
	}
	from := a.Artefact.(*usage.Artefact).Graph
	add("", from)
	g.favourPaths(1, []*vertex{g.vertices[len(from.Nodes)]})
	return g, nil
}

func usageChain(_ context.Context, a *analysis.Analysis) (*graph, error) {
	from := a.Artefact.(*usage.Artefact).Graph
	g := &graph{noun: "state", basis: "the likeliest ways to end and to fail", room: shownStates}
	g.notes = []string{"An arrow gives the probability of that step. R is the reliability of one visit."}
	if a.Method == analysis.Usage {
		g.notes = append(g.notes, "This is the merged chain, which gives merged_reliability.")
	}
	g.addComponents("", from)
	name := from.StateName(len(from.Nodes) + 1)
	g.add(name, diagram.Node{Name: name, Shape: diagram.Final, Mark: diagram.Alert})
	for _, edge := range from.Transitions() {
		weight, line := edge.Probability, figure(edge.Probability)
		if !from.Nodes[edge.From].Failure.Known() {
			weight, line = assumedChance, "no number"
		}
		g.vertices[edge.From].link(g.vertices[edge.To], weight, line)
	}
	g.favourPaths(1, g.vertices[len(from.Nodes):])
	return g, nil
}

// addComponents returns a vertex for each node, and one for the end.
func (g *graph) addComponents(prefix string, from *usage.Graph) []*vertex {
	var states []*vertex
	for i, node := range from.Nodes {
		v := g.add(prefix+node.Name, diagram.Node{Name: node.Name, Shape: diagram.State})
		switch failure := node.Failure; {
		case i == 0:
		case !failure.Known():
			v.Details = []string{"no number"}
		case failure.Low != failure.High:
			v.Details = []string{"R ≥ " + reliability(failure.High.Yes)}
		default:
			v.Details = []string{"R = " + reliability(failure.High.Yes)}
		}
		states = append(states, v)
	}
	name := from.StateName(len(from.Nodes))
	return append(states, g.add(prefix+name, diagram.Node{Name: name, Shape: diagram.Final}))
}

// reliability keeps three digits of the chance of failure.
func reliability(failure float64) string {
	switch {
	case failure == 0:
		return "1"
	case failure < 1e-5:
		return "1 − " + figure(failure)
	}
	return analysis.Digits(1-failure, 2+int(math.Ceil(-math.Log10(failure))))
}
