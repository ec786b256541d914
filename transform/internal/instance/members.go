package instance

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model"
)

// Member is one member of a group.
type Member struct {
	*model.Member
	Group, Type *Type

	// Itself says that it is listed under its own name, and so is the one thing of that name, which other
	// groups and parts may hold too. A member with an instance name, or from the library, is a copy of its own.
	Itself bool

	index int // among its group's members
}

// linkMembers leaves it to FMMD to report a member that is not defined.
func (c *catalog) linkMembers(group *Type) {
	for _, source := range group.Group.Members.Sorted() {
		k := c.types[source.Type.Value]
		if k == nil {
			continue
		}
		isListed := k.Group != nil || c.run.Model.Components.Get(k.Name) != nil
		member := &Member{Member: source, Group: group, Type: k, Itself: isListed && source.Name == k.Name}
		member.index = len(group.Members)
		group.Members = append(group.Members, member)
	}
}

// cutCycles drops each member that makes a group hold itself, which FMMD reports, and indexes the others.
func (c *catalog) cutCycles() {
	state := map[*Type]progress{}
	var visit func(*Type)
	visit = func(group *Type) {
		if state[group] != unvisited {
			return
		}
		state[group] = visiting
		group.Members = slices.DeleteFunc(group.Members, func(m *Member) bool { return state[m.Type] == visiting })
		for index, member := range group.Members {
			member.index = index
			member.Type.heldAs = append(member.Type.heldAs, member)
			c.roles[member.Name] = append(c.roles[member.Name], group)
			visit(member.Type)
		}
		state[group] = visited
	}
	for _, k := range c.sorted {
		if k.Group != nil {
			visit(k)
		}
	}
}

// member returns the member of that name, or nil.
func (k *Type) member(name string) *Member {
	at, found := slices.BinarySearchFunc(k.Members, name, func(m *Member, name string) int {
		return strings.Compare(m.Name, name)
	})
	if !found {
		return nil
	}
	return k.Members[at]
}

// Member returns the instance that is one member of an instance of a group.
func (t *Tree) Member(group *Instance, member *Member) *Instance {
	if group.members == nil {
		group.members = make([]*Instance, len(group.Type.Members))
	}
	if group.members[member.index] == nil {
		t.run.Spend(member.Pos, 4+len(group.Path)/bytesPerStep)
		if member.Itself {
			group.members[member.index] = t.theOne(group, member.Type)
		} else {
			group.members[member.index] = inside(group, member.Name, member.Type)
		}
	}
	return group.members[member.index]
}

func inside(owner *Instance, name string, k *Type) *Instance {
	return &Instance{Type: k, Path: owner.Path + "." + name, Owner: owner, Index: 1, couplings: owner.couplings}
}

type scopedMember struct {
	scope *Instance
	held  *Type
}

// theOne finds the thing that a group lists under its own name. It is shared as widely as no group that holds
// it is copied: copies of a group, or of a part that holds one, each have their own, unless their members use it.
func (t *Tree) theOne(group *Instance, held *Type) *Instance {
	if held.count() == 1 && t.isUsedWithin(group.Type, held) {
		if only := t.First(held); only != nil {
			return only
		}
	}
	scope := group
	for {
		if part := t.onlyPart(scope, held); part != nil {
			return part
		}
		if scope.Owner == nil || t.copiedIn(scope.Owner.Type)[held] {
			break
		}
		scope = scope.Owner
	}
	isUnique := scope.Owner == nil && (scope == group && !group.Type.IsPart() || !t.copiedIn(nil)[held])
	if isUnique && held.count() == 1 {
		if only := t.First(held); only != nil {
			return only
		}
	}
	if scope == group || len(held.heldAs) == 1 {
		own := inside(group, held.Name, held)
		own.listedBy = group.Type
		return own
	}
	key := scopedMember{scope, held}
	if t.scoped[key] == nil {
		t.scoped[key] = inside(scope, held.Name, held)
		t.scoped[key].listedBy = group.Type
	}
	return t.scoped[key]
}

// onlyPart returns the instance of a type among the parts under another instance, if there is just one.
func (t *Tree) onlyPart(under *Instance, k *Type) *Instance {
	if !k.IsPart() || t.partsIn(under.Type, k) != 1 {
		return nil
	}
	for under.Type != k {
		at := slices.IndexFunc(under.Type.Slots, func(slot *Slot) bool { return t.partsIn(slot.Type, k) > 0 })
		under = t.Copies(under, under.Type.Slots[at])[0]
	}
	return under
}
