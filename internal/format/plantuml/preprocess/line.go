// Package preprocess splits a PlantUML file into diagrams, and gives each as the lines that are left
// once comments are removed, local files included, and definitions and variables replaced.
package preprocess

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
)

// Line is one line that is not blank, without the space around it.
type Line struct {
	Text string
	Pos  source.Pos

	// Unknown names a variable or a function on the line whose value could not be worked out.
	Unknown string

	rewritten bool // Text is no longer what stands at Pos
}

// At returns the position of a piece of the line's text, or of the whole line where that is not known.
func (l Line) At(piece string) source.Pos {
	const searched = 4096 // or a line of many pieces would cost the square of its length
	at := strings.Index(l.Text[:min(len(l.Text), searched)], piece)
	if l.rewritten || at < 0 || piece == "" {
		return l.Pos
	}
	pos := l.Pos
	pos.Column += utf8.RuneCountInString(l.Text[:at])
	pos.Width = utf8.RuneCountInString(piece)
	return pos
}

// With returns the line with another text.
func (l Line) With(text string) Line {
	l.rewritten = l.rewritten || text != l.Text
	l.Text = text
	return l
}

// split returns the lines of a file without its comments.
func (r *reader) split(file *format.File) []Line {
	if !r.Budget(limit.TextBytes).Spend(len(file.Data), file.Start()) {
		return nil
	}
	most := r.Limits.Of(limit.TextLines)
	var (
		lines     = make([]Line, 0, min(1+bytes.Count(file.Data, []byte("\n")), len(file.Data)/8, most))
		comment   source.Pos // where an open block comment began
		continued []string   // the lines so far of one that backslashes continue
		number    int
	)
	for raw := range strings.SplitSeq(string(file.Data), "\n") {
		number++
		text := strings.TrimLeftFunc(raw, unicode.IsSpace)
		pos := source.Pos{File: file.Path, Line: number, Column: 1 + utf8.RuneCountInString(raw[:len(raw)-len(text)])}
		text = strings.TrimSpace(text)
		pos.Width = utf8.RuneCountInString(text)
		line := Line{Text: text, Pos: pos}
		line = line.With(uncomment(text, pos, &comment))
		if line.Text == "" {
			continue
		}
		if len(lines) == most {
			r.Refuse(limit.TextLines, pos)
			return nil
		}
		if len(continued) == 0 {
			lines = append(lines, line)
		}
		head, goesOn := strings.CutSuffix(line.Text, `\`)
		if goesOn && !strings.HasSuffix(head, `\`) {
			continued = append(continued, head)
		} else if len(continued) > 0 {
			last := &lines[len(lines)-1]
			*last, continued = last.With(strings.Join(append(continued, line.Text), "")), nil
		}
	}
	if comment.Line != 0 {
		r.Findings.Add(rule.Syntax, comment, "this comment is never closed; end it with '/")
	}
	return lines
}

// uncomment removes the comments of one line. As in PlantUML, only a block comment that begins a
// line may run over several.
func uncomment(text string, pos source.Pos, open *source.Pos) string {
	for open.Line != 0 || strings.HasPrefix(text, "/'") {
		if open.Line == 0 {
			*open, text = pos, text[1:]
		}
		_, rest, closed := strings.Cut(text, "'/")
		if !closed {
			return ""
		}
		*open, text = source.Pos{}, strings.TrimSpace(rest)
	}
	if strings.HasPrefix(text, "'") {
		return ""
	}
	if !strings.Contains(text, "/'") {
		return text
	}
	var kept strings.Builder
	for {
		before, inner, _ := strings.Cut(text, "/'")
		_, after, closed := strings.Cut(inner, "'/")
		if !closed {
			return strings.TrimSpace(kept.String() + text)
		}
		kept.WriteString(before)
		text = after
	}
}

// block is what stands between a @start line and its @end line.
type block struct {
	kind    string // "uml", "mindmap" and so on
	heading string // the rest of the @start line
	pos     source.Pos
	lines   []Line
}

// blocks returns the blocks of a file. One that has no @start line is a single block.
func (r *reader) blocks(file *format.File) []block {
	lines := r.split(file)
	var found []block
	open := -1
	unclosed := func() {
		r.Findings.Add(rule.Syntax, lines[open].Pos, "this diagram is never closed; end it with @end%s", found[len(found)-1].kind)
	}
	for i, line := range lines {
		if rest, ok := strings.CutPrefix(line.Text, "@start"); ok {
			if open >= 0 {
				unclosed()
			}
			kind, heading := cutWord(rest)
			found, open = append(found, block{kind: kind, heading: heading, pos: line.Pos}), i
		} else if strings.HasPrefix(line.Text, "@end") {
			if open < 0 {
				r.Findings.Add(rule.Syntax, line.Pos, "this line ends no diagram; begin one with @startuml")
			}
			open = -1
		} else if open >= 0 {
			found[len(found)-1].lines = lines[open+1 : i+1]
		}
	}
	if open >= 0 {
		unclosed()
	}
	if len(found) == 0 {
		return []block{{kind: "uml", pos: file.Start(), lines: lines}}
	}
	return found
}

// wordLength measures the name that begins a text, with the $ or % that may lead it.
func wordLength(text string) int {
	rest := text
	if strings.HasPrefix(text, "$") || strings.HasPrefix(text, "%") {
		rest = text[1:]
	}
	if after := strings.TrimLeftFunc(rest, format.IsNamePart); len(after) < len(rest) {
		return len(text) - len(after)
	}
	return 0
}

func cutWord(text string) (word, rest string) {
	size := wordLength(text)
	return text[:size], strings.TrimSpace(text[size:])
}
