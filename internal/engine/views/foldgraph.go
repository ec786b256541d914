package views

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diagram"
)

// mostArrows is where a graph turns into a tangle.
const mostArrows = 54

// foldGraph keeps the heaviest vertices, and the heaviest arcs among them. Each says how many of its own it lost.
func foldGraph(g *graph) *diagram.Diagram {
	type link struct {
		from *vertex
		arc
	}
	d := &diagram.Diagram{}
	kept := heaviest(g.vertices, g.room, func(v *vertex) float64 { return v.weight })
	nodes := map[*vertex]*diagram.Node{}
	for _, v := range kept {
		nodes[v] = new(v.Node)
		d.Nodes = append(d.Nodes, nodes[v])
	}
	var links []link
	for _, v := range kept {
		for _, a := range v.arcs {
			if nodes[a.to] != nil {
				links = append(links, link{v, a})
			}
		}
	}
	drawn := map[*vertex]int{}
	for _, l := range heaviest(links, mostArrows, func(l link) float64 { return l.weight }) {
		drawn[l.from]++
		d.Edges = append(d.Edges, diagram.Edge{From: nodes[l.from], To: nodes[l.to], Lines: l.lines, Mark: l.mark, Undirected: g.upwards})
	}
	noun := "arrow"
	if g.upwards {
		noun = "member"
	}
	for _, v := range kept {
		if lost := len(v.arcs) - drawn[v]; lost > 0 {
			nodes[v].Details = append(slices.Clone(v.Details), "("+phrase.Count(lost, noun)+" not shown)")
		}
	}
	switch {
	case g.partial:
		d.Notes = []string{fmt.Sprintf("Folded to %s: %d of more than %d %ss are shown, and only those first ones were searched.",
			g.basis, len(kept), len(g.vertices)-1, g.noun)}
	case len(kept) < len(g.vertices):
		d.Notes = []string{fmt.Sprintf("Folded to %s: %d of %d %ss are shown.", g.basis, len(kept), len(g.vertices), g.noun)}
	case len(d.Edges) < len(links):
		d.Notes = []string{fmt.Sprintf("Folded to %s: %d of %d %ss are shown.", g.basis, len(d.Edges), len(links), noun)}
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
