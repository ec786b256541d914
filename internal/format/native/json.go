package native

import (
	"bytes"
	"encoding/json"
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/model/document"
)

// jsonScanner walks text that encoding/json has accepted. That package gives no positions,
// and would drop the first of two equal keys unseen.
type jsonScanner struct {
	*builder
	rest []byte
	pos  source.Pos
}

func (b *builder) parseJSON() *document.Node {
	s := &jsonScanner{builder: b, rest: b.file.Data, pos: source.Pos{File: b.file.Path, Line: 1, Column: 1}}
	var syntax *json.SyntaxError
	if errors.As(json.Unmarshal(s.rest, new(json.RawMessage)), &syntax) {
		s.advance(max(0, int(syntax.Offset)-1))
		if strings.Contains(syntax.Error(), "max depth") {
			b.refuse(s.pos, limit.Nesting)
		} else {
			b.Findings.Add(rule.Syntax, s.pos, "not valid JSON: %v; %s", syntax, s.remedy())
		}
		return nil
	}
	if root := s.value(0); !b.stopped {
		return root
	}
	return nil
}

// remedy says what usually lies behind an error at the scanner's place.
func (s *jsonScanner) remedy() string {
	before := bytes.TrimSpace(s.file.Data[:len(s.file.Data)-len(s.rest)])
	switch {
	case bytes.HasPrefix(s.rest, []byte("/")), bytes.HasPrefix(s.rest, []byte("#")):
		return "JSON has no comments, so remove this one, or write the file as YAML"
	case bytes.HasSuffix(before, []byte(",")) && bytes.IndexAny(s.rest, "]}") == 0:
		return "remove the comma before this bracket"
	}
	return "check the commas, brackets and quotes here, and write numbers with a decimal point"
}

func (s *jsonScanner) value(depth int) *document.Node {
	first := s.peek()
	node := &document.Node{Pos: s.pos}
	if !s.admit(s.pos, depth) {
		return node
	}
	switch first {
	case '{':
		node.Kind = document.Map
		for s.advance(1); s.more(); {
			s.room.values++ // a key is no value
			key := s.value(depth + 1)
			s.put(node, document.Entry{Key: key.Text, Pos: key.Pos, Value: s.value(depth + 1)})
		}
	case '[':
		node.Kind = document.List
		for s.advance(1); s.more(); {
			node.Items = append(node.Items, s.value(depth+1))
		}
	case '"':
		s.quoted(node)
	default:
		s.literal(node)
	}
	return node
}

// more reports whether a container goes on, and consumes its closing bracket if not.
func (s *jsonScanner) more() bool {
	if next := s.peek(); next == '}' || next == ']' {
		s.advance(1)
		return false
	}
	return !s.stopped
}

func (s *jsonScanner) quoted(node *document.Node) {
	end, escaped := 1, false
	for ; s.rest[end] != '"'; end++ {
		if s.rest[end] == '\\' {
			end, escaped = end+1, true
		}
	}
	node.Kind, node.Text = document.String, string(s.rest[1:end])
	node.Pos.Column++
	node.Pos.Width = utf8.RuneCountInString(node.Text)
	if escaped && json.Unmarshal(s.rest[:end+1], &node.Text) == nil {
		node.Text = format.Normal(node.Text)
	}
	s.advance(end + 1)
}

func (s *jsonScanner) literal(node *document.Node) {
	end := bytes.IndexAny(s.rest, ",]} \t\r\n")
	if end < 0 {
		end = len(s.rest)
	}
	node.Pos.Width = end
	switch text := string(s.rest[:end]); text {
	case "null":
	case "true", "false":
		node.Kind, node.Text = document.Bool, text
	default:
		node.Kind, node.Text = document.Number, text
	}
	s.advance(end)
}

// peek skips space and separators, and returns the byte that follows.
func (s *jsonScanner) peek() byte {
	skip := 0
	for skip < len(s.rest) && strings.IndexByte(" \t\r\n,:", s.rest[skip]) >= 0 {
		skip++
	}
	s.advance(skip)
	if len(s.rest) == 0 {
		return 0
	}
	return s.rest[0]
}

func (s *jsonScanner) advance(count int) {
	for _, b := range s.rest[:count] {
		if b == '\n' {
			s.pos.Line, s.pos.Column = s.pos.Line+1, 1
		} else if utf8.RuneStart(b) {
			s.pos.Column++
		}
	}
	s.rest = s.rest[count:]
}
