package views

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/diagram/unfolded"
)

// A tree of up to wholeTree boxes is drawn whole. A larger one is folded to about foldedTree.
const (
	wholeTree    = 64
	foldedTree   = 40
	foldedInputs = 8
	levelDecay   = 0.7 // keeps one long path from taking all the room
)

// occurrence is one place at which a vertex is drawn.
type occurrence struct {
	*unfolded.Vertex
	node  *diagram.Node
	share float64 // roughly, of the top event's probability
}

type treeFolder struct {
	diagram.Diagram
	mostInputs int
	closed     []occurrence                       // gates whose inputs are not drawn yet
	opened     map[*unfolded.Vertex]*diagram.Node // where a gate's inputs are
	figures    map[*unfolded.Vertex]string        // of all that are drawn
	tags       int
}

// foldTree opens the gates that matter most while there is room. A gate's inputs are drawn once;
// wherever else it occurs, and where it stays closed, it is a transfer.
func foldTree(g *unfolded.Graph) *diagram.Diagram {
	f := &treeFolder{Diagram: diagram.Diagram{Tree: true}, opened: map[*unfolded.Vertex]*diagram.Node{}, figures: map[*unfolded.Vertex]string{}}
	boxes := 1
	for _, v := range g.Vertices {
		boxes += len(v.Arcs)
	}
	room := boxes + 1
	f.mostInputs = boxes
	if boxes > wholeTree {
		room, f.mostInputs = foldedTree, foldedInputs
	}
	f.place(g.Vertices[0], 1)
	for len(f.closed) > 0 {
		best := slices.MaxFunc(f.closed, func(a, b occurrence) int { return cmp.Compare(a.share, b.share) })
		f.closed = slices.DeleteFunc(f.closed, func(o occurrence) bool { return o.node == best.node })
		switch {
		case f.opened[best.Vertex] != nil:
			f.transfer(best)
		case len(f.Nodes) < room:
			f.open(best)
		default:
			best.node.Details = append(best.node.Details, best.Kind()+", "+phrase.Count(len(best.Arcs), "input"))
			best.node.Name, best.node.Shape, best.node.Sign, best.node.Mark = cmp.Or(best.Alias, best.Name), diagram.Transfer, "", diagram.Folded
		}
	}
	if f.tags > 0 {
		f.Notes = append(f.Notes, "A numbered transfer stands for the gate with that number: it is the same event.")
	}
	if hidden := len(g.Vertices) - len(f.figures); hidden > 0 {
		f.Notes = append(f.Notes, fmt.Sprintf("Folded to its likeliest branches: %d of %d events and gates are left out, under the dashed boxes.",
			hidden, len(g.Vertices)))
	}
	return &f.Diagram
}

func (f *treeFolder) place(v *unfolded.Vertex, share float64) *diagram.Node {
	node := new(v.Node)
	text, done := f.figures[v]
	if !done && v.Figure != nil {
		text = v.Figure()
	}
	f.figures[v], node.Details = text, slices.Clone(v.Details)
	if text != "" {
		node.Details = append(node.Details, text)
	}
	f.Nodes = append(f.Nodes, node)
	if len(v.Arcs) > 0 {
		f.closed = append(f.closed, occurrence{v, node, share})
	}
	return node
}

func (f *treeFolder) open(o occurrence) {
	f.opened[o.Vertex] = o.node
	shown := o.Arcs
	if len(shown) > f.mostInputs && o.Shape != diagram.Inhibit {
		shown = heaviest(shown, f.mostInputs-1, func(a unfolded.Arc) float64 { return a.To.Weight })
	}
	largest := slices.MaxFunc(shown, func(a, b unfolded.Arc) int { return cmp.Compare(a.To.Weight, b.To.Weight) }).To.Weight
	for _, input := range shown {
		share := o.share * levelDecay
		if (o.Shape == diagram.Or || o.Shape == diagram.Vote) && largest > 0 {
			share *= input.To.Weight / largest
		}
		f.Edges = append(f.Edges, diagram.Edge{From: o.node, To: f.place(input.To, share), Lines: input.Lines})
	}
	if rest := len(o.Arcs) - len(shown); rest > 0 {
		more := &diagram.Node{Name: fmt.Sprintf("%d more inputs", rest), Shape: diagram.Transfer, Mark: diagram.Folded}
		f.Nodes, f.Edges = append(f.Nodes, more), append(f.Edges, diagram.Edge{From: o.node, To: more})
	}
}

func (f *treeFolder) transfer(o occurrence) {
	original := f.opened[o.Vertex]
	if original.Tag == "" {
		f.tags++
		original.Tag = strconv.Itoa(f.tags)
	}
	o.node.Shape, o.node.Sign = diagram.Transfer, original.Tag
}
