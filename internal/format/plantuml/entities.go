package plantuml

import (
	"cmp"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/plantuml/syntax"
)

// entity is one element of a class, component or use-case diagram.
type entity struct {
	code         string // what links call it
	kind         string
	pos          source.Pos
	within       *entity
	declarations []*syntax.Declaration
	holds        bool   // other elements are drawn inside it
	related      bool   // by composition or generalisation
	name         string // in the model
}

type scoped struct {
	within *entity
	code   string
}

// entities finds the elements of one diagram by the names that links use.
type entities struct {
	all      []*entity
	byScope  map[scoped]*entity
	byCode   map[string][]*entity
	byPath   map[string]*entity // with all their packages, and with the innermost
	declared map[*syntax.Declaration]*entity
}

func declare(declarations []*syntax.Declaration) *entities {
	s := &entities{
		byScope: map[scoped]*entity{}, byCode: map[string][]*entity{}, byPath: map[string]*entity{},
		declared: map[*syntax.Declaration]*entity{},
	}
	for _, d := range declarations {
		if d.Kind == "" {
			continue
		}
		within := s.declared[d.Within]
		e := cmp.Or(s.byScope[scoped{within, d.Name.Value}], s.qualified(d.Name.Value))
		if e == nil {
			e = s.add(d.Name, within)
		}
		if within != nil {
			within.holds = true
		}
		e.kind, e.declarations, s.declared[d] = cmp.Or(e.kind, d.Kind), append(e.declarations, d), e
	}
	for _, d := range declarations {
		if d.Kind == "" {
			e := s.find(d.Name, d.Within)
			e.declarations, s.declared[d] = append(e.declarations, d), e
		}
	}
	return s
}

func (s *entities) add(name syntax.Text, within *entity) *entity {
	e := &entity{code: name.Value, within: within, pos: name.Pos}
	s.all = append(s.all, e)
	s.byScope[scoped{within, e.code}] = e
	s.byCode[e.code] = append(s.byCode[e.code], e)
	if within != nil {
		for _, path := range []string{e.path(), within.code + "." + e.code} {
			path = strings.ReplaceAll(path, "::", ".")
			s.byPath[path] = cmp.Or(s.byPath[path], e)
		}
	}
	return e
}

// find returns the element that a name means where it is written. As in PlantUML, to name one that
// is not there is to draw it.
func (s *entities) find(name syntax.Text, at *syntax.Declaration) *entity {
	for scope := s.declared[at]; ; scope = scope.within {
		if e := s.byScope[scoped{scope, name.Value}]; e != nil {
			return e
		}
		if scope == nil {
			break
		}
	}
	if namesakes := s.byCode[name.Value]; len(namesakes) > 0 {
		return namesakes[0]
	}
	if e := s.qualified(name.Value); e != nil {
		return e
	}
	// A link may end at a member of a class.
	if at := strings.LastIndex(name.Value, "::"); at > 0 {
		if owners := s.byCode[name.Value[:at]]; len(owners) > 0 && syntax.IsClassKind(owners[0].kind) {
			return owners[0]
		}
	}
	return s.add(name, s.declared[at])
}

// qualified finds an element by a name that begins with its packages.
func (s *entities) qualified(name string) *entity {
	return s.byPath[strings.ReplaceAll(name, "::", ".")]
}

func (e *entity) path() string {
	const longest = 1000
	path := e.code
	for outer := e.within; outer != nil && len(path)+len(outer.code) < longest; outer = outer.within {
		path = outer.code + "." + path
	}
	return path
}

// name gives each element its code, with its package where others have that code too.
func (s *entities) name(text func(*entity) string) {
	var kept []*entity
	var wishes []lower.Wish
	for _, e := range s.all {
		e.name = cmp.Or(text(e), "unnamed")
		if !e.isComponent() {
			continue
		}
		wish := lower.Wish{Name: e.name}
		if e.within != nil {
			wish.Hints, wish.Invented = []string{plain(e.within.code), plain(e.within.path())}, true
		}
		kept, wishes = append(kept, e), append(wishes, wish)
	}
	for i, name := range lower.Unique(wishes) {
		kept[i].name = name
	}
}

func (e *entity) has(stereotypes ...string) bool {
	const mostDeclarations = 20
	return slices.ContainsFunc(e.declarations[:min(len(e.declarations), mostDeclarations)], func(d *syntax.Declaration) bool {
		return slices.ContainsFunc(d.Stereotypes, func(s string) bool { return slices.Contains(stereotypes, s) })
	})
}

func (e *entity) isActor() bool { return e.kind == "actor" || e.kind == "person" || e.has("actor") }

// isAssembly reports whether what is drawn inside an element is part of it, rather than only filed there.
func (e *entity) isAssembly() bool {
	return e.kind == "component" || e.kind == "node" || e.has("component", "block", "subsystem", "device")
}

func (e *entity) isComponent() bool {
	switch e.kind {
	case "usecase", "port", "portin", "portout", "label", "diamond", "json":
		return false
	case "package", "namespace":
		return e.related || e.isAssembly()
	}
	return e.related || !e.isActor() && (!e.holds || e.isAssembly())
}

// subject says which tags an element takes.
func (e *entity) subject() lower.Subject {
	switch {
	case e.isComponent():
		return lower.OnComponent
	case e.isActor(), e.kind == "usecase":
		return lower.OnBranch
	}
	return onNothing
}

// assembly returns the element that e is drawn as a part of, or nil.
func (e *entity) assembly() *entity {
	if !e.isComponent() || len(e.declarations) == 0 && e.kind != "component" || e.kind == "interface" {
		return nil
	}
	for outer := e.within; outer != nil; outer = outer.within {
		if outer.isAssembly() && outer.isComponent() {
			return outer
		}
	}
	return nil
}
