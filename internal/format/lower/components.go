package lower

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/document"
)

// Component is a class, a block or a box as drawn, or only a name such as a swimlane's.
type Component struct {
	Name string
	Keys *document.Node // its place in the document, for its tags and what is untranslated

	// Abstract makes it a definition in the library, unless it is in use.
	Abstract bool

	// HasMachine says that it has a state machine, which may not be written yet.
	HasMachine bool

	// IsStandIn says that it stands for a type which was not found. It is untranslated until an
	// including file says how it fails.
	IsStandIn bool

	// Like is the general that it copies. Inherit chooses it, unless SetLike has.
	Like *Component

	generals   []general
	declaredBy map[string]*Component // of each part that it has a copy of
	isSettled  bool                  // by Inherit
}

// Component returns the component of a name, and adds it if it is new.
func (s *System) Component(name string, pos source.Pos) *Component {
	if s.componentNamed[name] == nil {
		s.componentNamed[name] = &Component{Name: name, Keys: s.element("components", name, pos)}
		s.components = append(s.components, s.componentNamed[name])
	}
	return s.componentNamed[name]
}

// Find returns the component of a name, or nil.
func (s *System) Find(name string) *Component { return s.componentNamed[name] }

// StandIn makes a component a stand-in, for a reason that is given once.
func (c *Component) StandIn(pos source.Pos, format string, args ...any) {
	if !c.IsStandIn {
		c.IsStandIn = true
		Untranslated(c.Keys, pos, format, args...)
	}
}

// StandIns lists the names of the stand-ins.
func (s *System) StandIns() []string {
	var names []string
	for _, c := range s.components {
		if c.IsStandIn {
			names = append(names, c.Name)
		}
	}
	return names
}

// Use says that a component fails with another.
func (c *Component) Use(name string, pos source.Pos) {
	uses := c.Keys.Get("uses").Elements()
	at, isKnown := slices.BinarySearchFunc(uses, name, func(used *document.Node, name string) int {
		return cmp.Compare(used.Text, name)
	})
	if !isKnown {
		c.Keys.Set("uses", document.NewList(pos, slices.Insert(uses, at, document.NewString(pos, name))...))
	}
}

// Part is one composition as drawn.
type Part struct {
	Role Wish
	Keys *document.Node // for its tags
}

// NewPart returns a part whose type is the component of a name.
func NewPart(kind string, pos source.Pos) Part {
	return Part{Keys: document.NewMap(pos).Set("type", document.NewString(pos, kind))}
}

// Count is the upper bound of a part's multiplicity.
type Count int

// The counts that are no number of copies. An including file has to give those.
const (
	Unbounded  Count = -1
	Unreadable Count = -2
)

// SetCount gives a part its count. One that has none has the count that it inherits, or else 1.
func (p Part) SetCount(count Count, pos source.Pos) {
	switch count {
	case Unbounded:
		p.Keys.Set("count", document.NewString(pos, "*"))
	case Unreadable:
		p.Keys.Set("count", document.NewNull(pos))
	default:
		p.Keys.Set("count", document.NewInt(pos, int(count)))
	}
}

// AddParts names the parts that one diagram gives a component.
func (c *Component) AddParts(parts []Part) {
	wishes := make([]Wish, len(parts))
	for i, part := range parts {
		wishes[i] = part.Role
	}
	for i, name := range Unique(wishes) {
		c.AddPart(name, parts[i])
	}
}

// AddPart merges a part with what another diagram has said of it.
func (c *Component) AddPart(name string, part Part) {
	parts := c.Keys.Child("parts", part.Keys.Pos)
	known := parts.Get(name)
	if known == nil {
		parts.Set(name, part.Keys)
		return
	}
	for _, entry := range part.Keys.Entries {
		if old := known.Get(entry.Key); old != nil && old.Text != entry.Value.Text {
			Untranslated(c.Keys, entry.Pos, "two diagrams give the part %q a different %s, %q and %q; make them agree",
				name, entry.Key, min(old.Text, entry.Value.Text), max(old.Text, entry.Value.Text))
		}
		known.Put(entry)
	}
}
