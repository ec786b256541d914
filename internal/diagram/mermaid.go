package diagram

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/modellint/modellint/internal/diagram/canvas"
)

// Mermaid refuses a diagram past these, and a diagram cannot raise them.
const (
	mermaidBytes = 50_000
	mermaidEdges = 500
)

// mermaidRoom gives lines that Mermaid, with its larger type, does not break again.
const mermaidRoom = 145

var markNames = [...]string{Added: "added", Removed: "removed", Changed: "changed", Alert: "alert", Folded: "folded"}

// WriteMermaid writes the diagram as a flowchart, which has no gate symbols: there a node says what it is.
// It fails if the diagram is more than Mermaid accepts.
func (d *Diagram) WriteMermaid(w io.Writer) error {
	lines := []string{"flowchart TB"}
	if d.Title != "" {
		lines = append(lines, "%% "+MermaidText(d.Title))
	}
	used := map[Mark]bool{}
	for i, node := range d.Nodes {
		line := fmt.Sprintf("n%d%s", i, node.mermaid())
		if node.Mark != Unmarked {
			line, used[node.Mark] = line+":::"+markNames[node.Mark], true
		}
		lines = append(lines, line)
	}
	numbers := d.numbers()
	for _, edge := range d.Edges {
		lines = append(lines, fmt.Sprintf("n%d %s n%d", numbers[edge.From], edge.mermaid(d.Tree), numbers[edge.To]))
	}
	if len(d.Notes) > 0 {
		var notes canvas.Block // Mermaid wraps prose well enough
		for _, note := range d.Notes {
			notes = append(notes, canvas.Line{Text: note})
		}
		lines = append(lines, "notes["+mermaidLabel(notes)+"]:::"+markNames[Folded])
		used[Folded] = true
	}
	for _, mark := range slices.Sorted(maps.Keys(used)) {
		lines = append(lines, "classDef "+markNames[mark]+" "+mermaidStyle(mark.pen()))
	}
	text := strings.Join(lines, "\n  ") + "\n"
	if len(text) > mermaidBytes || len(d.Edges) > mermaidEdges {
		return fmt.Errorf("it is past Mermaid's limits of %d characters and %d edges; choose svg or dot", mermaidBytes, mermaidEdges)
	}
	_, err := io.WriteString(w, text)
	return err
}

func (n *Node) mermaid() string {
	worded := *n
	if kind := n.Kind(); kind != "" {
		worded.Details = append(slices.Clone(n.Details), kind)
	}
	if n.Tag != "" {
		worded.Details = append(worded.Details, "△ "+n.Tag)
	}
	label := mermaidLabel(worded.label(mermaidRoom))
	switch n.Shape {
	case State:
		return "(" + label + ")"
	case Final, Transfer:
		return "[[" + label + "]]"
	case Basic, Condition:
		return "([" + label + "])"
	case External:
		return "[/" + label + `\]`
	case Undeveloped:
		return "{{" + label + "}}"
	}
	return "[" + label + "]"
}

func (e Edge) mermaid(inTree bool) string {
	links := [2]string{"-->", "---"}
	switch pen := e.Mark.pen(); {
	case pen.Dashed, e.To.Shape == Condition:
		links = [2]string{"-.->", "-.-"}
	case pen.Bold:
		links = [2]string{"==>", "==="}
	}
	link := links[0]
	if inTree || e.Undirected {
		link = links[1]
	}
	if label := small(e.Lines, edgeRoom); len(label) > 0 {
		link += "|" + mermaidLabel(label) + "|"
	}
	return link
}

// mermaidStyle sets the colour of the text too, which a dark theme would make light.
func mermaidStyle(pen canvas.Pen) string {
	style := "fill:" + pen.Fill + ",stroke:" + pen.Color + ",color:" + canvas.Ink
	if pen.Bold {
		style += ",stroke-width:2px"
	}
	if pen.Dashed {
		style += ",stroke-dasharray:5 3"
	}
	return style
}

func mermaidLabel(block canvas.Block) string {
	lines := block.Texts()
	for i, line := range lines {
		lines[i] = MermaidText(line)
	}
	if len(lines) == 0 {
		return `" "`
	}
	return `"` + strings.Join(lines, "<br>") + `"`
}

// MermaidText writes as an entity code every character that is not known to be harmless where it
// stands. Mermaid reads Markdown, HTML, icons and mathematics even between quotes.
func MermaidText(text string) string {
	runes := []rune(canvas.Plain(text))
	if len(runes) == 0 {
		return "#160;"
	}
	var out strings.Builder
	for i, r := range runes {
		if harmless(runes, i) {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, "#%d;", r)
		}
		if opensLateMarkup(string(runes[i:min(i+4, len(runes))])) {
			out.WriteString(wordJoiner)
		}
	}
	return out.String()
}

const wordJoiner = "#8288;"

// opensLateMarkup knows what Mermaid looks for after it has decoded the entities: mathematics,
// icons, and its own stand-ins for entities. Only an invisible character can break those up.
func opensLateMarkup(text string) bool {
	return slices.ContainsFunc([]string{"$$", ":fa-", "ﬂ°", "¶ß"}, func(opening string) bool { return strings.HasPrefix(text, opening) })
}

func harmless(runes []rune, i int) bool {
	isWord := func(i int) bool {
		return i >= 0 && i < len(runes) && unicode.In(runes[i], unicode.L, unicode.N, unicode.M)
	}
	follows := func(word string) bool { return strings.EqualFold(string(runes[max(0, i-len(word)):i]), word) }
	switch r := runes[i]; r {
	case ' ':
		return !follows("direction") // a statement, wherever in a line it stands
	case '.':
		return isWord(i+1) && !follows("www")
	case ')':
		return slices.Contains(runes[:i], '(') // else it may end the number of a list
	case '_':
		return isWord(i-1) && isWord(i+1)
	case '-', '=', '+':
		return i > 0
	default:
		return isWord(i) || strings.ContainsRune(",(/?→…≤≥△×−", r)
	}
}
