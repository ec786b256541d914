package activity

import (
	"context"
	"strconv"

	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/diagram/unfolded"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/internal/picture"
)

const shownChainEvents = 36

// Offer gives what the tree offers, and the picture of the chain.
func (a *Artefact) Offer(of *analysis.Analysis) analysis.Offer {
	offer := a.Artefact.Offer(of)
	draw := func(context.Context) (*unfolded.Graph, error) { return a.Chain.graph(of), nil }
	offer.Views = append(offer.Views, analysis.View{Name: "propagation", Kind: "Fault propagation chain", Graph: draw})
	return offer
}

func (c Chain) graph(a *analysis.Analysis) *unfolded.Graph {
	g := &unfolded.Graph{Noun: "event", Basis: "the start of the flow", Room: shownChainEvents}
	g.Notes = []string{"When an action fails, all that it leads to fails. The paths out of a contracted event exclude each other."}
	for i, event := range c.Events {
		v := g.Add(strconv.Itoa(i), picture.Labelled(event.Name, event.Label))
		if event.Performer != "" {
			v.Details = append(v.Details, "by "+event.Performer)
		}
		switch {
		case i == len(c.Events)-1:
			v.Shape, v.Mark, v.Details = diagram.Final, diagram.Alert, picture.TopProbability(a)
		case event.Contracted:
			v.Shape, v.Details = diagram.State, append(v.Details, "contracted event")
		case event.External:
			v.Details = append(v.Details, "external")
		}
	}
	for _, link := range c.Links {
		g.Vertices[link.From].Link(g.Vertices[link.To], 0, link.Guard)
	}
	return g
}
