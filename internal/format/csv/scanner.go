package csv

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/modellint/modellint/internal/diag/source"
)

// scanner splits text into rows of cells, after RFC 4180. encoding/csv cannot be used: it either
// refuses the inch mark in `5" pipe`, or lets a quote that is never closed swallow the rows below.
type scanner struct {
	rest      string
	separator byte
	at        source.Pos
	cells     []cell
	widest    int // the most cells that a row may have
}

// cell is the text between two separators, without its quotes and outer spaces.
type cell struct {
	text string
	pos  source.Pos // of the text, or of its first line
}

type syntaxError struct {
	pos     source.Pos
	message string
	tooWide bool
}

func (s *scanner) done() bool { return s.rest == "" }

// row returns at least one cell, valid until the next call. After an error it goes on at the next line.
func (s *scanner) row() ([]cell, *syntaxError) {
	s.cells = s.cells[:0]
	for {
		c, err := s.cell()
		if len(s.cells) == s.widest {
			err = &syntaxError{pos: s.cells[0].pos, tooWide: true}
		}
		if err != nil {
			s.skipLine()
			return nil, err
		}
		s.cells = append(s.cells, c)
		if s.done() || s.take(1) == "\n" {
			return s.cells, nil
		}
	}
}

func (s *scanner) cell() (cell, *syntaxError) {
	s.skipSpaces()
	if !strings.HasPrefix(s.rest, `"`) {
		pos, end := s.at, 0
		for end < len(s.rest) && s.rest[end] != s.separator && s.rest[end] != '\n' {
			end++
		}
		return newCell(s.take(end), pos), nil
	}
	opening := s.at
	opening.Width = 1
	text, length, closed := unquote(s.rest)
	if !closed {
		return cell{}, &syntaxError{pos: opening, message: "this double quote is never closed; close it, and double any quote inside the cell"}
	}
	s.take(length)
	s.skipSpaces()
	if !s.done() && s.rest[0] != s.separator && s.rest[0] != '\n' {
		return cell{}, &syntaxError{pos: opening, message: "the cell that this double quote opens goes on after its closing quote; " +
			"put the whole cell in quotes, and double any quote inside it"}
	}
	opening.Column++
	return newCell(text, opening), nil
}

// unquote reads the quoted text at the start of written, in which a doubled quote stands for one.
func unquote(written string) (text string, length int, closed bool) {
	for end := 1; ; end++ {
		next := strings.IndexByte(written[end:], '"')
		if next < 0 {
			return "", 0, false
		}
		end += next + 1
		if !strings.HasPrefix(written[end:], `"`) {
			return strings.ReplaceAll(written[1:end-1], `""`, `"`), end, true
		}
	}
}

func newCell(text string, pos source.Pos) cell {
	trimmed := strings.TrimLeftFunc(text, isBlank)
	pos = after(pos, text[:len(text)-len(trimmed)])
	trimmed = strings.TrimRightFunc(trimmed, isBlank)
	firstLine, _, _ := strings.Cut(trimmed, "\n")
	pos.Width = utf8.RuneCountInString(firstLine)
	return cell{text: trimmed, pos: pos}
}

// isBlank also knows the invisible characters that come with pasted text, and DOS's end-of-file mark.
func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' || r == '\x1a' }

func (s *scanner) skipSpaces() {
	spaces := 0
	for spaces < len(s.rest) && s.rest[spaces] == ' ' {
		spaces++
	}
	s.take(spaces)
}

func (s *scanner) skipEmptyLines() { s.take(len(s.rest) - len(strings.TrimLeft(s.rest, "\n"))) }

func (s *scanner) skipLine() {
	_, below, _ := strings.Cut(s.rest, "\n")
	s.take(len(s.rest) - len(below))
}

func (s *scanner) take(length int) string {
	taken := s.rest[:length]
	s.rest, s.at = s.rest[length:], after(s.at, taken)
	return taken
}

// after returns the position that follows a text.
func after(pos source.Pos, text string) source.Pos {
	if last := strings.LastIndexByte(text, '\n'); last >= 0 {
		pos.Line, pos.Column, text = pos.Line+strings.Count(text, "\n"), 1, text[last+1:]
	}
	pos.Column += utf8.RuneCountInString(text)
	return pos
}
