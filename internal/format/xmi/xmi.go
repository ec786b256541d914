// Package xmi translates UML and SysML models in XMI into the shape of the native format.
// Package uml below it has already read the files and ironed out how the tools differ.
package xmi

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
)

// Format is XMI 2, plain or in a MagicDraw project.
var Format = &format.Format{
	Name: "XMI", Extensions: []string{".xmi", ".uml", ".xml", ".mdxml", ".mdzip"},
	Recognises: uml.Recognises, Read: read,
}

// translator holds one translation.
type translator struct {
	*index
	session *format.Session
	doc     *document.Node
	system  *lower.System
	numbers lower.Numbers
	notes   notes

	components map[*uml.Element]*component
	byName     map[string]*component
	namesakes  map[string]int // of each instance that wanted a name which was taken
	pending    []*component   // in the document, and still to be filled in
	written    []*component
	ends       map[*uml.Element][]*uml.Element // the parts that associations own, by whole

	// holders are the elements of the document that a UML element went into, for reasons that turn up later.
	holders map[*uml.Element][]*document.Node

	names      map[*uml.Element]string // of activities, sequences, actors and use cases
	actorNamed map[string]*uml.Element
	missing    map[string]uml.Reference // the first reference into each unreadable file
	placements []placement
	accounted  map[*uml.Element]bool // the attributes and slots that were read, or have a finding
}

func read(file *format.File, session *format.Session) (content format.Content) {
	content.Unreliable = true
	session.Exit.Run(func() { content = translate(file, session) })
	return content
}

func translate(file *format.File, session *format.Session) format.Content {
	model := uml.Read(file, session)
	if model == nil {
		return format.Content{Unreliable: true}
	}
	top := model.Roots()[0].Pos()
	index := newIndex(model)
	t := &translator{
		index:      index,
		session:    session,
		doc:        document.NewMap(top).Set("version", document.NewInt(top, 1)),
		components: make(map[*uml.Element]*component, len(index.classifiers)),
		byName:     make(map[string]*component, len(index.classifiers)),
		holders:    map[*uml.Element][]*document.Node{},
		names:      map[*uml.Element]string{},
		namesakes:  map[string]int{},
		actorNamed: map[string]*uml.Element{},
		accounted:  map[*uml.Element]bool{},
		missing:    map[string]uml.Reference{},
	}
	t.system = lower.NewSystem(t.doc, session, t.spendOnCopies)
	for _, pack := range t.packages {
		t.applyTags(t.doc, lower.OnModel, pack, t.doc)
	}
	t.ends = t.compositeEnds()
	t.declareComponents()
	t.nameAll(t.actors, "actor")
	for _, actor := range t.actors {
		t.actorNamed[t.names[actor]] = actor
	}
	t.writeActivities()
	t.writeSequences()
	t.writeUseCases()
	t.writeComponents()
	t.writeMachines()
	t.placeComponents()
	t.reportLeftovers(model)
	t.reportUnreadNumbers(model)
	t.numbers.Declare(t.doc)
	t.noteNumberedNames()
	t.notes.write(session.Findings)
	t.system.Finish()
	t.sortSections()
	return format.Content{System: t.doc, Typed: true, Copies: t.copies(), StandIns: t.system.StandIns(), Unreliable: model.Partial}
}

// nameAll names elements of one section. Namesakes are told apart by what they stand in.
func (t *translator) nameAll(elements []*uml.Element, noun string) {
	elements = sortedByLook(elements)
	wishes := make([]lower.Wish, len(elements))
	for i, e := range elements {
		wishes[i] = wishOf(e, noun)
	}
	for i, name := range lower.Unique(wishes) {
		t.names[elements[i]] = name
	}
}

func wishOf(e *uml.Element, noun string) lower.Wish {
	owner := e.Parent
	for owner != nil && owner.Name == "" {
		owner = owner.Parent
	}
	spendOnTexts(e, owner.Title())
	wish := lower.Wish{Name: e.Name, Hints: []string{owner.Title(), e.Path(), stereotypeOf(e), firstMember(e)}, Invented: e.Name == "" || !e.Own()}
	if e.Name == "" {
		wish.Name = cmp.Or(e.Ref("specification").Title(), owner.Title(), noun)
		wish.Hints = []string{noun, e.Path(), "", firstMember(e)}
	}
	return wish
}

func stereotypeOf(e *uml.Element) string {
	name := ""
	for _, application := range e.Applications() {
		name = max(name, application.Stereotype)
	}
	return cmp.Or(name, e.Kind)
}

func firstMember(e *uml.Element) string {
	var names []string
	e.Walk(func(member *uml.Element) bool {
		if member.Name != "" {
			names = append(names, member.Name)
		}
		return false
	})
	if names == nil {
		return ""
	}
	return "with " + slices.Min(names)
}

// noteNumberedNames speaks of the names that an edit may swap, where that would move numbers.
func (t *translator) noteNumberedNames() {
	owners := []*document.Node{t.doc.Get("components"), t.doc.Get("activities"), t.doc.Get("sequences"), t.doc.Get("use_cases")}
	for _, activity := range valuesOf(t.doc.Get("activities")) {
		owners = append(owners, activity.Get("steps"))
	}
	for _, owner := range owners {
		for _, entry := range owner.Fields() {
			if lower.IsNumbered(entry.Key) && entry.Value.Get("fork") == nil && entry.Value.Get("join") == nil {
				t.assume(entry.Pos, "only a number tells %s from its namesakes, and an edit may swap them; give each a name of its own", strconv.Quote(entry.Key))
			}
		}
	}
}

// hold may list a holder twice, which does no harm.
func (t *translator) hold(e *uml.Element, holder *document.Node) {
	if known := t.holders[e]; len(known) == 0 || known[len(known)-1] != holder {
		t.holders[e] = append(known, holder)
	}
}

// sortSections orders what has no order of its own, so that exporting again converts to the same text.
func (t *translator) sortSections() {
	sorted := document.NewMap(t.doc.Pos)
	for _, key := range []string{"version", "mission", "step_time", "untranslated", "parameters", "library",
		"components", "effects", "actors", "use_cases", "activities", "sequences", "hazards"} {
		if entry, ok := t.doc.Entry(key); ok {
			entry.Value.SortKeys()
			sorted.Put(entry)
		}
	}
	sorted.Get("library", "components").SortKeys()
	for _, actor := range sorted.Get("actors").Fields() {
		actor.Value.Get("uses").SortKeys()
	}
	t.doc = sorted
}

func text(at *uml.Element, value string) *document.Node { return document.NewString(at.Pos(), value) }
