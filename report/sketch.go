package report

import (
	"fmt"
	"strings"

	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report/internal/summary"
)

// A result may come from anyone, so no more of a sketch than this is drawn.
const (
	sketchNodes = 16
	sketchEdges = 32
	sketchNotes = 5
)

const sketchLegend = "+ is added, − is removed, and → leads from the old value to the new."

// sketched returns the analyses that have a sketch, in the order of the rows.
func sketched(d *summary.Digest) []*lint.Analysis {
	var analyses []*lint.Analysis
	seen := map[string]bool{}
	for _, r := range d.Rows {
		if a := d.Analysis(r.Analysis); a != nil && a.Sketch != nil && len(a.Sketch.Nodes) > 0 && !seen[a.ID] {
			analyses, seen[a.ID] = append(analyses, a), true
		}
	}
	return analyses
}

// drawSketch marks each change with a sign or a word as well as with a colour.
func drawSketch(s *lint.Sketch) *diagram.Diagram {
	marks := map[lint.ChangeKind]diagram.Mark{lint.Added: diagram.Added, lint.Removed: diagram.Removed, lint.Moved: diagram.Changed}
	signs := map[lint.ChangeKind]string{lint.Added: "+ ", lint.Removed: "− "}
	d := &diagram.Diagram{}
	for _, node := range atMost(s.Nodes, sketchNodes) {
		d.Nodes = append(d.Nodes, &diagram.Node{Name: signs[node.Change] + node.Name, Details: atMost(node.Notes, sketchNotes), Mark: marks[node.Change]})
	}
	for _, edge := range atMost(s.Edges, sketchEdges) {
		if min(edge.From, edge.To) < 0 || max(edge.From, edge.To) >= len(d.Nodes) {
			continue
		}
		drawn := diagram.Edge{
			From: d.Nodes[edge.From], To: d.Nodes[edge.To], Lines: atMost(edge.Notes, sketchNotes), Mark: marks[edge.Change], Undirected: s.Undirected,
		}
		if signs[edge.Change] != "" && drawn.From.Mark != drawn.Mark && drawn.To.Mark != drawn.Mark {
			drawn.Lines = append([]string{string(edge.Change)}, drawn.Lines...)
		}
		d.Edges = append(d.Edges, drawn)
	}
	return d
}

func atMost[T any](list []T, most int) []T { return list[:min(len(list), most)] }

func sketchCaption(s *lint.Sketch) string {
	if omitted := max(0, s.Omitted) + max(0, len(s.Nodes)-sketchNodes); omitted > 0 {
		return fmt.Sprintf("%s The change touches %d more, not shown.", sketchLegend, omitted)
	}
	return sketchLegend
}

// picture shows the change to the analysis that matters most.
func (m *markdownWriter) picture() string {
	for _, a := range sketched(m.Digest) {
		var source strings.Builder
		if drawSketch(a.Sketch).WriteMermaid(&source) == nil {
			return fmt.Sprintf("**What changed in %s**\n\n```mermaid\n%s```\n\nIn the picture, %s\n", m.analysisLink(a.ID), &source, sketchCaption(a.Sketch))
		}
	}
	return ""
}
