package sequence

import (
	"fmt"
	"io"
	"strings"
	"unicode"
)

// WriteMermaid writes the diagram in Mermaid's syntax.
func (d *Diagram) WriteMermaid(w io.Writer) error {
	o := &outline{
		lines:   []string{"sequenceDiagram"},
		guard:   mermaidText,
		message: func(m Message) string { return fmt.Sprintf("p%d->>p%d: %s", m.From+1, m.To+1, mermaidText(m.Text)) },
	}
	if d.Title != "" {
		o.lines = append(o.lines, "  title "+mermaidText(d.Title))
	}
	for i, name := range d.Lifelines {
		o.lines = append(o.lines, fmt.Sprintf("  participant p%d as %s", i+1, mermaidText(name)))
	}
	o.add(d.Items, "  ")
	_, err := io.WriteString(w, strings.Join(o.lines, "\n")+"\n")
	return err
}

// mermaidText writes as an entity code every character that is not known to be harmless, since
// Mermaid has no quoting in sequence diagrams and gives meaning to much punctuation.
func mermaidText(text string) string {
	var out strings.Builder
	for _, r := range strings.Join(strings.Fields(text), " ") {
		switch {
		case unicode.IsLetter(r), unicode.IsDigit(r), unicode.IsMark(r), strings.ContainsRune(" .,()-_=", r):
			out.WriteRune(r)
		case unicode.IsGraphic(r):
			fmt.Fprintf(&out, "#%d;", r)
		default:
			fmt.Fprintf(&out, "#%d;", unicode.ReplacementChar)
		}
	}
	if out.Len() == 0 {
		return "#160;"
	}
	return out.String()
}
