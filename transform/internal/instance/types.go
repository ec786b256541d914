package instance

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/failure"
)

// Type is a component or a group, as the type of instances. A drawn block that bears a group's name is both.
type Type struct {
	*model.Element
	Component *model.Component
	Group     *model.Group
	Slots     []*Slot      // its parts, by name
	Members   []*Member    // by name
	Uses      []model.Text // by name
	Broken    bool         // an error at or below it has been reported

	fills  []*Slot   // the parts that are of this type
	heldAs []*Member // the members that are
	names  *typeNames

	size, depth int // of one instance, with its parts expanded
	visit       progress
	population  int // its instances as a root or a part, counted up to several; -1 until then
	withData    *bool
}

// Slot is one part of a type.
type Slot struct {
	*model.Part
	Owner, Type *Type
	Copies      int

	index int // among its owner's slots
}

type progress uint8

const (
	unvisited progress = iota
	visiting
	visited
)

// several is as far as instances need counting.
const several = 2

// IsPart reports whether some part has the type.
func (k *Type) IsPart() bool { return len(k.fills) > 0 }

// FailsAsGroup reports whether the type's own failure is that of its group. A block with parts fails as they do.
func (k *Type) FailsAsGroup() bool { return k.Group != nil && len(k.Slots) == 0 }

// IsLeaf reports whether the type has neither parts nor uses.
func (k *Type) IsLeaf() bool { return len(k.Slots)+len(k.Uses) == 0 }

// Effect returns the type's effect of that name, or nil.
func (k *Type) Effect(name string) *model.Effect {
	if k.Component == nil {
		return nil
	}
	return k.Component.Effects.Get(name)
}

// catalog is the types of a model, which all its trees share.
type catalog struct {
	run       *analysis.Run
	types     map[string]*Type
	sorted    []*Type
	roles     map[string][]*Type // by the name of a part or a member, the types that have one
	instances int                // whose failure has been built, in all trees
	census    census
}

// Type returns the component or group of that name, or nil.
func (c *catalog) Type(name string) *Type { return c.types[name] }

// Types returns the types by name.
func (c *catalog) Types() []*Type { return c.sorted }

func newCatalog(run *analysis.Run) *catalog {
	c := &catalog{run: run, types: map[string]*Type{}, roles: map[string][]*Type{}}
	m := run.Model
	for _, group := range m.Groups.All() {
		c.types[group.Name] = &Type{Element: &group.Element, Group: group, Broken: group.Broken, population: -1}
	}
	components := slices.Concat(m.Components.Sorted(), m.Library.Sorted())
	for _, component := range components {
		c.types[component.Name] = &Type{
			Element: &component.Element, Component: component, Group: m.Groups.Get(component.Name),
			Uses:   slices.SortedFunc(slices.Values(component.Uses), byValue),
			Broken: component.Broken || failure.Of(run, component).Broken, population: -1,
		}
	}
	for _, k := range c.types {
		c.sorted = append(c.sorted, k)
	}
	slices.SortFunc(c.sorted, func(a, b *Type) int { return strings.Compare(a.Name, b.Name) })
	for _, component := range components {
		c.linkParts(c.types[component.Name])
	}
	for _, group := range m.Groups.Sorted() {
		c.linkMembers(c.types[group.Name])
	}
	for _, component := range components {
		c.measure(c.types[component.Name], nil)
	}
	c.cutCycles()
	return c
}

func byValue(a, b model.Text) int { return strings.Compare(a.Value, b.Value) }

func (c *catalog) linkParts(owner *Type) {
	findings, component := c.run.Findings, owner.Component
	if needs := component.Needs.Int(0); needs > component.Parts.Len() && !component.Broken {
		findings.Add(rule.ImpossibleVote, component.Needs.Pos,
			"%q needs %d of its different parts but has %d; to count the copies of a part, put `needs` on that part",
			owner.Name, needs, component.Parts.Len())
		owner.Broken = true
	}
	for _, part := range component.Parts.Sorted() {
		filler := c.types[part.Type.Value]
		if filler == nil {
			if !part.Broken {
				findings.Add(rule.UnknownName, part.Type.Pos, "there is no component %q to be a part of %q%s",
					part.Type.Value, owner.Name, c.suggestType(part.Type.Value))
			}
			owner.Broken = true
			continue
		}
		slot := &Slot{Part: part, Owner: owner, Type: filler, index: len(owner.Slots), Copies: max(1, part.Count.Int(1))}
		owner.Slots = append(owner.Slots, slot)
		filler.fills = append(filler.fills, slot)
		c.roles[part.Name] = append(c.roles[part.Name], owner)
		if !part.Broken && !slot.isOpen() {
			c.checkCopies(slot)
		}
	}
}

func (c *catalog) checkCopies(slot *Slot) {
	if needs := slot.Needs.Int(0); needs > slot.Copies {
		c.run.Findings.Add(rule.ImpossibleVote, slot.Needs.Pos,
			"%q needs %d copies of %q but has %d; lower `needs`, or raise `count`",
			slot.Owner.Name, needs, slot.Name, slot.Copies)
		slot.Owner.Broken = true
	}
	if slot.CommonCause != nil && slot.Copies == 1 {
		c.run.Findings.Add(rule.LoneCommonCause, slot.CommonCause.Pos,
			"%q has one copy, so its common cause couples nothing; give it a `count`, or remove this", slot.Name)
	}
}

// isOpen reports whether the number of copies is "*" or blank.
func (s *Slot) isOpen() bool { return s.Count != nil && !s.Count.Known }

func (c *catalog) suggestType(name string) string {
	names := slices.Concat(c.run.Model.Components.Names(), c.run.Model.Groups.Names())
	if _, near := phrase.Nearest(name, names); !near {
		return "; define it under `components`"
	}
	return phrase.Suggest(name, names)
}

// measure finds cycles of parts and sizes past the limits, before anything is expanded.
func (c *catalog) measure(k *Type, within []*Type) {
	if k.visit != unvisited {
		return
	}
	k.visit, k.size, k.depth = visiting, 1, 1
	within = append(within, k)
	limits := c.run.Limits
	for _, slot := range k.Slots {
		if slot.Type.visit == visiting {
			c.reportCycle(slot, within)
			k.Broken = true
			continue
		}
		c.measure(slot.Type, within)
		k.Broken = k.Broken || slot.Type.Broken
		if k.Broken {
			continue
		}
		pos := slot.Pos
		if slot.Count != nil {
			pos = slot.Count.Pos
		}
		k.depth = max(k.depth, slot.Type.depth+1)
		switch {
		case slot.Copies > (limits.Of(limit.Instances)-k.size)/slot.Type.size:
			c.run.Findings.Add(rule.LimitExceeded, pos, "with %d of %q, %q is past %s",
				slot.Copies, slot.Name, k.Name, limits.Describe(limit.Instances))
			k.Broken = true
		case k.depth > limits.Of(limit.PartDepth):
			c.run.Findings.Add(rule.LimitExceeded, pos, "%q is past %s", k.Name, limits.Describe(limit.PartDepth))
			k.Broken = true
		default:
			k.size += slot.Copies * slot.Type.size
		}
	}
	k.visit = visited
}

func (c *catalog) reportCycle(closing *Slot, within []*Type) {
	var names []string
	for _, k := range within[slices.Index(within, closing.Type):] {
		names = append(names, k.Name)
	}
	c.run.Findings.Add(rule.DefinitionCycle, closing.Pos,
		"the parts form a cycle: %s → %s; nothing can be a part of itself, so remove one",
		strings.Join(names, " → "), closing.Type.Name)
}

// count returns how many instances of a type the model has as a root or as parts, up to several.
func (k *Type) count() int {
	if k.population >= 0 {
		return k.population
	}
	k.population = 0 // what a cycle of parts finds
	total := 0
	for _, slot := range k.fills {
		total += slot.count() * slot.Owner.count()
	}
	if !k.IsPart() {
		total = 1
	}
	k.population = min(several, total)
	return k.population
}

// count returns the number of copies, up to several.
func (s *Slot) count() int {
	if s.isOpen() {
		return several
	}
	return min(several, s.Copies)
}

// slot returns the part of that name, or nil.
func (k *Type) slot(name string) *Slot {
	at, found := slices.BinarySearchFunc(k.Slots, name, func(s *Slot, name string) int {
		return strings.Compare(s.Name, name)
	})
	if !found {
		return nil
	}
	return k.Slots[at]
}
