package instance

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
)

// step is the first name of a path, with its index if it has one. Names may hold dots, so a path has several readings.
type step struct {
	name    string
	index   int
	indexed bool
	rest    string // after the dot; empty at the end of the path
}

// steps returns the readings of a path's first step, the shortest first.
func steps(path string) []step {
	const mostReadings = 64
	var readings []step
	for end := 1; end <= len(path) && len(readings) < mostReadings; end++ {
		if end < len(path) && path[end] != '.' && path[end] != '[' {
			continue
		}
		next, rest := step{name: path[:end]}, path[end:]
		if digits, bracketed := strings.CutPrefix(rest, "["); bracketed {
			digits, after, closed := strings.Cut(digits, "]")
			index, err := strconv.Atoi(digits)
			if !closed || err != nil {
				continue
			}
			next.index, next.indexed, rest = index, true, after
		}
		next.rest = strings.TrimPrefix(rest, ".")
		if rest == "" || next.rest != rest && next.rest != "" {
			readings = append(readings, next)
		}
	}
	return readings
}

// children returns the parts or the member that a step names in an instance.
func (t *Tree) children(owner *Instance, s step) []*Instance {
	if slot := owner.Type.slot(s.name); slot != nil {
		return pick(t.Copies(owner, slot), s)
	}
	if member := owner.Type.member(s.name); member != nil {
		return pick([]*Instance{t.Member(owner, member)}, s)
	}
	return nil
}

func pick(copies []*Instance, s step) []*Instance {
	switch {
	case !s.indexed:
		return copies
	case s.index < 1 || s.index > len(copies):
		return nil
	}
	return copies[s.index-1 : s.index]
}

// match is what a name that must mean one instance leads to.
type match struct {
	instance *Instance // the first, if there are several
	count    int       // up to several
	doomed   bool      // the way leads through an error that is already reported
}

func (m match) isSettled() bool { return m.count > 0 || m.doomed }

func (m match) plus(other match) match {
	if m.count == 0 {
		m.instance = other.instance
	}
	return match{instance: m.instance, count: m.count + other.count, doomed: m.doomed || other.doomed}
}

// Find returns the one instance that a name means: that of a type or of a part, followed by any path down from it.
// If it returns nil, an error has been reported.
func (t *Tree) Find(name model.Text) *Instance {
	if t.used[name.Value] == nil {
		t.used[name.Value] = t.only(name, t.lookUp(name.Value))
	}
	return t.used[name.Value]
}

func (t *Tree) only(name model.Text, found match) *Instance {
	switch {
	case found.doomed:
	case found.count == 0:
		names := append(t.run.Model.Components.Names(), t.run.Model.Groups.Names()...)
		t.run.Findings.Add(rule.UnknownName, name.Pos, "there is no component or path %q%s",
			name.Value, phrase.Suggest(name.Value, names))
	case found.count > 1:
		t.run.Findings.Add(rule.AmbiguousName, name.Pos, "%q fits several instances; give the path of one, such as %q",
			name.Value, found.instance.Path)
	default:
		return found.instance
	}
	return nil
}

func (t *Tree) lookUp(name string) match {
	for _, s := range slices.Backward(steps(name)) {
		if k := t.types[s.name]; k != nil && !s.indexed {
			if found := t.descend(t.matchOf(k), s.rest); found.isSettled() {
				return found
			}
		}
		var asPart, asMember match
		for _, owner := range t.roles[s.name] {
			if owner.slot(s.name) != nil {
				asPart = asPart.plus(t.descend(t.matchOf(owner), name))
			} else {
				asMember = asMember.plus(t.descend(t.matchOf(owner), name))
			}
		}
		if asPart.isSettled() {
			return asPart
		}
		if asMember.isSettled() {
			return asMember
		}
	}
	return match{}
}

func (t *Tree) matchOf(k *Type) match {
	first := t.First(k)
	return match{instance: first, count: k.count(), doomed: first == nil}
}

// descend follows a path such as "Channel[1].Cable".
func (t *Tree) descend(from match, path string) match {
	if path == "" || from.doomed {
		return from
	}
	if from.instance.Type.Broken {
		return match{doomed: true}
	}
	for _, s := range steps(path) {
		t.run.Spend(from.instance.Type.Pos, 1)
		children := t.children(from.instance, s)
		if len(children) == 0 {
			continue
		}
		next := match{instance: children[0], count: min(several, from.count*len(children))}
		if found := t.descend(next, s.rest); found.isSettled() {
			return found
		}
	}
	return match{}
}

// Place is something of one instance, such as a failure or a trigger.
type Place struct {
	Instance *Instance
	Member   string
}

// Locate finds what a name in an expression or a call fits. From an instance, it looks among that one's own
// members and parts, then among its owners' parts, nearest first, and then in the whole model. has tells whether
// an instance has a member of that name. Unless every fit is wanted, it gives the one nearest to from, which may be nil.
func (t *Tree) Locate(from *Instance, name string, has func(*Instance, string) bool, every bool) []Place {
	s := &search{Tree: t, from: from, has: has, every: every}
	s.locate(name)
	return s.found
}

type search struct {
	*Tree
	from   *Instance
	has    func(*Instance, string) bool
	every  bool
	found  []Place
	seen   map[*Instance]bool // a member can be reached through several groups
	doomed bool
}

func (s *search) locate(name string) {
	if s.from != nil && s.has(s.from, name) {
		s.found = []Place{{s.from, name}}
		return
	}
	readings := steps(name)
	for owner := s.from; owner != nil; owner = owner.Owner {
		if s.inParts(owner, readings) || s.inPartsByType(owner, readings) {
			return
		}
	}
	if !s.every && s.from != nil && s.inUsed(readings) {
		return
	}
	for _, first := range slices.Backward(readings) {
		if k := s.types[first.name]; k != nil && !first.indexed && s.inEach(s.candidates(k), first.rest) {
			return
		}
		for _, owner := range s.roles[first.name] {
			for _, i := range s.candidates(owner) {
				if s.every || s.found == nil {
					s.inParts(i, []step{first})
				}
			}
		}
		if s.found != nil {
			return
		}
	}
}

func (s *search) candidates(k *Type) []*Instance {
	var found []*Instance
	if s.every {
		found = s.InstancesOf(k)
	} else if nearest := s.nearest(k, s.from); nearest != nil {
		found = []*Instance{nearest}
	}
	s.doomed = s.doomed || len(found) == 0
	return found
}

// inUsed lets the name of a type mean the instance of it that is used.
func (s *search) inUsed(readings []step) bool {
	for _, name := range s.from.Type.Uses {
		used := s.Find(name)
		for _, first := range readings {
			if used != nil && !first.indexed && used.isCalled(first.name) && s.inEach([]*Instance{used}, first.rest) {
				return true
			}
		}
	}
	return false
}

func (i *Instance) isCalled(name string) bool {
	return i.Type.Name == name || i.Slot != nil && i.Slot.Name == name
}

func (s *search) inParts(owner *Instance, readings []step) bool {
	if owner.Type.Broken {
		s.doomed = true
		return false
	}
	return slices.ContainsFunc(readings, func(first step) bool { return s.inEach(s.children(owner, first), first.rest) })
}

// inPartsByType lets the name of a type stand for the parts that it fills under other names.
func (s *search) inPartsByType(owner *Instance, readings []step) bool {
	for _, first := range readings {
		k := s.types[first.name]
		if k == nil || first.indexed || owner.Type.Broken {
			continue
		}
		s.run.Spend(k.Pos, (len(k.fills)+len(k.heldAs))/16)
		var children []*Instance
		for _, slot := range k.fills {
			if slot.Owner == owner.Type {
				children = append(children, s.Copies(owner, slot)...)
			}
		}
		for _, member := range k.heldAs {
			if member.Group == owner.Type {
				children = append(children, s.Member(owner, member))
			}
		}
		if s.inEach(children, first.rest) {
			return true
		}
	}
	return false
}

// inEach looks for the rest of a path in some instances of one type, and reports whether it fits.
func (s *search) inEach(instances []*Instance, rest string) bool {
	if rest == "" || len(instances) == 0 {
		return false
	}
	if !s.every {
		instances = []*Instance{s.closest(instances)}
	}
	fits, readings := false, steps(rest)
	for _, i := range instances {
		s.run.Spend(i.Type.Pos, 2)
		if s.has(i, rest) {
			s.add(Place{i, rest})
		} else if !s.inParts(i, readings) {
			break
		}
		fits = true
	}
	return fits
}

func (s *search) add(place Place) {
	if len(place.Instance.Type.heldAs) > 0 {
		if s.seen[place.Instance] {
			return
		}
		if s.seen == nil {
			s.seen = map[*Instance]bool{}
		}
		s.seen[place.Instance] = true
	}
	s.found = append(s.found, place)
}

// closest returns, of some instances of one type, the one that the search starts in, or else the first.
func (s *search) closest(instances []*Instance) *Instance {
	for above := range s.from.upwards() {
		if above.Type != instances[0].Type {
			continue
		}
		isInPlace := above.Index <= len(instances) && instances[above.Index-1] == above
		if isInPlace || slices.Contains(instances, above) {
			return above
		}
	}
	return instances[0]
}

// upwards yields the instance, which may be nil, and then its owners.
func (i *Instance) upwards() iter.Seq[*Instance] {
	return func(yield func(*Instance) bool) {
		for above := i; above != nil; above = above.Owner {
			if !yield(above) {
				return
			}
		}
	}
}
