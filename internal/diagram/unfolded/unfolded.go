// Package unfolded holds a picture with nothing left out, before it is folded to what a reader can
// take in, or compared with the picture from before a change.
package unfolded

import (
	"slices"

	"github.com/modellint/modellint/internal/diagram"
)

// arcLines is the most lines of text on one arrow.
const arcLines = 4

// Graph is a whole picture. In a tree, several gates may share an input.
type Graph struct {
	Vertices []*Vertex // the top or the start first
	Tree     bool
	Notes    []string

	Noun, Basis string // what a vertex is, and by what the shown ones are chosen
	Room        int    // how many vertices are shown
	Upwards     bool   // the arcs lead from a whole to its parts, so they get no arrow
	Partial     bool   // it is only the first part of something larger
}

// Vertex is a node with the arcs that leave it.
type Vertex struct {
	diagram.Node
	Key    string  // the same before and after a change
	Alias  string  // names it out of context, if Name does not
	Weight float64 // the heaviest are shown
	Arcs   []Arc

	Figure func() string // a detail that is worked out only if the vertex is shown
}

// Arc is an arrow, or in a tree the line from a gate to an input.
type Arc struct {
	To     *Vertex
	Lines  []string
	Weight float64
	Mark   diagram.Mark
	Bridge bool // it stands for a path, and is no part of the model
}

// Add adds a vertex.
func (g *Graph) Add(key string, node diagram.Node) *Vertex {
	v := &Vertex{Node: node, Key: key}
	g.Vertices = append(g.Vertices, v)
	return v
}

// Link adds an arc. If there is one to that vertex already, it gets the line and the weight.
func (v *Vertex) Link(to *Vertex, weight float64, line string) {
	i := slices.IndexFunc(v.Arcs, func(a Arc) bool { return a.To == to })
	if i < 0 {
		i, v.Arcs = len(v.Arcs), append(v.Arcs, Arc{To: to})
	}
	a := &v.Arcs[i]
	a.Weight += weight
	switch {
	case line == "":
	case len(a.Lines) < arcLines:
		a.Lines = append(a.Lines, line)
	default:
		a.Lines[arcLines-1] = "and more"
	}
}

// Below lists a vertex and all that it leads to, breadth first.
func Below(top *Vertex) []*Vertex {
	list, seen := []*Vertex{top}, map[*Vertex]bool{top: true}
	for i := 0; i < len(list); i++ {
		for _, a := range list[i].Arcs {
			if !seen[a.To] {
				seen[a.To], list = true, append(list, a.To)
			}
		}
	}
	return list
}
