package views

import (
	"context"
	"strconv"

	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/activity"
)

const shownChainEvents = 36

func propagationChain(_ context.Context, a *analysis.Analysis) (*graph, error) {
	chain := a.Artefact.(*activity.Artefact).Chain
	g := &graph{noun: "event", basis: "the start of the flow", room: shownChainEvents}
	g.notes = []string{"When an action fails, all that it leads to fails. The paths out of a contracted event exclude each other."}
	for i, event := range chain.Events {
		v := g.add(strconv.Itoa(i), labelled(event.Name, event.Label))
		if event.Performer != "" {
			v.Details = append(v.Details, "by "+event.Performer)
		}
		switch {
		case i == len(chain.Events)-1:
			v.Shape, v.Mark, v.Details = diagram.Final, diagram.Alert, topProbability(a)
		case event.Contracted:
			v.Shape, v.Details = diagram.State, append(v.Details, "contracted event")
		case event.External:
			v.Details = append(v.Details, "external")
		}
	}
	for _, link := range chain.Links {
		g.vertices[link.From].link(g.vertices[link.To], 0, link.Guard)
	}
	return g, nil
}
