package instance

import "slices"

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
		tree.Holdings(group, func(i *Instance) {
			isEntangled = isEntangled || held[i]
			held[i] = true
		})
		for _, member := range k.Members {
			used := tree.Used(tree.Member(group, member))
			isEntangled = isEntangled || slices.ContainsFunc(used, func(i *Instance) bool { return !held[i] })
		}
	}
	if t.census.entangled == nil {
		t.census.entangled = map[*Type]bool{}
	}
	t.census.entangled[k] = isEntangled
	return isEntangled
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
