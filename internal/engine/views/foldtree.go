package views

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diagram"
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
	*vertex
	node  *diagram.Node
	share float64 // roughly, of the top event's probability
}

type treeFolder struct {
	diagram.Diagram
	mostInputs int
	closed     []occurrence              // gates whose inputs are not drawn yet
	opened     map[*vertex]*diagram.Node // where a gate's inputs are
	figures    map[*vertex]string        // of all that are drawn
	tags       int
}

// foldTree opens the gates that matter most while there is room. A gate's inputs are drawn once;
// wherever else it occurs, and where it stays closed, it is a transfer.
func foldTree(g *graph) *diagram.Diagram {
	f := &treeFolder{Diagram: diagram.Diagram{Tree: true}, opened: map[*vertex]*diagram.Node{}, figures: map[*vertex]string{}}
	boxes := 1
	for _, v := range g.vertices {
		boxes += len(v.arcs)
	}
	room := boxes + 1
	f.mostInputs = boxes
	if boxes > wholeTree {
		room, f.mostInputs = foldedTree, foldedInputs
	}
	f.place(g.vertices[0], 1)
	for len(f.closed) > 0 {
		best := slices.MaxFunc(f.closed, func(a, b occurrence) int { return cmp.Compare(a.share, b.share) })
		f.closed = slices.DeleteFunc(f.closed, func(o occurrence) bool { return o.node == best.node })
		switch {
		case f.opened[best.vertex] != nil:
			f.transfer(best)
		case len(f.Nodes) < room:
			f.open(best)
		default:
			best.node.Details = append(best.node.Details, best.Kind()+", "+phrase.Count(len(best.arcs), "input"))
			best.node.Name, best.node.Shape, best.node.Sign, best.node.Mark = cmp.Or(best.alias, best.Name), diagram.Transfer, "", diagram.Folded
		}
	}
	if f.tags > 0 {
		f.Notes = append(f.Notes, "A numbered transfer stands for the gate with that number: it is the same event.")
	}
	if hidden := len(g.vertices) - len(f.figures); hidden > 0 {
		f.Notes = append(f.Notes, fmt.Sprintf("Folded to its likeliest branches: %d of %d events and gates are left out, under the dashed boxes.",
			hidden, len(g.vertices)))
	}
	return &f.Diagram
}

func (f *treeFolder) place(v *vertex, share float64) *diagram.Node {
	node := new(v.Node)
	text, done := f.figures[v]
	if !done && v.figure != nil {
		text = v.figure()
	}
	f.figures[v], node.Details = text, slices.Clone(v.Details)
	if text != "" {
		node.Details = append(node.Details, text)
	}
	f.Nodes = append(f.Nodes, node)
	if len(v.arcs) > 0 {
		f.closed = append(f.closed, occurrence{v, node, share})
	}
	return node
}

func (f *treeFolder) open(o occurrence) {
	f.opened[o.vertex] = o.node
	shown := o.arcs
	if len(shown) > f.mostInputs && o.Shape != diagram.Inhibit {
		shown = heaviest(shown, f.mostInputs-1, func(a arc) float64 { return a.to.weight })
	}
	largest := slices.MaxFunc(shown, func(a, b arc) int { return cmp.Compare(a.to.weight, b.to.weight) }).to.weight
	for _, input := range shown {
		share := o.share * levelDecay
		if (o.Shape == diagram.Or || o.Shape == diagram.Vote) && largest > 0 {
			share *= input.to.weight / largest
		}
		f.Edges = append(f.Edges, diagram.Edge{From: o.node, To: f.place(input.to, share), Lines: input.lines})
	}
	if rest := len(o.arcs) - len(shown); rest > 0 {
		more := &diagram.Node{Name: fmt.Sprintf("%d more inputs", rest), Shape: diagram.Transfer, Mark: diagram.Folded}
		f.Nodes, f.Edges = append(f.Nodes, more), append(f.Edges, diagram.Edge{From: o.node, To: more})
	}
}

func (f *treeFolder) transfer(o occurrence) {
	original := f.opened[o.vertex]
	if original.Tag == "" {
		f.tags++
		original.Tag = strconv.Itoa(f.tags)
	}
	o.node.Shape, o.node.Sign = diagram.Transfer, original.Tag
}
