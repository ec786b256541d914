// Package instance expands a model into the one tree of instances that every method reads, and resolves
// conditions over them: `failed`, effects, the symptoms of groups, and any expression.
package instance

import (
	"slices"
	"strconv"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
)

// Tree is one expansion of a model, in which each path has one instance. It grows as far as it is asked about.
type Tree struct {
	*catalog
	roots      map[*Type]*Instance
	all        map[*Type][]*Instance
	firstUnder map[*Type]map[*Instance]*Instance
	scoped     map[scopedMember]*Instance
	used       map[string]*Instance // by the name in `uses`
	shared     map[string]*Source   // by path
	supplied   map[*Instance][]model.Text
	conditions map[conditionKey]*Condition
	building   []conditionKey
	underway   map[conditionKey]bool
}

// Instance is one copy of a component or a group, in its place.
type Instance struct {
	Type  *Type
	Path  string
	Owner *Instance // nil for a root
	Slot  *Slot     // nil for a root, and for a member that is no part
	Index int       // among the copies of its part, from 1

	listedBy  *Type         // the group that lists it under its own name, if it is that group's own copy
	couplings []coupling    // the common causes that it lies under, outermost first
	parts     [][]*Instance // by slot, as far as they were asked for
	members   []*Instance   // likewise
	sources   []*Source

	own, failed *Condition
	state       progress // of failed
}

// Of returns the run's tree, having reported what is wrong with the model's parts, uses and effects.
func Of(run *analysis.Run) *Tree {
	state := analysis.Shared(run, func(run *analysis.Run) *shared { return &shared{tree: newCatalog(run).newTree()} })
	if !state.checked {
		state.checked = true // first, since checking an effect may lead to a group, which asks for the tree
		state.tree.check()
	}
	return state.tree
}

type shared struct {
	tree    *Tree
	checked bool
}

func (c *catalog) newTree() *Tree {
	return &Tree{
		catalog: c, roots: map[*Type]*Instance{}, all: map[*Type][]*Instance{},
		firstUnder: map[*Type]map[*Instance]*Instance{}, scoped: map[scopedMember]*Instance{},
		used: map[string]*Instance{}, shared: map[string]*Source{}, supplied: map[*Instance][]model.Text{},
		conditions: map[conditionKey]*Condition{}, underway: map[conditionKey]bool{},
	}
}

// check follows every name, so that a wrong one is reported even where no result rests on it.
func (t *Tree) check() {
	for _, component := range t.run.Model.Components.Sorted() {
		for _, used := range component.Uses {
			t.Find(used)
		}
	}
	for _, k := range t.sorted {
		if k.Component == nil || k.Component.Effects.Len() == 0 || k.Broken {
			continue
		}
		if first := t.firstOfAll(k); first != nil {
			for _, effect := range k.Component.Effects.Sorted() {
				t.effect(first, effect, effect.Pos)
			}
		}
	}
	for _, effect := range t.run.Model.Effects.Sorted() {
		t.effect(nil, effect, effect.Pos)
	}
}

// Apart returns one instance of a type that bears the type's name and lies under no common cause. For a
// part, that takes a tree of its own, in which `uses` still find what is in the instance.
func (t *Tree) Apart(k *Type) (*Tree, *Instance) {
	if !k.IsPart() {
		return t, t.root(k)
	}
	apart := t.newTree()
	top := apart.First(k)
	if top == nil {
		top = &Instance{Type: k}
	}
	top.Path, top.couplings, top.Slot = k.Name, nil, nil
	return apart, top
}

func (t *Tree) root(k *Type) *Instance {
	if t.roots[k] == nil {
		t.roots[k] = &Instance{Type: k, Path: k.Name, Index: 1}
	}
	return t.roots[k]
}

// First returns a type's first instance as a part, or else its root. It returns nil after an error above it.
func (t *Tree) First(k *Type) *Instance {
	if !k.IsPart() {
		return t.root(k)
	}
	for _, slot := range k.fills {
		t.run.Spend(k.Pos, 1)
		if slot.Owner.Broken || slot.Owner.count() == 0 {
			continue
		}
		if owner := t.First(slot.Owner); owner != nil {
			return t.Copies(owner, slot)[0]
		}
	}
	return nil
}

// bytesPerStep counts the length of paths as work, since long names multiply with the instances.
const bytesPerStep = 8

// Copies returns the instances that fill one of an instance's parts.
func (t *Tree) Copies(owner *Instance, slot *Slot) []*Instance {
	if owner.parts == nil {
		owner.parts = make([][]*Instance, len(owner.Type.Slots))
	}
	if made := owner.parts[slot.index]; made != nil {
		return made
	}
	stem := owner.Path + "." + slot.Name
	t.run.Spend(slot.Pos, slot.Copies*(1+len(stem)/bytesPerStep))
	block, made := make([]Instance, slot.Copies), make([]*Instance, slot.Copies)
	for n := range block {
		block[n] = Instance{Type: slot.Type, Path: stem, Owner: owner, Slot: slot, Index: n + 1, couplings: owner.couplings}
		made[n] = &block[n]
		if slot.Copies == 1 {
			continue
		}
		made[n].Path = stem + "[" + strconv.Itoa(n+1) + "]"
		if beta := slot.CommonCause; beta != nil && (!beta.Known || beta.Value > 0) {
			made[n].couplings = append(slices.Clip(owner.couplings), coupling{beta, len(stem) + 1, len(made[n].Path) - 1})
		}
	}
	owner.parts[slot.index] = made
	return made
}

// InstancesOf returns every instance of a type: as a part, as a member, or else as a root.
// The caller must not change the slice.
func (t *Tree) InstancesOf(k *Type) []*Instance {
	if known, done := t.all[k]; done {
		return known
	}
	t.all[k] = nil // what a cycle finds
	var found []*Instance
	for _, slot := range k.fills {
		if slot.Owner.Broken {
			continue
		}
		for _, owner := range t.InstancesOf(slot.Owner) {
			found = append(found, t.Copies(owner, slot)...)
		}
	}
	if len(k.heldAs) > 0 {
		found = t.withMembers(k, found)
	} else if !k.IsPart() {
		found = []*Instance{t.root(k)}
	}
	t.run.Spend(k.Pos, len(found))
	t.all[k] = found
	return found
}

// withMembers adds to the parts of a type the members that are none of them.
func (t *Tree) withMembers(k *Type, parts []*Instance) []*Instance {
	found, seen := parts, map[*Instance]bool{}
	for _, part := range parts {
		seen[part] = true
	}
	if !k.IsPart() && t.standsAlone(k) {
		found = append(found, t.root(k))
		seen[t.root(k)] = true
	}
	for _, member := range k.heldAs {
		for _, group := range t.InstancesOf(member.Group) {
			if held := t.Member(group, member); !seen[held] {
				seen[held] = true
				found = append(found, held)
			}
		}
	}
	return found
}

// firstOfAll returns the first of InstancesOf, without expanding the others where it can.
func (t *Tree) firstOfAll(k *Type) *Instance {
	if k.IsPart() || len(k.heldAs) == 0 {
		return t.First(k)
	}
	if all := t.InstancesOf(k); len(all) > 0 {
		return all[0]
	}
	return nil
}

// nearest returns the instance of a type that shares the most owners with another instance, which may be nil.
func (t *Tree) nearest(k *Type, from *Instance) *Instance {
	if from == nil || k.count() < several && len(k.heldAs) == 0 {
		return t.firstOfAll(k)
	}
	if t.firstUnder[k] == nil {
		under := map[*Instance]*Instance{}
		for _, i := range t.InstancesOf(k) {
			for above := i; above != nil && under[above] == nil; above = above.Owner {
				under[above] = i
			}
		}
		t.firstUnder[k] = under
	}
	for above := from; above != nil; above = above.Owner {
		if found := t.firstUnder[k][above]; found != nil {
			return found
		}
	}
	return t.firstOfAll(k)
}

// Used returns the instances that an instance uses. One is nil if an error has been reported.
func (t *Tree) Used(i *Instance) []*Instance {
	used := make([]*Instance, len(i.Type.Uses))
	for n, name := range i.Type.Uses {
		used[n] = t.Find(name)
	}
	return used
}

// Admit counts instances against the limit, which each type alone may have kept to.
func (t *Tree) Admit(count int) bool {
	t.instances += count
	if t.instances <= t.run.Limits.Of(limit.Instances) {
		return true
	}
	t.run.Findings.Add(rule.LimitExceeded, t.run.Model.Pos, "the model is past %s", t.run.Limits.Describe(limit.Instances))
	return false
}

// coupling is a common cause, and the index in an instance's path that it replaces with a star.
type coupling struct {
	beta     *model.Quantity
	from, to int
}
