package native

import (
	"bytes"
	"encoding/json"
	"io"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/modellint/modellint/internal/model/document"
)

// flowWidth is the most characters of content that YAML puts on one line in braces.
const flowWidth = 90

// WriteYAML writes a document as a person would: short maps and lists of plain values on one line.
func WriteYAML(w io.Writer, root *document.Node) error {
	encoder := yaml.NewEncoder(w)
	encoder.SetIndent(2)
	if err := encoder.Encode(toYAML(root, 0)); err != nil {
		return err
	}
	return encoder.Close()
}

func toYAML(node *document.Node, depth int) *yaml.Node {
	out := &yaml.Node{Kind: yaml.ScalarNode, Value: node.Text}
	switch node.Kind {
	case document.String:
		return yamlString(node.Text)
	case document.Null:
		out.Tag = "!!null"
		return out
	case document.List:
		out.Kind = yaml.SequenceNode
		for _, item := range node.Items {
			out.Content = append(out.Content, toYAML(item, depth+1))
		}
	case document.Map:
		out.Kind = yaml.MappingNode
		for _, entry := range node.Entries {
			out.Content = append(out.Content, yamlString(entry.Key), toYAML(entry.Value, depth+1))
		}
	default:
		return out
	}
	if (depth > 1 || node.Kind == document.List) && fitsOneLine(node) {
		out.Style = yaml.FlowStyle
	}
	return out
}

// oldBooleans are text here, but true or false to the many tools that read YAML 1.1.
var oldBooleans = []string{"yes", "no", "on", "off"}

func yamlString(text string) *yaml.Node {
	out := &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: text}
	if strings.ContainsAny(text, "\n\t") || text == "<<" || slices.Contains(oldBooleans, strings.ToLower(text)) {
		out.Style = yaml.DoubleQuotedStyle
	}
	return out
}

// fitsOneLine leaves out maps with blanks, which are easier to fill in on lines of their own.
func fitsOneLine(node *document.Node) bool {
	width := 0
	for _, item := range node.Items {
		if !item.IsScalar() {
			return false
		}
		width += len(item.Text) + 2
	}
	for _, entry := range node.Entries {
		if !entry.Value.IsScalar() && (!entry.Value.Is(document.List) || !fitsOneLine(entry.Value)) {
			return false
		}
		width += len(entry.Key) + len(entry.Value.Text) + 4 + 12*len(entry.Value.Items)
	}
	return width <= flowWidth
}

// WriteJSON writes a document as indented JSON, keeping the order of its keys.
func WriteJSON(w io.Writer, root *document.Node) error {
	var compact, indented bytes.Buffer
	appendJSON(&compact, root)
	if err := json.Indent(&indented, compact.Bytes(), "", "  "); err != nil {
		return err
	}
	indented.WriteByte('\n')
	_, err := indented.WriteTo(w)
	return err
}

func appendJSON(out *bytes.Buffer, node *document.Node) {
	separate := func(i int) {
		if i > 0 {
			out.WriteByte(',')
		}
	}
	switch {
	case node.Kind == document.Null:
		out.WriteString("null")
	case node.Kind == document.List:
		out.WriteByte('[')
		for i, item := range node.Items {
			separate(i)
			appendJSON(out, item)
		}
		out.WriteByte(']')
	case node.Kind == document.Map:
		out.WriteByte('{')
		for i, entry := range node.Entries {
			separate(i)
			out.WriteString(QuoteJSON(entry.Key) + ":")
			appendJSON(out, entry.Value)
		}
		out.WriteByte('}')
	case node.Kind != document.String && json.Valid([]byte(node.Text)):
		out.WriteString(node.Text)
	default: // also what only YAML takes for a number, such as .5
		out.WriteString(QuoteJSON(node.Text))
	}
}

// QuoteJSON returns a JSON string, with < > and & left readable.
func QuoteJSON(text string) string {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // a string always encodes
	return strings.TrimSuffix(out.String(), "\n")
}
