package uml

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/lower"
)

// Application is a stereotype on an element, with its values. Tagged values that belong to no
// stereotype are an application without a name.
type Application struct {
	Stereotype string
	Tags       []*Tag
	element    *Element
}

// Pos is where the application is written.
func (a Application) Pos() source.Pos { return a.element.Pos() }

// Tag returns the application's first tag with one of the names, or nil.
func (a Application) Tag(names ...string) *Tag {
	for _, tag := range a.Tags {
		if tag.Is(names...) {
			return tag
		}
	}
	return nil
}

// Tag is one named value.
type Tag struct {
	Name, Value string
	Tags        []*Tag // the fields of a structured value, such as DAM's failure

	// Used is set by the reader of the tag, so that numbers which nothing read can be reported.
	Used bool

	element *Element
	at      attribute
}

// Pos is where the tag is written.
func (t *Tag) Pos() source.Pos { return t.element.attributePos(t.at) }

// Is reports whether the tag has one of the names, apart from case and punctuation.
func (t *Tag) Is(names ...string) bool { return lower.IsWord(t.Name, names...) }

// Field returns the field of a structured value that has one of the names, or nil.
func (t *Tag) Field(names ...string) *Tag { return Application{Tags: t.Tags}.Tag(names...) }

// Targets returns the elements that the tag's value points at. A plain text gives none.
func (t *Tag) Targets() []*Element {
	if t.element.link {
		if target := t.element.resolve().Target; target != nil {
			return []*Element{target}
		}
	}
	t.element.Spend(stepsPerID * len(t.Value) / 2)
	var targets []*Element
	for _, id := range strings.Fields(t.Value) {
		if target := t.element.file.find(id); target != nil {
			if base, _ := target.base(); base.Target != nil {
				target = base.Target
			}
			targets = append(targets, target)
		}
	}
	return targets
}

// Applications returns the stereotypes on an element.
func (e *Element) Applications() []Application {
	if e == nil || e.more == nil {
		return nil
	}
	for _, application := range e.more.applied {
		e.Spend(stepsPerVisit * (1 + len(application.Tags)))
	}
	return e.more.applied
}

// Has reports whether the element has one of the stereotypes, from whichever profile.
func (e *Element) Has(stereotypes ...string) bool {
	return slices.ContainsFunc(e.Applications(), func(a Application) bool { return lower.IsWord(a.Stereotype, stereotypes...) })
}

// Tags returns the tags of all the element's stereotypes.
func (e *Element) Tags() []*Tag {
	var tags []*Tag
	for _, application := range e.Applications() {
		tags = append(tags, application.Tags...)
	}
	return tags
}

// Tag returns the element's first tag with one of the names, or nil.
func (e *Element) Tag(names ...string) *Tag {
	for _, application := range e.Applications() {
		if tag := application.Tag(names...); tag != nil {
			return tag
		}
	}
	return nil
}

func (e *Element) apply(stereotype string, at *Element, tags ...*Tag) {
	e.details().applied = append(e.details().applied, Application{stereotype, tags, at})
}

// addTag gives an element a tagged value that a tool keeps outside any stereotype, unless it has it already.
func (e *Element) addTag(name, value string, at *Element) {
	const mostCompared = 100 // a repeat does no harm, short of a second finding
	applied := e.details().applied
	repeats := func(a Application) bool {
		return slices.ContainsFunc(a.Tags, func(t *Tag) bool { return t.Name == name && t.Value == value })
	}
	if value != "" && !slices.ContainsFunc(applied[:min(len(applied), mostCompared)], repeats) {
		e.apply("", at, &Tag{Name: name, Value: value, element: at, at: attribute{name: at.Role, offset: at.offset}})
	}
}

// base returns what a stereotype application is applied to, or else the first reference that tries to say.
func (e *Element) base() (base Reference, given bool) {
	e.searched()
	consider := func(reference Reference) bool {
		if !given || base.Target == nil && reference.Target != nil {
			base, given = reference, true
		}
		return true
	}
	for _, a := range e.attributes {
		if strings.HasPrefix(a.name, "base_") {
			e.referencesIn(a, consider)
		}
	}
	for _, child := range e.Children {
		if strings.HasPrefix(child.Role, "base_") {
			consider(child.resolve().writtenAt(child, attribute{name: child.Role, offset: child.offset}))
		}
	}
	return base, given
}

// readStereotypes hands each application to its element. Profiles are told by the names of their
// stereotypes, because their prefixes and addresses differ between tools and versions.
func (f *file) readStereotypes() {
	f.root.Walk(func(e *Element) bool {
		if !e.foreign {
			return true
		}
		if base, given := e.base(); base.Target != nil {
			base.Target.apply(e.Role, e, e.fields()...)
		} else if given && f.own {
			f.model.reportOwnerless(e, base)
		}
		return false
	})
}

func (e *Element) fields() []*Tag {
	var tags []*Tag
	for _, a := range e.attributes {
		if !strings.HasPrefix(a.name, "base_") && a.value != "" && !e.link {
			tags = append(tags, &Tag{Name: a.name, Value: a.value, element: e, at: a})
		}
	}
	for _, child := range e.Children {
		if !strings.HasPrefix(child.Role, "base_") {
			tags = append(tags, &Tag{Name: child.Role, Value: child.text, Tags: child.fields(),
				element: child, at: attribute{name: child.Role, offset: child.offset}})
		}
	}
	return tags
}

// extension yields what was kept of a tool's own data on the element, in one role.
func (e *Element) extension(role string) []*Element {
	if e.more == nil {
		return nil
	}
	e.Spend(len(e.more.extension))
	var found []*Element
	for _, kept := range e.more.extension {
		if kept.Role == role {
			found = append(found, kept)
		}
	}
	return found
}
