package native

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/model/document"
)

// interruptible fails once its session is cancelled, which is the only way to stop the library.
type interruptible struct {
	text    io.Reader
	session *format.Session
}

func (r interruptible) Read(into []byte) (int, error) {
	if r.session.Cancelled() {
		return 0, r.session.Context.Err()
	}
	return r.text.Read(into)
}

func (b *builder) parseYAML() *document.Node {
	decoder := yaml.NewDecoder(interruptible{bytes.NewReader(b.file.Data), b.Session})
	var root *yaml.Node
	for {
		var next yaml.Node
		err := decoder.Decode(&next)
		if errors.Is(err, io.EOF) {
			break
		}
		if b.Cancelled() {
			return nil
		}
		if err != nil {
			b.reportYAMLError(err)
			return nil
		}
		switch content := next.Content[0]; {
		case content.Tag == "!!null":
		case root == nil:
			root = content
		default:
			b.Findings.Add(rule.Syntax, b.yamlPos(&next), "a second YAML document starts here; put it in a file of its own")
			return nil
		}
	}
	if root == nil {
		return document.NewNull(b.file.Start())
	}
	b.marks = exclamationMarks(b.file.Data)
	if node := b.fromYAML(root, 0); !b.stopped {
		return node
	}
	return nil
}

func (b *builder) fromYAML(raw *yaml.Node, depth int) *document.Node {
	node := &document.Node{Pos: b.yamlPos(raw)}
	if !b.admit(node.Pos, depth) {
		return node
	}
	if tag := b.strayTag(raw); tag != "" {
		b.Findings.Add(rule.Syntax, node.Pos, "YAML takes %q for a tag; put a value that starts with ! in quotes", tag)
		node.Broken = true
		return node
	}
	if len(raw.Content) > 2*b.Limits.Of(limit.Elements) && len(raw.Content) > b.Limits.Of(limit.Nodes)/2 { // not worth building
		b.refuse(node.Pos, limit.Elements)
		return node
	}
	switch raw.Kind {
	case yaml.AliasNode:
		b.aliases++
		node = b.fromYAML(raw.Alias, depth+1)
		b.aliases--
	case yaml.SequenceNode:
		node.Kind, node.Items = document.List, slices.Grow(node.Items, len(raw.Content))
		for _, item := range raw.Content {
			if b.stopped {
				break
			}
			node.Items = append(node.Items, b.fromYAML(item, depth+1))
		}
	case yaml.MappingNode:
		node.Kind, node.Entries = document.Map, slices.Grow(node.Entries, len(raw.Content)/2)
		b.fillMap(node, raw, depth+1)
	default:
		node.Kind = scalarKind(raw)
		if node.Kind != document.Null {
			node.Text = b.textOf(raw, b.aliases > 0)
		}
	}
	return node
}

func (b *builder) textOf(raw *yaml.Node, repeated bool) string {
	if repeated {
		b.room.bytes -= len(raw.Value)
		if b.room.bytes < 0 {
			b.refuse(b.yamlPos(raw), limit.DocumentBytes)
		}
	}
	return format.Normal(raw.Value) // an escape may have decomposed it
}

var standardTags = []string{"!!str", "!!int", "!!float", "!!bool", "!!null", "!!map", "!!seq"}

// strayTag returns the start of a value that YAML has taken for a tag, if any. The library drops
// a lone "!" without trace, which would turn `! Pump.failed` into its opposite.
func (b *builder) strayTag(raw *yaml.Node) string {
	if raw.Style&yaml.TaggedStyle != 0 && !slices.Contains(standardTags, raw.Tag) {
		return raw.Tag
	}
	isMarked := func(column int) bool {
		_, found := slices.BinarySearchFunc(b.marks, [2]int32{int32(raw.Line), int32(column)}, func(a, b [2]int32) int { return slices.Compare(a[:], b[:]) })
		return found
	}
	if raw.Style&yaml.TaggedStyle == 0 && raw.Kind == yaml.ScalarNode &&
		(isMarked(raw.Column) || raw.Anchor != "" && isMarked(raw.Column+len("&"+raw.Anchor+" "))) {
		return "!"
	}
	return ""
}

// exclamationMarks gives the line and column of the first of each run, counted as the library does.
func exclamationMarks(text []byte) (marks [][2]int32) {
	var line, column int32 = 1, 1
	for i, c := range string(text[:bytes.LastIndexByte(text, '!')+1]) {
		switch c {
		case '!':
			if i == 0 || text[i-1] != '!' {
				marks = append(marks, [2]int32{line, column})
			}
		case '\n', '\r', '\u0085', '\u2028', '\u2029':
			column = 0
			if c != '\r' || text[i+1] != '\n' {
				line++
			}
		}
		column++
	}
	return marks
}

func (b *builder) fillMap(node *document.Node, raw *yaml.Node, depth int) {
	var merged []*document.Node
	for i := 0; i+1 < len(raw.Content) && !b.stopped; i += 2 {
		key, value := raw.Content[i], b.fromYAML(raw.Content[i+1], depth)
		isAlias := key.Kind == yaml.AliasNode
		if isAlias {
			key = key.Alias
		}
		for ; i+3 < len(raw.Content) && continuesNumber(raw.Content[i+1], raw.Content[i+2], raw.Content[i+3], value); i += 2 {
			value.Kind, value.Text = document.String, value.Text+","+raw.Content[i+2].Value
			value.Pos.Width = utf8.RuneCountInString(value.Text)
		}
		switch {
		case key.Kind != yaml.ScalarNode:
			b.Findings.Add(rule.Syntax, b.yamlPos(key), "a key must be a name; put one that has brackets in quotes")
		case key.Tag == "!!merge" && value.Is(document.List):
			merged = append(merged, value.Items...)
		case key.Tag == "!!merge":
			merged = append(merged, value)
		default:
			if value.Is(document.Null) {
				value.Pos = b.yamlPos(key)
			}
			b.put(node, document.Entry{Key: b.textOf(key, isAlias || b.aliases > 0), Pos: b.yamlPos(key), Value: value})
		}
	}
	for _, other := range merged {
		if !other.Is(document.Map) && !b.stopped {
			b.Findings.Add(rule.Syntax, other.Pos, "the merge key << takes a map, or a list of maps")
		}
		for _, entry := range other.Entries {
			if node.Get(entry.Key) == nil {
				node.Put(entry)
			}
		}
	}
}

// continuesNumber knows the 5 of {rate: 1,5}, which YAML takes for the next key. Joined to its number
// again, it is refused for its comma.
func continuesNumber(before, key, blank *yaml.Node, number *document.Node) bool {
	const longest = 100
	isDigit := func(text string, at int) bool { return text != "" && text[at] >= '0' && text[at] <= '9' }
	return before.Style|key.Style == 0 && key.Kind == yaml.ScalarNode && blank.Tag == "!!null" && blank.Value == "" &&
		isDigit(number.Text, len(number.Text)-1) && isDigit(key.Value, 0) && len(number.Text) < longest &&
		key.Line == number.Pos.Line && key.Column == number.Pos.Column+number.Pos.Width+1
}

// scalarKind takes only decimal notation for a number, so that 0x10, 1_000 and .inf stay as written.
// Null and NULL stay too, since a step or a state of that name would otherwise be a blank where it is used.
func scalarKind(raw *yaml.Node) document.Kind {
	switch raw.Tag {
	case "!!null":
		if !strings.HasPrefix(raw.Value, "N") {
			return document.Null
		}
	case "!!bool":
		return document.Bool
	case "!!int", "!!float":
		if _, err := strconv.ParseFloat(raw.Value, 64); err == nil && strings.Trim(raw.Value, "0123456789+-.eE") == "" {
			return document.Number
		}
	}
	return document.String
}

func (b *builder) yamlPos(raw *yaml.Node) source.Pos {
	pos := source.Pos{File: b.file.Path, Line: raw.Line, Column: raw.Column}
	if raw.Kind == yaml.ScalarNode && raw.Style&(yaml.LiteralStyle|yaml.FoldedStyle) == 0 {
		pos.Width = utf8.RuneCountInString(raw.Value)
		if raw.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0 {
			pos.Column++
		}
	}
	return pos
}
