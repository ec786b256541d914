package structure

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/transform/failure"
	"github.com/modellint/modellint/transform/fmmd"
)

// kind is a component or a group, as the type of instances.
type kind struct {
	*model.Element
	component *model.Component // nil for a group
	group     *model.Group
	slots     []*slot      // its parts, by name
	fills     []*slot      // the parts that are of this type
	uses      []model.Text // by name
	broken    bool         // an error at or below it has been reported

	size, depth int // of one instance, fully expanded
	visit       progress
	population  int // its instances, counted up to several; -1 until then
	withData    *bool
}

// slot is one part of a type.
type slot struct {
	*model.Part
	owner, kind *kind
	index       int // among its owner's slots
	copies      int
}

type progress uint8

const (
	unvisited progress = iota
	visiting
	visited
)

// several is as far as instances need counting.
const several = 2

func (k *kind) isPart() bool { return len(k.fills) > 0 }

func (s *System) data(k *kind) *failure.Data {
	if k.group != nil {
		return fmmd.Derived(s.run, k.group)
	}
	return failure.Of(s.run, k.component)
}

func (s *System) collectTypes() {
	m := s.run.Model
	for _, group := range m.Groups.All() {
		s.types[group.Name] = &kind{Element: &group.Element, group: group, broken: group.Broken, population: -1}
	}
	components := slices.Concat(m.Components.Sorted(), m.Library.Sorted())
	for _, c := range components {
		k := &kind{Element: &c.Element, component: c, broken: c.Broken || failure.Of(s.run, c).Broken, population: -1}
		k.uses = slices.SortedFunc(slices.Values(c.Uses), func(a, b model.Text) int { return strings.Compare(a.Value, b.Value) })
		if c.Parts.Len() == 0 {
			k.group = m.Groups.Get(c.Name) // a drawn block, whose failure the group gives
		}
		s.types[c.Name] = k
	}
	for _, c := range components {
		s.linkParts(s.types[c.Name])
	}
	for _, c := range components {
		s.measure(s.types[c.Name], nil)
	}
}

func (s *System) linkParts(owner *kind) {
	findings, c := s.run.Findings, owner.component
	if needs := c.Needs.Int(0); needs > c.Parts.Len() && !c.Broken {
		findings.Add(rule.ImpossibleVote, c.Needs.Pos, "%q needs %d of its different parts but has %d; to count the copies of a part, put `needs` on that part",
			c.Name, needs, c.Parts.Len())
		owner.broken = true
	}
	for _, part := range c.Parts.Sorted() {
		filler := s.types[part.Type.Value]
		if filler == nil {
			if !part.Broken {
				findings.Add(rule.UnknownName, part.Type.Pos, "there is no component %q to be a part of %q%s", part.Type.Value, c.Name, s.suggestType(part.Type.Value))
			}
			owner.broken = true
			continue
		}
		place := &slot{Part: part, owner: owner, kind: filler, index: len(owner.slots), copies: max(1, part.Count.Int(1))}
		owner.slots, filler.fills = append(owner.slots, place), append(filler.fills, place)
		s.roles[part.Name] = append(s.roles[part.Name], place)
		if part.Broken || part.Count != nil && !part.Count.Known {
			continue
		}
		if needs := part.Needs.Int(0); needs > place.copies {
			findings.Add(rule.ImpossibleVote, part.Needs.Pos, "%q needs %d copies of %q but has %d; lower `needs`, or raise `count`", c.Name, needs, part.Name, place.copies)
			owner.broken = true
		}
		if part.CommonCause != nil && place.copies == 1 {
			findings.Add(rule.LoneCommonCause, part.CommonCause.Pos, "%q has one copy, so its common cause couples nothing; give it a `count`, or remove this", part.Name)
		}
	}
}

func (s *System) suggestType(name string) string {
	names := slices.Concat(s.run.Model.Components.Names(), s.run.Model.Groups.Names())
	if _, near := phrase.Nearest(name, names); !near {
		return "; define it under `components`"
	}
	return phrase.Suggest(name, names)
}

// measure finds cycles of parts and sizes past the limits, before anything is expanded.
func (s *System) measure(k *kind, within []*kind) {
	if k.visit != unvisited {
		return
	}
	k.visit, k.size, k.depth = visiting, 1, 1
	within = append(within, k)
	most := s.run.Limits.Of(limit.Instances)
	for _, place := range k.slots {
		if place.kind.visit == visiting {
			s.reportCycle(place, within)
			k.broken = true
			continue
		}
		s.measure(place.kind, within)
		k.broken = k.broken || place.kind.broken
		if k.broken {
			continue
		}
		pos := place.Pos
		if place.Count != nil {
			pos = place.Count.Pos
		}
		k.depth = max(k.depth, place.kind.depth+1)
		switch {
		case place.copies > (most-k.size)/place.kind.size:
			s.run.Findings.Add(rule.LimitExceeded, pos, "with %d of %q, %q is past %s", place.copies, place.Name, k.Name, s.run.Limits.Describe(limit.Instances))
			k.broken = true
		case k.depth > s.run.Limits.Of(limit.PartDepth):
			s.run.Findings.Add(rule.LimitExceeded, pos, "%q is past %s", k.Name, s.run.Limits.Describe(limit.PartDepth))
			k.broken = true
		default:
			k.size += place.copies * place.kind.size
		}
	}
	k.visit = visited
}

func (s *System) reportCycle(closing *slot, within []*kind) {
	var names []string
	for _, k := range within[slices.Index(within, closing.kind):] {
		names = append(names, k.Name)
	}
	s.run.Findings.Add(rule.DefinitionCycle, closing.Pos, "the parts form a cycle: %s → %s; nothing can be a part of itself, so remove one",
		strings.Join(names, " → "), closing.kind.Name)
}

// count returns how many instances of a type the model has, up to several.
func (k *kind) count() int {
	if k.population >= 0 {
		return k.population
	}
	k.population = 0 // what a cycle of parts finds
	total := 0
	for _, place := range k.fills {
		total += place.count()
	}
	if !k.isPart() {
		total = 1
	}
	k.population = min(several, total)
	return k.population
}

func (s *slot) count() int {
	if s.Count != nil && !s.Count.Known {
		return several * s.owner.count()
	}
	return min(several, s.copies) * s.owner.count()
}

// hasData reports whether a type, or anything under it or used by it, says how it fails.
// What could not be translated might, and so might what cannot be found.
func (s *System) hasData(k *kind) bool {
	if k.withData != nil {
		return *k.withData
	}
	k.withData = new(true) // what a cycle finds, so that it is expanded and reported
	has := k.broken || len(k.Untranslated) > 0 || s.data(k).Declared ||
		slices.ContainsFunc(k.slots, func(place *slot) bool { return s.hasData(place.kind) }) ||
		slices.ContainsFunc(k.uses, func(used model.Text) bool {
			found := s.world.find(used)
			return found == nil || s.hasData(found.kind)
		})
	k.withData = &has
	return has
}
