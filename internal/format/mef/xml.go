package mef

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/modellint/modellint/internal/limit"
	"github.com/modellint/modellint/internal/model/source"
	"github.com/modellint/modellint/internal/rule"

	"github.com/modellint/modellint/internal/format"
)

// element is one XML element. Its strings are slices of the file.
type element struct {
	name       string // without a namespace prefix
	attributes []attribute
	children   []*element
	text       string
	pos        source.Pos
}

type attribute struct {
	name, value string
	column      int // of the value, or 0 if it is not on the element's line
}

// scanner reads the part of XML that data files use. It is several times quicker than encoding/xml,
// which would take longer over a typical tree than solving it does. It expands no entity but the
// predefined ones.
type scanner struct {
	text   string
	at     int
	limits limit.Values
	left   *int // how many more elements the model may have
	fault  *rule.Finding

	// The place that position was last asked for.
	known   source.Pos
	knownAt int

	// Elements and their lists are cut from blocks, to spare the allocator.
	elements   []element
	attributes []attribute
	lists      []*element
	siblings   []*element // of all open elements
}

// parseXML returns the root element, or the first fault.
func parseXML(path, text string, limits limit.Values, left *int) (*element, *rule.Finding) {
	s := &scanner{text: text, limits: limits, left: left, known: source.Pos{File: path, Line: 1, Column: 1}}
	var document element
	s.content(&document, "", limits.Of(limit.Nesting))
	switch {
	case s.fault != nil:
		return nil, s.fault
	case len(document.children) == 0:
		s.fail(0, "the file holds no XML element")
	case len(document.children) > 1:
		s.report(rule.Syntax, document.children[1].pos, "an XML file has one root element, and this is a second")
	case strings.TrimSpace(document.text) != "":
		s.fail(len(text), "there is text outside the root element")
	default:
		return document.children[0], nil
	}
	return nil, s.fault
}

func (s *scanner) report(r *rule.Rule, pos source.Pos, message string) {
	if s.fault == nil {
		s.fault = &rule.Finding{Rule: r, Pos: pos, Message: message}
	}
	s.at = len(s.text)
}

func (s *scanner) fail(at int, format string, args ...any) {
	if s.fault == nil {
		s.report(rule.Syntax, s.position(at), fmt.Sprintf(format, args...))
	}
}

// position takes time in proportion to the distance from the last place asked for.
func (s *scanner) position(at int) source.Pos {
	if at < s.knownAt {
		s.known.Line, s.known.Column, s.knownAt = 1, 1, 0
	}
	for _, c := range []byte(s.text[s.knownAt:at]) {
		if c == '\n' {
			s.known.Line, s.known.Column = s.known.Line+1, 1
		} else if utf8.RuneStart(c) {
			s.known.Column++
		}
	}
	s.knownAt = at
	return s.known
}

// content reads up to and including the end tag, or to the end of the file if tag is empty.
func (s *scanner) content(e *element, tag string, depth int) {
	first := len(s.siblings)
	var text strings.Builder
	for s.fault == nil {
		length := strings.IndexByte(s.text[s.at:], '<')
		if length < 0 {
			length = len(s.text) - s.at
		}
		if run := s.text[s.at : s.at+length]; text.Len() > 0 || !isBlank(run) {
			text.WriteString(s.unescape(run, s.at))
		}
		if s.at = min(s.at+length, len(s.text)); s.at == len(s.text) {
			if tag != "" {
				s.report(rule.Syntax, e.pos, fmt.Sprintf("<%s> is never closed; the file may be cut short", tag))
			}
			break
		}
		if rest := s.text[s.at:]; strings.HasPrefix(rest, "</") {
			s.endTag(e, tag)
			break
		} else if !s.markup(rest, &text) {
			child := s.element(depth - 1)
			s.siblings = append(s.siblings, child)
		}
	}
	e.text, e.children = text.String(), cut(&s.lists, len(s.siblings)-first)
	copy(e.children, s.siblings[first:])
	s.siblings = s.siblings[:first]
}

// markup passes over a comment, an instruction, a CDATA section or a declaration, if one is next.
func (s *scanner) markup(rest string, text *strings.Builder) bool {
	switch {
	case strings.HasPrefix(rest, "<?"):
		s.between("<?", "?>")
	case !strings.HasPrefix(rest, "<!"):
		return false
	case strings.HasPrefix(rest, "<!--"):
		s.between("<!--", "-->")
	case strings.HasPrefix(rest, "<![CDATA["):
		text.WriteString(s.between("<![CDATA[", "]]>"))
	default:
		s.doctype()
	}
	return true
}

func (s *scanner) between(start, end string) string {
	inside, _, closed := strings.Cut(s.text[s.at+len(start):], end)
	if closed {
		s.at += len(start) + len(inside) + len(end)
	} else {
		s.fail(s.at, "%s is never closed by %s", start, end)
	}
	return inside
}

// doctype passes over <!DOCTYPE …>. Declarations in it could change what the file says.
func (s *scanner) doctype() {
	start := s.at
	inside := s.between("<!", ">")
	if _, subset, _ := strings.Cut(inside, "["); strings.Contains(subset, "<") {
		s.fail(start, `declarations in a DOCTYPE are not read; write entities out, and use <include file="…"/> for other files`)
	} else if !strings.HasPrefix(inside, "DOCTYPE") {
		s.fail(start, `"<!" starts neither a comment nor a DOCTYPE`)
	}
}

func (s *scanner) element(depth int) *element {
	e := &cut(&s.elements, 1)[0]
	s.at++
	e.pos = s.position(s.at)
	tag := s.name()
	e.name, e.pos.Width = tag[strings.IndexByte(tag, ':')+1:], utf8.RuneCountInString(tag)
	switch *s.left--; {
	case tag == "":
		s.fail(s.at, `"<" starts no element; write it as &lt; in text`)
	case depth < 0:
		s.report(rule.LimitExceeded, e.pos, "the elements are past "+s.limits.Describe(limit.Nesting))
	case *s.left < 0:
		s.report(rule.LimitExceeded, e.pos, "the elements are past "+s.limits.Describe(limit.Nodes))
	}
	s.attributeList(e)
	switch {
	case s.take("/>"):
	case s.take(">"):
		s.content(e, tag, depth)
	default:
		s.fail(s.at, `the tag <%s> does not end with ">"`, tag)
	}
	return e
}

// mostAttributes keeps the search for a repeated one short. No element of the format has over five.
const mostAttributes = 64

func (s *scanner) attributeList(e *element) {
	var room [4]attribute
	list := room[:0]
	for s.skipSpace(); s.fault == nil; s.skipSpace() {
		start := s.at
		name := s.name()
		if name == "" {
			break
		}
		for _, other := range list {
			if other.name == name {
				s.fail(start, "the attribute %q is given twice", name)
			}
		}
		if list = append(list, s.attribute(e, name)); len(list) > mostAttributes {
			s.fail(start, "<%s> has more attributes than any element of the format", e.name)
		}
	}
	e.attributes = cut(&s.attributes, len(list))
	copy(e.attributes, list)
}

func (s *scanner) attribute(e *element, name string) attribute {
	s.skipSpace()
	equals := s.take("=")
	s.skipSpace()
	if !equals || !s.take(`"`) && !s.take("'") {
		s.fail(s.at, `the attribute %q has no value in straight quotes; write %s="…"`, name, name)
		return attribute{}
	}
	start := s.at
	length := strings.IndexByte(s.text[start:], s.text[start-1])
	if length < 0 || strings.IndexByte(s.text[start:start+length], '<') >= 0 {
		s.fail(start, "the value of %q has no closing quote", name)
		return attribute{}
	}
	s.at += length + 1
	a := attribute{name: name}
	if pos := s.position(start); pos.Line == e.pos.Line {
		a.column = pos.Column
	}
	a.value = strings.TrimSpace(s.unescape(s.text[start:start+length], start))
	return a
}

func (s *scanner) endTag(e *element, tag string) {
	start := s.at
	s.at += len("</")
	name := s.name()
	s.skipSpace()
	switch {
	case tag == "":
		s.fail(start, "</%s> closes nothing", name)
	case name != tag:
		s.fail(start, "</%s> comes where <%s> of line %d must be closed", name, tag, e.pos.Line)
	case !s.take(">"):
		s.fail(start, `the tag </%s> does not end with ">"`, name)
	}
}

func (s *scanner) name() string {
	start := s.at
	for ; s.at < len(s.text); s.at++ {
		c := s.text[s.at]
		if letter := c|0x20 >= 'a' && c|0x20 <= 'z'; !letter && c < utf8.RuneSelf && c != '-' && c != '_' && c != '.' && (c < '0' || c > ':') {
			break
		}
	}
	return s.text[start:s.at]
}

func (s *scanner) take(token string) bool {
	found := strings.HasPrefix(s.text[s.at:], token)
	if found {
		s.at += len(token)
	}
	return found
}

func (s *scanner) skipSpace() {
	for s.at < len(s.text) && s.text[s.at] <= ' ' {
		s.at++
	}
}

func isBlank(text string) bool {
	for i := range len(text) {
		if text[i] > ' ' {
			return false
		}
	}
	return true
}

// unescape replaces the references in a text that starts at an offset.
func (s *scanner) unescape(text string, offset int) string {
	if strings.IndexByte(text, '&') < 0 {
		return text
	}
	var plain strings.Builder
	for rest := text; ; {
		before, after, found := strings.Cut(rest, "&")
		if plain.WriteString(before); !found {
			return plain.String()
		}
		name, after, closed := strings.Cut(after, ";")
		character, known := format.Entity(name)
		if !closed || !known {
			s.fail(offset+len(text)-len(rest)+len(before), `"&" starts no known entity; write it as &amp;`)
			return ""
		}
		plain.WriteRune(character)
		rest = after
	}
}

// cut takes n items from a block, starting a new block if need be.
func cut[T any](block *[]T, n int) []T {
	if len(*block) < n {
		*block = make([]T, max(n, 128))
	}
	taken := (*block)[:n:n]
	*block = (*block)[n:]
	return taken
}
