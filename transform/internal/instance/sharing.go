package instance

import (
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
)

// Holdings visits the instances under a group that something else can reach too, once for each route
// from a holder. Copies with instance names keep their members to themselves, unless a path has named those.
func (t *Tree) Holdings(group *Instance, visit func(*Instance)) {
	entered := map[*Instance]bool{}
	var enter func(*Instance)
	enter = func(group *Instance) {
		entered[group] = true
		t.run.Spend(group.Type.Pos, len(group.Type.Members))
		for _, member := range group.Type.Members {
			i := t.Member(group, member)
			visit(i)
			if i.Type.Group == nil || entered[i] {
				continue
			}
			if member.Itself || i.members != nil || t.groupsIn(group.Type)[i.Type].count() < several {
				enter(i)
			}
		}
	}
	enter(group)
}

// Entangled reports whether a group's members are not independent of each other and of the rest of the model,
// at any depth: one uses something that its group does not hold, or one thing is reached by two routes.
func (t *Tree) Entangled(k *Type) bool {
	if known, done := t.census.entangled[k]; done {
		return known
	}
	isEntangled := slices.ContainsFunc(k.Members, func(m *Member) bool { return m.Type.Group != nil && t.Entangled(m.Type) })
	if !isEntangled && (len(t.usedWithin(k)) > 0 || t.mayMeet(k)) {
		tree, group := t.Apart(k)
		held := map[*Instance]bool{}
		var holdings []*Instance
		tree.Holdings(group, func(i *Instance) {
			isEntangled = isEntangled || held[i]
			held[i], holdings = true, append(holdings, i)
		})
		isEntangled = isEntangled || len(tree.supplies(group)) > 0
		t.WarnOfNamesakes(k.Group.Pos, "fmmd/"+k.Name, tree.withOneCopyOpened(holdings))
	}
	if t.census.entangled == nil {
		t.census.entangled = map[*Type]bool{}
	}
	t.census.entangled[k] = isEntangled
	return isEntangled
}

// withOneCopyOpened adds the members of one copy of each group, which stands for the other copies.
func (t *Tree) withOneCopyOpened(instances []*Instance) []*Instance {
	opened := map[*Type]bool{}
	for at := 0; at < len(instances); at++ {
		group := instances[at]
		if opened[group.Type] {
			continue
		}
		opened[group.Type] = true
		for _, member := range group.Type.Members {
			instances = append(instances, t.Member(group, member))
		}
	}
	return instances
}

// mayMeet reports whether two routes can lead from a group to one thing.
func (t *Tree) mayMeet(k *Type) bool {
	if !slices.ContainsFunc(k.Members, func(m *Member) bool { return m.Type.Group != nil }) {
		return false
	}
	if t.census.anyHeldTwice == nil {
		t.census.anyHeldTwice = new(slices.ContainsFunc(t.sorted, func(k *Type) bool { return len(k.heldAs) > 1 }))
	}
	return *t.census.anyHeldTwice
}

// Beneath lists the types of a group's members at any depth, each once.
func (c *catalog) Beneath(group *Type) []*Type {
	types, seen := []*Type{group}, map[*Type]bool{}
	for at := 0; at < len(types); at++ {
		c.run.Spend(group.Pos, 1+len(types[at].Members))
		for _, member := range types[at].Members {
			if !seen[member.Type] {
				seen[member.Type] = true
				types = append(types, member.Type)
			}
		}
	}
	return types[1:]
}

// WarnOfNamesakes finds, among the instances that one result rests on, a component that the copies of a group
// each have for themselves while its name says that it is one thing, which the result also holds elsewhere.
func (c *catalog) WarnOfNamesakes(pos source.Pos, result string, instances []*Instance) {
	copies := map[*Type]*Instance{}
	for _, i := range instances {
		if i.listedBy != nil && copies[i.Type] == nil {
			copies[i.Type] = i
		}
	}
	for _, i := range instances {
		own := copies[i.Type]
		if own == nil {
			continue
		}
		isTheOne := i.listedBy == nil && i.Type.count() == 1 && (i.Owner == nil || i.Slot != nil)
		isOfAnotherGroup := i.listedBy != nil && i.listedBy != own.listedBy && i.Owner.Type != own.Owner.Type
		if isTheOne || isOfAnotherGroup {
			c.run.Findings.Add(rule.CountedTwice, pos, "%s counts %q and %q as independent, since each copy of the group %q "+
				"has its own members; if they are one thing, let a member of that group `use` it",
				result, own.Path, i.Path, own.listedBy.Name)
			delete(copies, i.Type)
		}
	}
}
