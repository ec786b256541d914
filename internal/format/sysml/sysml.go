// Package sysml reads the textual notation of SysML v2 as a system model.
package sysml

import (
	"path"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
	"github.com/modellint/modellint/internal/model/document"
)

// Format is SysML v2 text.
var Format = &format.Format{
	Name: "SysML v2", Extensions: []string{".sysml"},
	Recognises: recognises, Read: read, Links: links,
}

func recognises(file *format.File) bool {
	const opening = 1 << 16
	text := string(file.Data[:min(len(file.Data), opening)])
	if file.Binary || strings.HasPrefix(strings.TrimSpace(text), "<") { // some tools call their XMI .sysml
		return false
	}
	return strings.EqualFold(path.Ext(file.Path), ".sysml") || syntax.Opens(text)
}

// translator writes the elements of a workspace into one model.
type translator struct {
	*workspace
	model   *document.Node
	system  *lower.System
	numbers lower.Numbers
	keys    map[tagName]string
	values  map[valuation]evaluated
	about   map[*element][]*element // the metadata that is written elsewhere about an element

	makeups    map[*element]*makeup
	components map[*element]*element
	apart      map[*element]bool // the usages that act, and so must be told from others of their type
	performing map[*element]bool // the components that a step is allocated to
	standIns   map[string]*element
	needed     []*element
	isNeeded   map[*element]bool
	names      map[*element]string // of components
	taken      map[string]bool

	performances map[*element][]performance // by the action that is performed
	acting       []actingPart
	extents      map[*element]extent
	timeline     timeline
	repeats      map[repeated][]occurrence
	copies       []format.Copy
	onlyActors   map[*element]bool // the definitions that type actors, and no part
	accounted    map[*element]bool // the attributes whose values were read, or have a finding
	placed       map[*element]bool // the actions and states that the model holds
}

// read takes all the SysML files that a model lists at once, since they share one namespace.
func read(file *format.File, session *format.Session) format.Content {
	errorsBefore := session.Findings.Errors()
	t := &translator{
		workspace: newWorkspace(append(session.Claim(recognises), file), session), model: document.NewMap(file.Start()),
		keys: map[tagName]string{}, values: map[valuation]evaluated{}, about: map[*element][]*element{},
		makeups: map[*element]*makeup{}, components: map[*element]*element{}, apart: map[*element]bool{},
		standIns: map[string]*element{}, isNeeded: map[*element]bool{}, names: map[*element]string{}, taken: map[string]bool{},
		performances: map[*element][]performance{}, repeats: map[repeated][]occurrence{},
		extents:    map[*element]extent{},
		performing: map[*element]bool{}, onlyActors: map[*element]bool{}, placed: map[*element]bool{}, accounted: map[*element]bool{},
	}
	if session.Findings.Errors() > errorsBefore { // what is found in the wreck would only echo the error
		quiet := *session
		quiet.Findings = &rule.Findings{}
		t.Session = &quiet
	}
	t.system = lower.NewSystem(t.model, t.Session, t.unfold)
	t.checkImports()
	var all []*element
	for _, root := range t.own {
		for e := range walk(root) {
			all = append(all, e)
			if e.Has(syntax.Def) {
				t.checkSpecialisations(e)
			}
		}
	}
	t.readModelTags(all)
	t.findPerformances(all)
	t.findEvents(all)
	t.findActors(all)
	t.findComponents(all)
	t.nameComponents()
	t.writeUseCases(all, t.writeActivities(all), t.writeSequences(all))
	t.writeComponents()
	t.system.Finish()
	t.nameInstances()
	t.reportUnread(all)
	t.numbers.Declare(t.model)
	if t.stopped {
		return format.Content{Unreliable: true}
	}
	return format.Content{
		System: t.model, Typed: true, Copies: t.copies, StandIns: t.system.StandIns(),
		Unreliable: session.Findings.Errors() > errorsBefore,
	}
}

// readModelTags reads what packages say of the whole model, and notes what metadata is about.
func (t *translator) readModelTags(all []*element) {
	for _, e := range all {
		if e.Kind == syntax.Metadata && !e.Has(syntax.Def) {
			for _, ref := range e.Subsets {
				if subject := t.resolve(ref, e); subject != nil {
					t.about[subject] = append(t.about[subject], e)
				}
			}
		} else if e.Kind == syntax.Attribute && e.Owner.Kind == syntax.Package {
			t.applyText(t.model, t.model, e, lower.OnModel)
			if f, ok := t.figure(e.Owner, e, lower.OnModel); ok {
				t.apply(t.model, t.model, f, lower.OnModel)
			}
		}
	}
}

// findComponents gathers the definitions of parts, the parts that no other owns, and the machines
// that no part exhibits.
func (t *translator) findComponents(all []*element) {
	for _, e := range all {
		switch {
		case t.onlyActors[e] || !t.isPiece(e):
		case e.Has(syntax.Def), e.Owner.Kind == syntax.Package && !e.Has(syntax.Referential):
			t.need(e)
		case len(e.Members) > 0 && (!t.isComposite(e) || !t.isPiece(e.Owner)) && t.component(e) == e:
			if m := t.makeupOf(e); len(m.keys.Entries)+len(m.parts) > 0 || m.machine != nil {
				t.need(e)
			}
		}
	}
	t.findFreeMachines(all)
}
