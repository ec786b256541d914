package csv

import (
	"bufio"
	"io"
	"strings"

	"github.com/modellint/modellint/internal/model"
)

// Write writes cases as a sheet that Cases reads back, under a title if there is one.
// The byte-order mark is what makes Excel take the text as UTF-8. There is no `sep=` line,
// because Excel would then ignore the mark.
func Write(w io.Writer, title string, cases []*model.Case) error {
	header := []string{"faults", "state", "effect", "symptom"}
	columnOf := map[string]int{}
	for _, c := range cases {
		for _, note := range c.Notes {
			if columnOf[note.Column] == 0 {
				columnOf[note.Column], header = len(header), append(header, noteTitle(note.Column))
			}
		}
	}
	out := bufio.NewWriter(w)
	out.WriteString("\ufeff")
	if title != "" {
		writeRow(out, []string{title})
	}
	writeRow(out, header)
	row := make([]string, len(header))
	for _, c := range cases {
		faults := make([]string, len(c.Faults))
		for i, fault := range c.Faults {
			faults[i] = fault.Value
		}
		clear(row)
		row[0], row[1], row[2], row[3] = joinFaults(faults), c.State.Value, c.Effect, c.Symptom.Value
		for _, note := range c.Notes {
			row[columnOf[note.Column]] = note.Text
		}
		writeRow(out, row)
	}
	return out.Flush()
}

// noteTitle keeps a note's column from being read back as one of the case's own.
func noteTitle(name string) string {
	if keyOf(name) != notes {
		return name + " note"
	}
	return name
}

func writeRow(out *bufio.Writer, cells []string) {
	for i, text := range cells {
		if i > 0 {
			out.WriteByte(',')
		}
		text = strings.ReplaceAll(strings.TrimFunc(text, isBlank), "\r\n", "\n")
		text = strings.ReplaceAll(text, "\r", "\n")
		text = guard(text)
		if strings.ContainsAny(text, separators+"\"\n") {
			text = quote(text)
		}
		out.WriteString(text)
	}
	out.WriteString("\r\n")
}
