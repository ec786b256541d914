// Package uml reads XMI files into one tree of UML elements. It irons out how tools differ, each
// tool in a file of its own, so that the translation above it sees standard UML 2.
package uml

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmlscan"
)

// Element is one XML element. The methods that only read accept a nil element.
type Element struct {
	Role     string // its tag, which says what it is to its parent
	Kind     string // its UML metaclass, or empty
	Name     string
	Parent   *Element
	Children []*Element

	place
	id         string
	text       string
	attributes []attribute
	more       *details
	link       bool // it only points at an element, by href or idref
	foreign    bool // its tag is from a namespace other than UML's or XMI's
}

// place is where a tag starts.
type place struct {
	*page
	offset       int
	line, column int32
}

// page is one XML text: a whole file, or a member of a zip.
type page struct {
	file   *file
	member source.Member
	xml    string
}

type attribute struct {
	name, value string
	offset      int
}

// details holds what few elements have.
type details struct {
	applied   []Application
	extension []*Element // what was kept of the tool's own data
	turn      *Turn
}

// Turn is the number that a tool gives a message in its diagram.
type Turn struct {
	Diagram string
	Number  []int // as in 1.2.1
}

func (e *Element) details() *details {
	if e.more == nil {
		e.more = &details{}
	}
	return e.more
}

// Turn returns a message's number, or nil.
func (e *Element) Turn() *Turn {
	if e.more == nil {
		return nil
	}
	return e.more.turn
}

// Is reports whether the element is of one of the kinds.
func (e *Element) Is(kinds ...string) bool { return e != nil && slices.Contains(kinds, e.Kind) }

// Title is the element's name, or empty for nil.
func (e *Element) Title() string {
	if e == nil {
		return ""
	}
	return e.Name
}

// Same reports whether two elements are one, though the file may repeat it.
func (e *Element) Same(other *Element) bool {
	return e == other || e != nil && other != nil && e.id != "" && e.id == other.id && e.file == other.file
}

// Own reports whether the element is part of the model that was asked for, and not of one that it refers to.
func (e *Element) Own() bool { return e.file.own }

// Pos is where the element's tag starts.
func (e *Element) Pos() source.Pos {
	if e.line == 0 {
		return source.Pos{File: e.file.path}
	}
	return source.Pos{File: e.file.path, Member: e.member, Line: int(e.line), Column: int(e.column), Width: 1 + len(e.Role)}
}

func (e *Element) attributePos(a attribute) source.Pos {
	pos := e.Pos()
	if a.offset < e.offset {
		return pos
	}
	e.Spend((a.offset - e.offset) / 4)
	pos = xmlscan.After(pos, e.xml[e.offset:a.offset])
	pos.Width = utf8.RuneCountInString(a.name)
	return pos
}

func (e *Element) attribute(name string) string {
	for _, a := range e.attributes {
		if a.name == name {
			return a.value
		}
	}
	return ""
}

func (e *Element) setAttribute(name, value string) {
	e.attributes = slices.DeleteFunc(e.attributes, func(a attribute) bool { return a.name == name })
	e.attributes = append(e.attributes, attribute{name, value, e.offset})
}

// Get returns a plain property, which XMI allows as an attribute or as a child.
func (e *Element) Get(name string) string {
	if e == nil {
		return ""
	}
	value := e.attribute(name)
	if value == "" {
		if child := e.Child(name); child != nil {
			value = child.text
		}
	}
	e.Spend(len(e.attributes)/2 + len(value)/2)
	return value
}

// Child returns the first element that this one holds in a role, or nil.
func (e *Element) Child(role string) *Element {
	for child := range e.Each(role) {
		return child
	}
	return nil
}

// Each yields the elements that this one holds in any of the roles.
func (e *Element) Each(roles ...string) iter.Seq[*Element] {
	return func(yield func(*Element) bool) {
		if e == nil {
			return
		}
		e.searched()
		for _, child := range e.Children {
			if !child.link && slices.Contains(roles, child.Role) && !yield(child) {
				return
			}
		}
	}
}

// Holding returns the elements of the kinds that this one holds, in whatever role.
func (e *Element) Holding(kinds ...string) []*Element {
	e.searched()
	var found []*Element
	for _, child := range e.Children {
		if !child.link && child.Is(kinds...) {
			found = append(found, child)
		}
	}
	return found
}

// Walk visits the elements below this one, and those below each for which visit returns true.
func (e *Element) Walk(visit func(*Element) bool) {
	e.Spend(stepsPerVisit * len(e.Children))
	for _, child := range e.Children {
		if !child.link && visit(child) {
			child.Walk(visit)
		}
	}
}

// Inside returns the nearest element above this one that is of one of the kinds, or nil.
func (e *Element) Inside(kinds ...string) *Element {
	for e = e.Parent; e != nil && !e.Is(kinds...); {
		e = e.Parent
	}
	return e
}

// Path names the elements above this one, as in Plant::Pumps, leaving out the model itself.
func (e *Element) Path() string {
	var names []string
	for above := e.Parent; above != nil && above.Parent != nil && above.Parent.Kind != ""; above = above.Parent {
		if above.Name != "" {
			e.Spend(len(above.Name) / 2)
			names = append(names, above.Name)
		}
	}
	slices.Reverse(names)
	return strings.Join(names, "::")
}

// Value returns the text of a value specification, or of a constraint's.
func (e *Element) Value() string {
	if e == nil {
		return ""
	}
	for _, role := range []string{"specification", "expr", "when", "changeExpression"} {
		if inner := e.Child(role); inner != nil {
			return inner.Value()
		}
	}
	e.Spend((len(e.attribute("specification")) + len(e.text)) / 2)
	value := strings.TrimSpace(cmp.Or(e.Get("body"), e.Get("value"), e.attribute("specification"), e.Get("symbol"), e.text))
	switch {
	case value != "":
		return value
	case e.Kind == "LiteralBoolean":
		return "false"
	case e.Is("LiteralInteger", "LiteralUnlimitedNatural", "LiteralReal"):
		return "0"
	case e.Kind == "InstanceValue":
		return e.Ref("instance").Title()
	}
	return ""
}

// Describe words an element for a finding: its name in quotes, or its kind.
func (e *Element) Describe() string {
	e.Spend(len(e.Name) / 2)
	if e.Name != "" {
		return `"` + e.Name + `"`
	}
	return "an unnamed " + cmp.Or(e.Kind, e.Role)
}

func (e *Element) adopt(child *Element) {
	child.Parent = e
	e.Children = append(e.Children, child)
}

// addNew gives an element a child that its tool left out.
func (e *Element) addNew(role, kind, name string, at *Element) *Element {
	child := &Element{Role: role, Kind: kind, Name: lower.Clean(name), place: at.place}
	e.adopt(child)
	return child
}

// move gives elements new parents.
func move(elements []*Element, home map[*Element]*Element) {
	left := map[*Element]bool{}
	for _, e := range elements {
		if to := home[e]; to != nil && to != e.Parent && !e.Contains(to) {
			left[e.Parent] = true
			to.adopt(e)
		}
	}
	for parent := range left {
		parent.Children = slices.DeleteFunc(parent.Children, func(e *Element) bool { return e.Parent != parent })
	}
}

// Contains reports whether another element is this one or lies below it.
func (e *Element) Contains(other *Element) bool {
	for other != nil && other != e {
		other = other.Parent
	}
	return other != nil
}
