// Package syntax parses the diagrams of PlantUML, after its Language Reference Guide.
// Texts are kept as written, with their markup.
package syntax

import (
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/plantuml/preprocess"
)

// Text is a name or a label. The zero value is absent.
type Text struct {
	Value string
	Pos   source.Pos
}

// runOn adds the lines over which a text goes on.
func (t *Text) runOn(lines []Text) {
	values := []string{t.Value}
	for _, line := range lines {
		values = append(values, line.Value)
	}
	t.Value = strings.Join(values, `\n`)
}

// Diagram is one parsed diagram. At most one of its kinds is set.
type Diagram struct {
	Title Text

	// FirstStatement is the index of the first line that draws something.
	FirstStatement int

	Activity  *Activity
	Sequence  *Sequence
	Structure *Structure
	Machine   *Machine
	Other     string // names a kind of diagram that holds nothing of a system model

	// Asides are the lines of notes, legends and the like, which draw no element.
	Asides []Text

	// Hidden lists the lines whose content is not known: each says why.
	Hidden   []Text
	Problems []Problem
}

// Problem is a breach of the grammar.
type Problem struct {
	Pos     source.Pos
	Message string
	TooDeep bool
}

// mostProblems is where parsing gives up: later ones are mostly echoes of the first.
const mostProblems = 20

type grammar struct {
	name  string
	parse func(*scanner)
}

// Parse finds the kind of a diagram as PlantUML does: it is the first kind whose grammar takes every
// line. Where none does, the problems are those of the kind that fits best.
func Parse(text *preprocess.Diagram, maxDepth int) *Diagram {
	grammars := []grammar{
		{"a sequence diagram", parseSequence},
		{"a class, component or use-case diagram", parseStructure},
		{"a state diagram", parseMachine},
		{"an activity diagram", parseActivity},
		{"an activity diagram in the older syntax", parseArrowActivity},
	}
	attempt := func(g grammar, patience int) *scanner {
		s := &scanner{source: text, kind: g.name, patience: patience, room: maxDepth, notes: map[string]bool{}}
		g.parse(s)
		return s
	}
	for _, g := range grammars {
		if s := attempt(g, 1); len(s.Problems) == 0 {
			return &s.Diagram
		}
	}
	if other := otherKind(text.Lines); other != "" {
		return &Diagram{Other: other}
	}
	var best *scanner
	for _, g := range grammars {
		if s := attempt(g, mostProblems); best == nil || s.fit() > best.fit() {
			best = s
		}
	}
	return &best.Diagram
}

// otherKind knows the diagrams that @startuml begins besides the ones that are read.
func otherKind(lines []preprocess.Line) string {
	for i, line := range lines {
		switch word, rest := keyword(line.Text); {
		case (word == "robust" || word == "concise" || word == "binary" || word == "analog" || word == "clock") &&
			(rest != "" && (rest[0] == '"' || isNameStart(rest))):
			return "timing"
		case word == "nwdiag", i == 0 && (word == "salt" || word == "ditaa" || word == "digraph"):
			return word
		}
	}
	return ""
}
