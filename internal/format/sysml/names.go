package sysml

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
)

// nameOf returns the name that an element goes by. One without its own takes that of what it
// redefines or refers to.
func nameOf(e *element) string {
	switch {
	case e.Name != "" || e.Kind == syntax.Import || e.Kind == "expose":
		return e.Name
	case e.ShortName != "":
		return e.ShortName
	case len(e.Redefines) > 0:
		return e.Redefines[0].Last()
	case e.Target != nil:
		return e.Target.Last()
	}
	return ""
}

func namesOf(e *element) []string {
	switch name := nameOf(e); {
	case name == "":
		return nil
	case e.ShortName != "" && e.ShortName != name:
		return []string{name, e.ShortName}
	default:
		return []string{name}
	}
}

// roleOf names a part by its own name, or else by its type.
func roleOf(usage *element) string {
	if name := nameOf(usage); name != "" {
		return name
	}
	if refs := specialisations(usage); len(refs) > 0 {
		return refs[0].Last()
	}
	return "unnamed"
}

func roles(parts []counted) []string {
	wishes := make([]lower.Wish, len(parts))
	for i, part := range parts {
		wishes[i] = lower.Wish{Name: roleOf(part.usage), Hints: []string{nameOf(part.usage.Owner)}, Invented: nameOf(part.usage) == ""}
	}
	return lower.Unique(wishes)
}

func qualified(e *element) string {
	var names []string
	for ; e != nil; e = e.Owner {
		if name := nameOf(e); name != "" {
			names = append(names, name)
		}
	}
	slices.Reverse(names)
	return strings.Join(names, "::")
}

// wishOf lets a definition keep its name where a usage has it too.
func wishOf(e *element) lower.Wish {
	return lower.Wish{Name: roleOf(e), Hints: []string{nameOf(e.Owner), qualified(e.Owner), e.Pos.File}, Invented: !e.Has(syntax.Def)}
}

func namesFor(elements []*element) []string {
	wishes := make([]lower.Wish, len(elements))
	for i, e := range elements {
		wishes[i] = wishOf(e)
	}
	return lower.Unique(wishes)
}

// nameComponents names the components that are needed so far.
func (t *translator) nameComponents() {
	for i, name := range namesFor(t.needed) {
		t.names[t.needed[i]], t.taken[name] = name, true
	}
}

// componentName returns the name of the component for an element, and adds it if it is new.
func (t *translator) componentName(e *element) string {
	t.need(e)
	e = t.component(e)
	if t.names[e] == "" {
		name := roleOf(e)
		if t.taken[name] || !e.Has(syntax.Def) && len(t.declared[name]) > 1 {
			name += " (" + qualified(e.Owner) + ")"
		}
		for t.taken[name] {
			name += "'"
		}
		t.names[e], t.taken[name] = name, true
	}
	return t.names[e]
}
