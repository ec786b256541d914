package main

import (
	"io"
	"strings"

	"github.com/modellint/modellint/internal/diag/terminal"
	"github.com/modellint/modellint/internal/model/analysis"
)

// writeSections writes an explanation.
func writeSections(w io.Writer, sections []analysis.Section) error {
	var out strings.Builder
	for i, section := range sections {
		if i > 0 {
			out.WriteString("\n")
		}
		if section.Title != "" {
			out.WriteString(terminal.Line(section.Title) + "\n")
		}
		for _, line := range append(wrap(terminal.Line(section.Text)), section.Lines...) {
			out.WriteString("  " + terminal.Line(line) + "\n")
		}
		if len(section.Rows) > 0 {
			if err := terminal.Table(&out, section.Columns, section.Rows); err != nil {
				return err
			}
		}
	}
	_, err := io.WriteString(w, out.String())
	return err
}

const proseWidth = 96

func wrap(prose string) []string {
	var lines []string
	for _, word := range strings.Fields(prose) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+len(word) < proseWidth {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
