package xmlscan

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
)

// Attribute is one attribute of a start tag.
type Attribute struct {
	Name, Value         string
	Offset, ValueOffset int
}

// Get returns the value of an attribute of the last start tag, which is empty if it is absent.
func (s *Scanner) Get(name string) string {
	for i := range s.Attributes {
		if s.Attributes[i].Name == name {
			return s.Attributes[i].Value
		}
	}
	return ""
}

func (s *Scanner) startTag() {
	s.at += len("<")
	s.Name, s.Attributes = s.name(), s.Attributes[:0]
	switch {
	case s.Name == "":
		s.fail(s.Offset, `"<" starts no element; write it as &lt; in text`)
	case len(s.open) == 0 && s.rooted:
		s.fail(s.Offset, "an XML file has one root element, and this is a second; give it a file of its own")
	case len(s.open) >= s.deepest:
		s.Refuse(rule.LimitExceeded, s.Offset, "the XML is nested past "+s.limits.Describe(limit.Nesting))
	}
	s.rooted = true
	for s.attribute() {
	}
	s.Empty = s.take("/")
	if !s.take(">") {
		s.malformed(`the tag <%.60s> does not end with ">"`, s.Name)
	}
	if repeat := s.repeatedAttribute(); repeat != nil {
		s.fail(repeat.Offset, "the attribute %.60q is given twice; remove one", repeat.Name)
	}
	if !s.Empty {
		s.open = append(s.open, openTag{s.Name, s.Offset})
	}
}

// attribute reads the next attribute, and reports whether there was one.
func (s *Scanner) attribute() bool {
	s.skipSpace()
	offset := s.at
	name := s.name()
	if name == "" {
		return false
	}
	if len(s.Attributes) >= s.widest {
		s.Refuse(rule.LimitExceeded, s.Offset, "the element is past "+s.limits.Describe(limit.XMLAttributes))
	}
	s.skipSpace()
	equals := s.take("=")
	s.skipSpace()
	if !equals || !s.take(`"`) && !s.take("'") {
		s.malformed(`the attribute %.60q has no value in straight quotes; write %.60[1]s="…"`, name)
		return false
	}
	start := s.at
	length := strings.IndexByte(s.text[start:], s.text[start-1])
	if length < 0 {
		s.fail(start, "the value of %.60q has no closing quote; the file may be cut off", name)
		return false
	}
	s.at += length + 1
	s.Attributes = append(s.Attributes, Attribute{name, s.unescape(start, start+length), offset, start})
	return true
}

// malformed reports a fault in a start tag, or else its likely cause.
func (s *Scanner) malformed(format, name string) {
	if n := len(s.Attributes); n > 0 && strings.Contains(s.Attributes[n-1].Value, "<") {
		s.fail(s.Attributes[n-1].ValueOffset, "the value of %.60q has no closing quote", s.Attributes[n-1].Name)
	} else if s.at == len(s.text) {
		s.fail(s.Offset, "the file is cut off in the tag <%.60s>; save or export it again", s.Name)
	}
	s.fail(s.at, format, name)
}

func (s *Scanner) repeatedAttribute() *Attribute {
	const mostCompared = 24
	if len(s.Attributes) <= mostCompared {
		for i := 1; i < len(s.Attributes); i++ {
			if slices.ContainsFunc(s.Attributes[:i], func(a Attribute) bool { return a.Name == s.Attributes[i].Name }) {
				return &s.Attributes[i]
			}
		}
		return nil
	}
	seen := make(map[string]bool, len(s.Attributes))
	for i, a := range s.Attributes {
		if seen[a.Name] {
			return &s.Attributes[i]
		}
		seen[a.Name] = true
	}
	return nil
}

func (s *Scanner) endTag() {
	s.at += len("</")
	s.Name = s.name()
	s.skipSpace()
	switch last := len(s.open) - 1; {
	case last < 0:
		s.fail(s.Offset, "</%.60s> closes nothing; remove it", s.Name)
	case s.at == len(s.text):
		s.finish()
	case s.open[last].name != s.Name:
		s.fail(s.Offset, "</%.60s> comes where <%.60s> of line %d must be closed", s.Name, s.open[last].name, s.Pos(s.open[last].offset).Line)
	case !s.take(">"):
		s.fail(s.Offset, `the tag </%.60s> does not end with ">"`, s.Name)
	default:
		s.open = s.open[:last]
	}
}
