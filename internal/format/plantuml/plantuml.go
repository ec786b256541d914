// Package plantuml reads PlantUML's activity, sequence, class, component, use-case and state
// diagrams as a system model.
package plantuml

import (
	"bytes"
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/plantuml/preprocess"
	"github.com/modellint/modellint/internal/format/plantuml/syntax"
	"github.com/modellint/modellint/internal/model/document"
)

// Format is PlantUML.
var Format = &format.Format{Name: "PlantUML", Extensions: extensions, Recognises: recognises, Read: read}

var extensions = []string{".puml", ".plantuml", ".pu", ".iuml", ".wsd"}

func recognises(file *format.File) bool {
	text := bytes.TrimSpace(file.Data)
	switch extension := strings.ToLower(path.Ext(file.Path)); {
	case file.Binary, bytes.HasPrefix(text, []byte("<?xml")):
		return false
	case bytes.HasPrefix(text, []byte("@startuml")),
		slices.Contains(extensions, extension):
		return true
	case slices.Contains([]string{".yaml", ".yml", ".json", ".sysml"}, extension), bytes.HasPrefix(text, []byte("<")):
		return false
	}
	return bytes.Contains(text, []byte("\n@startuml"))
}

// diagram is a parsed diagram with its place in the file.
type diagram struct {
	*syntax.Diagram
	name  string
	title string
	pos   source.Pos

	lacksInclude bool // a file that it includes, and that may declare elements, is not fetched
}

// translator gathers the diagrams of a file into one model.
type translator struct {
	*format.Session
	model    *document.Node
	system   *lower.System
	numbers  lower.Numbers
	labelled map[string]string // the name of the component that is drawn with a text; empty if several are
	unfolded *format.Budget    // for elements that are written once and used again

	declared     map[string]bool // the components that a statement of their own draws
	doubtful     []*entity       // the generals in diagrams that lack an include
	realisations []generalisation
	holds        map[string][]string // the names under which each activity may hold another behaviour
}

func read(file *format.File, session *format.Session) format.Content {
	errorsBefore := session.Findings.Errors()
	t := &translator{
		Session: session, model: document.NewMap(file.Start()), labelled: map[string]string{}, unfolded: session.Budget(limit.Unfolded),
		holds:    map[string][]string{},
		declared: map[string]bool{},
	}
	t.system = lower.NewSystem(t.model, session, t.unfolded.Spend)
	var diagrams []*diagram
	for _, text := range preprocess.Read(file, session) {
		if d := t.parse(&text); d != nil {
			diagrams = append(diagrams, d)
		}
	}
	if session.Refused() {
		return format.Content{Unreliable: true}
	}
	// What declares components comes first, so that lifelines and lanes find them.
	for _, d := range diagrams {
		if d.Structure != nil {
			t.structure(d)
		}
	}
	t.sequences(named(diagrams, func(d *diagram) bool { return d.Sequence != nil && len(d.Sequence.Participants) > 0 }))
	for _, d := range named(diagrams, func(d *diagram) bool { return d.Activity != nil }) {
		t.activity(d)
	}
	t.machines(named(diagrams, func(d *diagram) bool { return d.Machine != nil }))
	t.markUndefinedGenerals()
	t.inherit()
	t.bind()
	for _, d := range diagrams {
		t.markHidden(d, t.model)
	}
	t.system.Finish()
	t.numbers.Declare(t.model)
	return format.Content{System: t.model, Typed: true, StandIns: t.system.StandIns(), Unreliable: session.Findings.Errors() > errorsBefore}
}

func (t *translator) parse(text *preprocess.Diagram) *diagram {
	d := &diagram{Diagram: &syntax.Diagram{Other: text.Kind}, pos: text.Pos}
	if text.Kind == "uml" {
		d.Diagram = syntax.Parse(text, t.Limits.Of(limit.Nesting))
	}
	if d.Other != "" {
		t.Findings.Add(rule.SkippedDiagram, d.pos, "this %s diagram holds no system model, and is skipped", d.Other)
		return nil
	}
	for _, problem := range d.Problems {
		if problem.TooDeep {
			t.Refuse(limit.Nesting, problem.Pos)
			return nil
		}
		t.Findings.Add(rule.Syntax, problem.Pos, "%s", problem.Message)
	}
	for _, gap := range text.Gaps {
		if gap.Remote && gap.Line <= d.FirstStatement {
			d.lacksInclude = true
			t.Findings.Add(rule.UnfetchedInclude, gap.Pos, "%s", gap.Reason)
		} else {
			d.Hidden = append(d.Hidden, syntax.Text{Value: gap.Reason, Pos: gap.Pos})
		}
	}
	t.reportAsides(d.Asides)
	title := t.label(d.Title, lower.OnModel)
	t.apply(t.model, title, lower.OnModel)
	base, _, _ := strings.Cut(path.Base(d.pos.File), ".")
	d.title = strings.Trim(title.text, `"`)
	d.name = cmp.Or(headingName(text.Heading), d.title, format.Normal(base), "diagram")
	return d
}

// headingName reads the NAME of `@startuml NAME`, which may also be an id or the file of a picture.
func headingName(heading string) string {
	if id, ok := strings.CutPrefix(heading, "(id="); ok {
		id, heading, _ = strings.Cut(id, ")")
		heading = cmp.Or(strings.TrimSpace(heading), id)
	}
	if strings.HasPrefix(heading, "{") {
		heading, _, _ = strings.Cut(strings.Trim(heading, "{}"), ",")
	}
	heading = strings.Trim(heading, `" `)
	if extension := path.Ext(heading); slices.Contains([]string{".png", ".svg", ".pdf", ".eps", ".puml"}, extension) {
		heading = strings.TrimSuffix(path.Base(heading), extension)
	}
	return lower.Clean(heading)
}

// named returns the diagrams of one kind, with distinct names.
func named(diagrams []*diagram, isOfKind func(*diagram) bool) []*diagram {
	var chosen []*diagram
	var wishes []lower.Wish
	for _, d := range diagrams {
		if isOfKind(d) {
			chosen, wishes = append(chosen, d), append(wishes, lower.Wish{Name: d.name, Hints: []string{d.title}})
		}
	}
	for i, name := range lower.Unique(wishes) {
		chosen[i].name = name
	}
	return chosen
}

// markHidden records, once, what is missing from a diagram.
func (t *translator) markHidden(d *diagram, element *document.Node) {
	const mostReasons = 100
	for _, hidden := range d.Hidden[:min(len(d.Hidden), mostReasons)] {
		lower.Untranslated(element, hidden.Pos, "%s", hidden.Value)
	}
	d.Hidden = nil
}

// component returns the name of the component that a lifeline, a lane or a machine stands for: the
// one with its name, or else the one that is drawn with its text, or else a new one.
func (t *translator) component(name, text string, pos source.Pos) string {
	for _, known := range []string{name, text} {
		if t.system.Find(known) != nil {
			return known
		}
	}
	if known := t.labelled[cmp.Or(text, name)]; known != "" {
		return known
	}
	lower.SetLabel(t.system.Component(name, pos).Keys, name, text, pos)
	return name
}

// drawnAs notes the text of a component, by which other diagrams may know it.
func (t *translator) drawnAs(name, text string) {
	if other, taken := t.labelled[text]; taken && other != name {
		name = ""
	}
	t.labelled[text] = name
}
