package uml

import (
	"cmp"
	"iter"
	"path"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/lower"
)

// Outcome says what became of a reference.
type Outcome uint8

// The outcomes.
const (
	Found      Outcome = iota
	Outside            // in a tool's library, or in a package that was not exported
	Unreadable         // in a file that cannot be read
	Dead               // no element has the id
	Ambiguous          // several have it
)

// Reference is one value of a property that points at an element.
type Reference struct {
	// Target is nil only for a dead reference. For an element that was not read it is a stand-in,
	// with whatever the reference tells of its kind and name.
	Target  *Element
	Outcome Outcome
	ID      string

	// File and Problem say which file is unreadable, and why.
	File, Problem string

	from *Element
	at   attribute
}

// Pos is where the reference is written.
func (r Reference) Pos() source.Pos { return r.from.attributePos(r.at) }

// References yields the values of a property, whether they are written as ids in an attribute,
// as children that point elsewhere, or as children that stand there themselves.
func (e *Element) References(role string) iter.Seq[Reference] {
	return func(yield func(Reference) bool) { e.references(role, yield) }
}

func (e *Element) references(role string, yield func(Reference) bool) {
	if e == nil {
		return
	}
	e.searched()
	for _, a := range e.attributes {
		if a.name == role && !e.referencesIn(a, yield) {
			return
		}
	}
	for _, child := range e.Children {
		if child.Role == role && !yield(child.resolve().writtenAt(child, attribute{name: role, offset: child.offset})) {
			return
		}
	}
}

func (e *Element) referencesIn(a attribute, yield func(Reference) bool) (finished bool) {
	for id, rest := "", a.value; rest != ""; {
		id, rest = e.file.firstID(rest)
		e.Spend(stepsPerID + len(id)/8)
		if id != "" && !yield(e.file.lookUp(id, nil).writtenAt(e, a)) {
			return false
		}
	}
	return true
}

// firstID cuts an id from a list of them. Some tools' ids hold spaces, and then stand alone.
func (f *file) firstID(ids string) (id, rest string) {
	const longestID = 256
	gap := strings.IndexAny(ids, " \t\n")
	if gap < 0 {
		return ids, ""
	}
	if len(ids) <= longestID {
		if _, outsider := f.outsiders[ids]; outsider || f.byID[ids] != nil {
			return ids, ""
		}
	}
	return ids[:gap], ids[gap+1:]
}

func (r Reference) writtenAt(from *Element, at attribute) Reference {
	r.from, r.at = from, at
	return r
}

// Refers reports whether a property has a value, even one that leads nowhere.
func (e *Element) Refers(role string) bool {
	for range e.References(role) {
		return true
	}
	return false
}

// Refs returns the elements that a property points at, without a word about those that are not there.
func (e *Element) Refs(role string) []*Element {
	var targets []*Element
	for reference := range e.References(role) {
		if reference.Target != nil {
			targets = append(targets, reference.Target)
		}
	}
	return targets
}

// Ref returns the first of Refs, or nil.
func (e *Element) Ref(role string) *Element {
	for reference := range e.References(role) {
		if reference.Target != nil {
			return reference.Target
		}
	}
	return nil
}

// StandIn reports whether the element only stands for one that was not read.
func (e *Element) StandIn() bool { return e != nil && e.Role == standInRole }

const standInRole = "standIn"

func (e *Element) resolve() Reference {
	if !e.link {
		return Reference{Target: e}
	}
	href := e.attribute("href")
	if href == "" {
		e.Spend(stepsPerID + len(e.attribute("idref"))/8)
		return e.file.lookUp(e.attribute("idref"), e)
	}
	target, id := e.file.locate(href)
	f := e.file.model.byPath[target]
	switch {
	case f == nil:
		return Reference{Target: e.file.standIn(href, libraryName(id), e), Outcome: Outside, ID: id}
	case f.problem != "":
		return Reference{Target: e.file.standIn(href, "", e), Outcome: Unreadable, ID: id, File: target, Problem: f.problem}
	}
	return f.lookUp(id, e)
}

func (f *file) lookUp(id string, link *Element) Reference {
	if target := f.find(id); target != nil {
		if f.ambiguous[id] {
			return Reference{Target: target, Outcome: Ambiguous, ID: id}
		}
		return Reference{Target: target, ID: id}
	}
	name, outsider := f.outsiders[id]
	if primitive, ok := builtInType(id); ok {
		target := f.standIn(id, cmp.Or(name, primitive), link)
		target.Kind = "PrimitiveType"
		return Reference{Target: target, Outcome: Outside, ID: id}
	}
	if outsider {
		return Reference{Target: f.standIn(id, name, link), Outcome: Outside, ID: id}
	}
	return Reference{Outcome: Dead, ID: id}
}

func (f *file) standIn(key, name string, link *Element) *Element {
	if known := f.stubs[key]; known != nil {
		return known
	}
	e := &Element{Role: standInRole, Name: lower.Clean(name), place: f.root.place}
	if link != nil {
		e.Kind, e.place = link.Kind, link.place
		describeFromMagicDraw(e, link)
		if href := link.attribute("href"); e.Kind == "" && (strings.Contains(href, "Primitive") || strings.Contains(href, "omg.org/spec/")) {
			e.Kind = "PrimitiveType"
		}
	}
	f.stubs[key] = e
	return e
}

// libraryName returns the name that an id such as "Integer" or "//EInt" holds, and nothing for an opaque one.
func libraryName(id string) string {
	name := path.Base(id)
	if strings.ContainsAny(name, "_-+=.") {
		return ""
	}
	return name
}
