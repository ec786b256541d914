package views

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/diagram/unfolded"
)

// mostArrows is where a graph turns into a tangle.
const mostArrows = 54

// foldGraph keeps the heaviest vertices, and the heaviest arcs among them. Each says how many of its own it lost.
func foldGraph(g *unfolded.Graph) *diagram.Diagram {
	type link struct {
		from *unfolded.Vertex
		unfolded.Arc
	}
	d := &diagram.Diagram{}
	kept := heaviest(g.Vertices, g.Room, func(v *unfolded.Vertex) float64 { return v.Weight })
	nodes := map[*unfolded.Vertex]*diagram.Node{}
	for _, v := range kept {
		nodes[v] = new(v.Node)
		d.Nodes = append(d.Nodes, nodes[v])
	}
	var links []link
	for _, v := range kept {
		for _, a := range v.Arcs {
			if nodes[a.To] != nil {
				links = append(links, link{v, a})
			}
		}
	}
	drawn := map[*unfolded.Vertex]int{}
	for _, l := range heaviest(links, mostArrows, func(l link) float64 { return l.Weight }) {
		drawn[l.from]++
		d.Edges = append(d.Edges, diagram.Edge{From: nodes[l.from], To: nodes[l.To], Lines: l.Lines, Mark: l.Mark, Undirected: g.Upwards})
	}
	noun := "arrow"
	if g.Upwards {
		noun = "member"
	}
	for _, v := range kept {
		if lost := len(v.Arcs) - drawn[v]; lost > 0 {
			nodes[v].Details = append(slices.Clone(v.Details), "("+phrase.Count(lost, noun)+" not shown)")
		}
	}
	switch {
	case g.Partial:
		d.Notes = []string{fmt.Sprintf("Folded to %s: %d of more than %d %ss are shown, and only those first ones were searched.",
			g.Basis, len(kept), len(g.Vertices)-1, g.Noun)}
	case len(kept) < len(g.Vertices):
		d.Notes = []string{fmt.Sprintf("Folded to %s: %d of %d %ss are shown.", g.Basis, len(kept), len(g.Vertices), g.Noun)}
	case len(d.Edges) < len(links):
		d.Notes = []string{fmt.Sprintf("Folded to %s: %d of %d %ss are shown.", g.Basis, len(d.Edges), len(links), noun)}
	}
	return d
}

// heaviest returns so many of the items, in their order. Of equal ones it takes the first.
func heaviest[T any](items []T, most int, weight func(T) float64) []T {
	if len(items) <= most {
		return items
	}
	order := make([]int, len(items))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(weight(items[b]), weight(items[a])), a-b) })
	slices.Sort(order[:most])
	kept := make([]T, most)
	for i := range kept {
		kept[i] = items[order[i]]
	}
	return kept
}
