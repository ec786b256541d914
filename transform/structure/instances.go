package structure

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/solve/faulttree"
)

// Node is a node of a fault tree.
type Node = faulttree.Node

// world is one expansion of the system, in which each path has one instance and one event.
type world struct {
	*System
	roots  map[*kind]*instance
	events map[string]*faulttree.Event // those that copies share
	within []*instance                 // whose trees are being built
}

// instance is one copy of a component, in its place.
type instance struct {
	kind     *kind
	path     string
	shared   []coupling   // the common causes that it lies under, outermost first
	children [][]instance // by slot, as far as they were asked for

	state   progress
	failure Node // nil if it cannot be built
}

// coupling is a common cause, and the index in an instance's path that it replaces with a star.
type coupling struct {
	beta     *model.Quantity
	from, to int
}

func (s *System) newWorld() *world {
	return &world{System: s, roots: map[*kind]*instance{}, events: map[string]*faulttree.Event{}}
}

// topOf builds the tree of a type. For one that is also a part, it takes a world of its own in
// which the type's first instance bears the type's name, so that `uses` still find what is in it.
func (s *System) topOf(k *kind) Node {
	if k.broken {
		return nil
	}
	if !k.isPart() {
		return s.world.failure(s.world.first(k), k.Pos)
	}
	w := s.newWorld()
	top := w.first(k)
	if top == nil {
		top = &instance{kind: k}
	}
	top.path, top.shared = k.Name, nil
	return w.failure(top, k.Pos)
}

// first returns the first instance of a type, or nil if it has none.
func (w *world) first(k *kind) *instance {
	if !k.isPart() {
		if w.roots[k] == nil {
			w.roots[k] = &instance{kind: k, path: k.Name}
		}
		return w.roots[k]
	}
	for _, place := range k.fills {
		w.run.Spend(k.Pos, 1)
		if !place.owner.broken && place.owner.count() > 0 {
			if owner := w.first(place.owner); owner != nil {
				return &w.copies(owner, place)[0]
			}
		}
	}
	return nil
}

// copies returns the instances that fill one of an instance's parts.
func (w *world) copies(i *instance, place *slot) []instance {
	if i.children == nil {
		i.children = make([][]instance, len(i.kind.slots))
	}
	if made := i.children[place.index]; made != nil {
		return made
	}
	stem := i.path + "." + place.Name
	w.run.Spend(place.Pos, place.copies*(1+len(stem)/bytesPerStep))
	made := make([]instance, place.copies)
	for n := range made {
		made[n] = instance{kind: place.kind, path: stem, shared: i.shared}
		if place.copies == 1 {
			continue
		}
		made[n].path = stem + "[" + strconv.Itoa(n+1) + "]"
		if beta := place.CommonCause; beta != nil && (!beta.Known || beta.Value > 0) {
			made[n].shared = append(slices.Clip(i.shared), coupling{beta, len(stem) + 1, len(made[n].path) - 1})
		}
	}
	i.children[place.index] = made
	return made
}

// bytesPerStep counts the length of paths as work, since long names multiply with the instances.
const bytesPerStep = 8

// match is what a name leads to.
type match struct {
	instance *instance // the first, if there are several
	count    int       // up to several
	doomed   bool      // the way leads through an error that is already reported
}

// find returns the one instance that a name means: that of a type or of a part, followed by any path down from it.
// If it returns nil, an error has been reported.
func (w *world) find(name model.Text) *instance {
	found := w.lookUp(name.Value)
	switch {
	case found.doomed:
	case found.count == 0:
		names := append(w.run.Model.Components.Names(), w.run.Model.Groups.Names()...)
		w.run.Findings.Add(rule.UnknownName, name.Pos, "there is no component or path %q%s", name.Value, phrase.Suggest(name.Value, names))
	case found.count > 1:
		w.run.Findings.Add(rule.AmbiguousName, name.Pos, "%q fits several instances; give the path of one, such as %q", name.Value, found.instance.path)
	default:
		return found.instance
	}
	return nil
}

func (w *world) lookUp(name string) match {
	for end := len(name); end > 0; end = strings.LastIndexAny(name[:end], ".[") {
		if k := w.types[name[:end]]; k != nil && !strings.HasPrefix(name[end:], "[") {
			if found := w.descend(w.instancesOf(k), name[end:]); found.count > 0 || found.doomed {
				return found
			}
		}
		var found match
		for _, place := range w.roles[name[:end]] {
			found = found.plus(w.descend(w.instancesOf(place.owner), "."+name))
		}
		if found.count > 0 || found.doomed {
			return found
		}
	}
	return match{}
}

func (w *world) instancesOf(k *kind) match {
	first := w.first(k)
	return match{instance: first, count: k.count(), doomed: first == nil}
}

func (m match) plus(other match) match {
	if m.count == 0 {
		m.instance = other.instance
	}
	return match{instance: m.instance, count: m.count + other.count, doomed: m.doomed || other.doomed}
}

// descend follows a path such as ".Channel[1].Cable". Names may hold dots, so each part is tried as a prefix.
func (w *world) descend(from match, path string) match {
	if path == "" || from.doomed {
		return from
	}
	if from.instance.kind.broken {
		return match{doomed: true}
	}
	path, dotted := strings.CutPrefix(path, ".")
	if !dotted {
		return match{}
	}
	w.run.Spend(from.instance.kind.Pos, 1+len(from.instance.kind.slots)/16)
	for _, place := range from.instance.kind.slots {
		rest, ok := strings.CutPrefix(path, place.Name)
		if !ok {
			continue
		}
		next, index := match{count: from.count * min(several, place.copies)}, 1
		if _, err := fmt.Sscanf(rest, "[%d]", &index); err == nil {
			_, rest, _ = strings.Cut(rest, "]")
			next.count = from.count
		}
		if index < 1 || index > place.copies {
			continue
		}
		next.instance, next.count = &w.copies(from.instance, place)[index-1], min(several, next.count)
		if found := w.descend(next, rest); found.count > 0 || found.doomed {
			return found
		}
	}
	return match{}
}
