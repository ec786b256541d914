package diagram

import (
	"fmt"
	"io"
	"strings"

	"github.com/modellint/modellint/internal/diagram/canvas"
)

// WriteDOT writes the diagram for Graphviz, which has no gate symbols: there a gate is a shape with its name in it.
func (d *Diagram) WriteDOT(w io.Writer) error {
	var out strings.Builder
	caption := append(canvas.Normal.Wrap(d.Title, 4*nodeRoom, mostLines), small(d.Notes, 4*nodeRoom)...)
	fmt.Fprintf(&out, "digraph {\n  graph [label=%s, labelloc=t, fontname=Helvetica, fontsize=12, ranksep=0.25", DOTText(caption))
	if d.Tree {
		out.WriteString(", ordering=out")
	} else {
		out.WriteString(", nodesep=0.5")
	}
	out.WriteString("];\n  node [fontname=Helvetica, fontsize=11, shape=box];\n  edge [fontname=Helvetica, fontsize=10];\n")
	numbers := d.numbers()
	for i, node := range d.Nodes {
		fmt.Fprintf(&out, "  n%d [label=%s%s];\n", i, DOTText(node.label(nodeRoom)), node.dotStyle())
		if d.Tree && node.Shape >= And {
			fmt.Fprintf(&out, "  s%d [%s];\n  n%[1]d -> s%[1]d [dir=none, weight=20];\n", i, node.dotSymbol())
		}
	}
	for _, edge := range d.Edges {
		from, pen := "n", edge.pen()
		attributes := fmt.Sprintf("color=%q", pen.Color)
		if d.Tree && edge.From.Shape >= And {
			from = "s"
		}
		if d.Tree || edge.Undirected {
			attributes += ", dir=none"
		}
		if pen.Dashed {
			attributes += ", style=dashed"
		}
		if len(edge.Lines) > 0 {
			attributes += ", label=" + DOTText(small(edge.Lines, edgeRoom))
		}
		fmt.Fprintf(&out, "  %s%d -> n%d [%s];\n", from, numbers[edge.From], numbers[edge.To], attributes)
	}
	_, err := io.WriteString(w, out.String()+"}\n")
	return err
}

func (n *Node) dotStyle() string {
	pen, style, more := n.Mark.pen(), "filled", ""
	if n.Shape == State || n.Shape == Final {
		style += ",rounded"
	}
	if n.Shape == Final {
		more = ", peripheries=2"
	}
	if pen.Dashed {
		style += ",dashed"
	}
	if pen.Bold {
		style += ",bold"
	}
	return fmt.Sprintf(", style=%q, color=%q, fillcolor=%q%s", style, pen.Color, pen.Fill, more)
}

func (n *Node) dotSymbol() string {
	shapes := map[Shape]string{
		Inhibit: "hexagon", Basic: "circle", External: "house", Undeveloped: "diamond", Condition: "ellipse", Transfer: "triangle",
	}
	shape, sign := shapes[n.Shape], n.Sign
	if shape == "" {
		shape = "trapezium"
	}
	if n.Shape.IsGate() {
		sign = n.Kind()
	}
	attributes := fmt.Sprintf("shape=%s, label=%s, fontsize=9, margin=0, width=0.35, height=0.3", shape, DOTText(canvas.Tiny.Wrap(sign, nodeRoom, 1)))
	if n.Tag != "" {
		attributes += ", xlabel=" + DOTText(canvas.Tiny.Wrap("△ "+n.Tag, nodeRoom, 1))
	}
	return attributes
}

// DOTText quotes lines as one label. Graphviz gives meaning to backslashes and to entities even there.
func DOTText(block canvas.Block) string {
	escaper := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", `\n`)
	return `"` + escaper.Replace(strings.Join(block.Texts(), "\n")) + `"`
}
