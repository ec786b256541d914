// Package xmlscan splits XML into tags, for the readers of XMI and of Open-PSA trees.
//
// It stands in for encoding/xml, which is many times slower and does not say where an attribute is.
// It reads no DTD and expands no entity but XML's own. It forgives what tools are known to write:
// a bare "&", a "<" in a value, control characters, and any character in a name.
package xmlscan

import (
	"fmt"
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"
	"unsafe"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
)

// Token is what Next came to.
type Token uint8

// The tokens.
const (
	Done     Token = iota // the end of the file, or a fault
	StartTag              // with no EndTag to follow if it is Empty
	EndTag
)

// Scanner reads one file. Its strings are slices of the file wherever no entity is in the way.
type Scanner struct {
	// The last tag.
	Name       string      // with its prefix
	Offset     int         // of its "<"
	Attributes []Attribute // overwritten by the next start tag
	Empty      bool        // it closes itself
	Before     string      // the text since the tag before it, unless that is all blank

	// Fault is why the scanner stopped early, or nil.
	Fault *rule.Finding

	text    string
	at      int
	open    []openTag
	rooted  bool // the root element has started
	doctype string

	limits          limit.Values
	deepest, widest int

	// The place that Pos was last asked for.
	known   source.Pos
	knownAt int
}

type openTag struct {
	name   string
	offset int
}

// New returns a scanner at the start of a file.
func New(file *format.File, limits limit.Values) *Scanner {
	return &Scanner{
		// A file is never changed once read, and a copy would cost its size again.
		text:   unsafe.String(unsafe.SliceData(file.Data), len(file.Data)),
		limits: limits, deepest: limits.Of(limit.Nesting), widest: limits.Of(limit.XMLAttributes),
		known: source.Pos{File: file.Path, Line: 1, Column: 1},
	}
}

// Root returns what a file's DOCTYPE and its first tag are called, as far as it starts like XML.
func Root(file *format.File) (doctype, tag string) {
	s := New(file, nil)
	s.skipSpace()
	if strings.HasPrefix(s.text[s.at:], "<") {
		s.Next()
	}
	if s.doctype != "" && s.Name == "" { // its reader will say why the declarations are refused
		if match := afterDeclarations().FindStringSubmatch(s.text); match != nil {
			return s.doctype, match[1]
		}
	}
	return s.doctype, s.Name
}

var afterDeclarations = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\]\s*>\s*<([\w:.-]+)`) })

// SplitName parts a name such as "xmi:id".
func SplitName(name string) (prefix, local string) {
	if colon := strings.IndexByte(name, ':'); colon >= 0 {
		return name[:colon], name[colon+1:]
	}
	return "", name
}

// Source returns the whole text.
func (s *Scanner) Source() string { return s.text }

// Pos returns the place of an offset. It is quick while offsets only rise.
func (s *Scanner) Pos(offset int) source.Pos {
	if offset < s.knownAt {
		s.known.Line, s.known.Column, s.knownAt = 1, 1, 0
	}
	s.known, s.knownAt = After(s.known, s.text[s.knownAt:offset]), offset
	return s.known
}

// After returns the place that follows a text which starts at pos.
func After(pos source.Pos, text string) source.Pos {
	line, column := pos.Line, pos.Column
	for i := range len(text) {
		if text[i] == '\n' {
			line, column = line+1, 1
		} else if utf8.RuneStart(text[i]) {
			column++
		}
	}
	pos.Line, pos.Column = line, column
	return pos
}

// Refuse stops the scanner with a fault, unless it has one already.
func (s *Scanner) Refuse(r *rule.Rule, offset int, message string) {
	if s.Fault == nil {
		s.Fault = &rule.Finding{Rule: r, Pos: s.Pos(offset), Message: message}
	}
	s.at = len(s.text)
}

func (s *Scanner) fail(offset int, format string, args ...any) {
	s.Refuse(rule.Syntax, offset, fmt.Sprintf(format, args...))
}

// Next moves to the next tag. Tags that it gives nest properly, below one root.
func (s *Scanner) Next() Token {
	s.Before = s.textBeforeTag()
	s.Offset = s.at
	token := StartTag
	switch rest := s.text[s.at:]; {
	case rest == "":
		s.finish()
		return Done
	case strings.HasPrefix(rest, "</"):
		token = EndTag
		s.endTag()
	case strings.HasPrefix(rest, "<<<<<<<"):
		s.Refuse(rule.MergeConflict, s.at, "the file still holds git's conflict markers; finish the merge")
	default:
		s.startTag()
	}
	if s.Fault != nil {
		return Done
	}
	return token
}

func (s *Scanner) finish() {
	switch {
	case s.Fault != nil:
	case len(s.open) > 0:
		last := s.open[len(s.open)-1]
		s.fail(last.offset, "<%.60s> is never closed; the file may be cut off, so save or export it again", last.name)
	case !s.rooted:
		s.fail(0, "the file holds no XML element")
	}
}

func (s *Scanner) take(token string) bool {
	found := strings.HasPrefix(s.text[s.at:], token)
	if found {
		s.at += len(token)
	}
	return found
}

func (s *Scanner) skipSpace() {
	text, at := s.text, s.at
	for at < len(text) && text[at] <= ' ' {
		at++
	}
	s.at = at
}

// endsName has a bit for each character that cannot be part of a name.
const endsName uint64 = 1<<(' '+1) - 1 | 1<<'=' | 1<<'<' | 1<<'>' | 1<<'/' | 1<<'"' | 1<<'\''

func (s *Scanner) name() string {
	text, start, at := s.text, s.at, s.at
	for at < len(text) && endsName>>text[at]&1 == 0 {
		at++
	}
	s.at = at
	return text[start:at]
}
