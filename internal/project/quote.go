package project

import (
	"bytes"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
)

// longestQuote is the longest line, in bytes, that helps to show beside a finding.
const longestQuote = 400

// Quoter returns a function that gives the line at a position, or nothing. It keeps one file
// at a time, so ask in the order of positions.
func (p *Project) Quoter() func(source.Pos) string {
	var path string
	var lines [][]byte
	return func(pos source.Pos) string {
		if pos.Column == 0 {
			return ""
		}
		if pos.File != path {
			path, lines = pos.File, nil
			if file, err := format.ReadFile(p.FS, path, p.Limits); err == nil && !file.Binary {
				lines = bytes.Split(file.Data, []byte("\n"))
			}
		}
		if pos.Line < 1 || pos.Line > len(lines) || len(lines[pos.Line-1]) > longestQuote {
			return ""
		}
		return string(lines[pos.Line-1])
	}
}
