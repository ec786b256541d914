package sequence

import (
	"fmt"
	"io"
	"strings"

	"github.com/modellint/modellint/internal/diagram"
)

// WriteMermaid writes the diagram in Mermaid's syntax.
func (d *Diagram) WriteMermaid(w io.Writer) error {
	o := &outline{
		lines: []string{"sequenceDiagram"},
		guard: diagram.MermaidText,
		message: func(m Message) string {
			return fmt.Sprintf("p%d->>p%d: %s", m.From+1, m.To+1, diagram.MermaidText(m.Text))
		},
	}
	if d.Title != "" {
		o.lines = append(o.lines, "  title "+diagram.MermaidText(d.Title))
	}
	for i, name := range d.Lifelines {
		o.lines = append(o.lines, fmt.Sprintf("  participant p%d as %s", i+1, diagram.MermaidText(name)))
	}
	o.add(d.Items, "  ")
	_, err := io.WriteString(w, strings.Join(o.lines, "\n")+"\n")
	return err
}
