package usage

import (
	"context"
	"fmt"
	"math"

	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/diagram/unfolded"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/internal/picture"
)

const shownComponents = 24

// Offer gives the graph, its chain, and the chain as a program.
func (a *Artefact) Offer(of *analysis.Analysis) analysis.Offer {
	chain := func(context.Context) (*unfolded.Graph, error) { return drawChain(a.Graph, of.Method), nil }
	graph := analysis.View{Name: "graph", Kind: "Component transition graph", Graph: a.drawGraph}
	return analysis.Offer{Views: []analysis.View{graph, picture.ChainView(chain)}, Problems: []analysis.Problem{a.Guarded}}
}

// drawGraph hangs the graph of each concurrent branch from its composite node.
func (a *Artefact) drawGraph(context.Context) (*unfolded.Graph, error) {
	g := &unfolded.Graph{Noun: "node", Basis: "the likeliest ways", Room: shownComponents}
	g.Notes = []string{"An arrow gives the chance that control goes that way when nothing fails. R is the reliability of one visit."}
	expanded := map[string]bool{}
	var add func(prefix string, from *Graph) *unfolded.Vertex
	add = func(prefix string, from *Graph) *unfolded.Vertex {
		states := addComponents(g, prefix, from)
		for _, edge := range from.Edges {
			states[edge.From].Link(states[edge.To], edge.Probability, picture.Brief(edge.Probability))
		}
		for i, node := range from.Nodes {
			if expanded[node.Name] {
				continue
			}
			expanded[node.Name] = true
			for number, branch := range node.Branches {
				start := add(fmt.Sprintf("%s/%d/", node.Name, number), branch)
				start.Name = fmt.Sprintf("branch %d", number+1)
				states[i].Arcs = append(states[i].Arcs, unfolded.Arc{To: start, Weight: 0.5, Mark: diagram.Folded})
			}
		}
		return states[0]
	}
	add("", a.Graph)
	picture.FavourPaths(g, 1, []*unfolded.Vertex{g.Vertices[len(a.Graph.Nodes)]})
	return g, nil
}

func drawChain(from *Graph, method analysis.Method) *unfolded.Graph {
	g := &unfolded.Graph{Noun: "state", Basis: "the likeliest ways to end and to fail", Room: picture.ShownStates}
	g.Notes = []string{"An arrow gives the probability of that step. R is the reliability of one visit."}
	if method == analysis.Usage {
		g.Notes = append(g.Notes, "This is the merged chain, which gives merged_reliability.")
	}
	addComponents(g, "", from)
	name := from.StateName(len(from.Nodes) + 1)
	g.Add(name, diagram.Node{Name: name, Shape: diagram.Final, Mark: diagram.Alert})
	for _, edge := range from.Transitions() {
		weight, line := edge.Probability, picture.Brief(edge.Probability)
		if !from.Nodes[edge.From].Failure.Known() {
			weight, line = picture.AssumedProbability, "no number"
		}
		g.Vertices[edge.From].Link(g.Vertices[edge.To], weight, line)
	}
	picture.FavourPaths(g, 1, g.Vertices[len(from.Nodes):])
	return g
}

// addComponents returns a vertex for each node, and one for the end.
func addComponents(g *unfolded.Graph, prefix string, from *Graph) []*unfolded.Vertex {
	var states []*unfolded.Vertex
	for i, node := range from.Nodes {
		v := g.Add(prefix+node.Name, diagram.Node{Name: node.Name, Shape: diagram.State})
		switch failure := node.Failure; {
		case i == 0:
		case !failure.Known():
			v.Details = []string{"no number"}
		case failure.Low != failure.High:
			v.Details = []string{"R ≥ " + describeReliability(failure.High.Yes)}
		default:
			v.Details = []string{"R = " + describeReliability(failure.High.Yes)}
		}
		states = append(states, v)
	}
	name := from.StateName(len(from.Nodes))
	return append(states, g.Add(prefix+name, diagram.Node{Name: name, Shape: diagram.Final}))
}

// describeReliability keeps three digits of the probability of failure.
func describeReliability(failure float64) string {
	switch {
	case failure == 0:
		return "1"
	case failure < 1e-5:
		return "1 − " + picture.Brief(failure)
	}
	return analysis.Digits(1-failure, 2+int(math.Ceil(-math.Log10(failure))))
}
