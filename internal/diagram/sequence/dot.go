package sequence

import (
	"fmt"
	"io"
	"strings"

	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/diagram/canvas"
)

const pointsPerInch = 72

// WriteDOT writes the diagram for Graphviz. That has no layout for sequences, so every position is given.
func (d *Diagram) WriteDOT(w io.Writer) error {
	s := d.arrange()
	var out strings.Builder
	fmt.Fprintf(&out, "digraph {\n  graph [layout=nop, splines=line, outputorder=edgesfirst, fontname=Helvetica, labelloc=t, label=%s];\n",
		diagram.DOTText(canvas.Heading.Wrap(d.Title, s.bounds.W, mostLines)))
	out.WriteString("  node [fontname=Helvetica, fontsize=11, shape=box, fixedsize=shape, margin=0];\n  edge [arrowsize=0.6];\n")
	count := 0
	node := func(r canvas.Rect, text canvas.Block, attributes string) int {
		count++
		fmt.Fprintf(&out, "  n%d [%s, width=%.3f, height=%.3f, label=%s%s];\n", count,
			canvas.Numbers(`pos="%s,%s"`, r.Center().X, s.bounds.H-r.Center().Y), r.W/pointsPerInch, r.H/pointsPerInch, diagram.DOTText(text), attributes)
		return count
	}
	for _, b := range s.boxes {
		node(b.Rect, b.text, "")
	}
	for _, l := range s.labels {
		node(l.rect(), l.text, ", style=filled, color=white")
	}
	for _, l := range s.lines {
		for i, point := range l.points {
			to := node(canvas.Rect{X: point.X, Y: point.Y}, nil, ", shape=point, style=invis")
			if i == 0 {
				continue
			}
			attributes := "dir=none"
			if l.arrow && i == len(l.points)-1 {
				attributes = "dir=forward"
			} else if l.dashed {
				attributes += ", style=dashed"
			}
			fmt.Fprintf(&out, "  n%d -> n%d [%s];\n", to-1, to, attributes)
		}
	}
	_, err := io.WriteString(w, out.String()+"}\n")
	return err
}
