package instance

import (
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/model"
)

// census is what is known of the contents of each type. The nil type stands for the whole model.
type census struct {
	parts  map[[2]*Type]int
	groups map[*Type]map[*Type]placement
	copied map[*Type]map[*Type]bool
	used   map[*Type]map[*Type]bool

	entangled    map[*Type]bool
	anyHeldTwice *bool
}

// placement is how often a group occurs in something, counted up to several.
type placement struct {
	parts, named int
	itself       bool
}

func (p placement) count() int {
	if p.itself && p.parts == 0 {
		return p.named + 1
	}
	return p.parts + p.named
}

// partsIn counts the instances of a type in one instance of another, through parts alone, up to several.
func (c *catalog) partsIn(owner, k *Type) int {
	if owner == k {
		return 1
	}
	if owner.Broken || len(owner.Slots) == 0 {
		return 0
	}
	if c.census.parts == nil {
		c.census.parts = map[[2]*Type]int{}
	}
	key := [2]*Type{owner, k}
	total, known := c.census.parts[key]
	if !known {
		c.run.Spend(owner.Pos, len(owner.Slots))
		for _, slot := range owner.Slots {
			total = min(several, total+slot.count()*c.partsIn(slot.Type, k))
		}
		c.census.parts[key] = total
	}
	return total
}

// groupsIn counts the groups under one instance of a type. What it holds as itself is there once, by however many routes.
func (c *catalog) groupsIn(k *Type) map[*Type]placement {
	if known, done := c.census.groups[k]; done {
		return known
	}
	if c.census.groups == nil {
		c.census.groups = map[*Type]map[*Type]placement{}
	}
	c.census.groups[k] = nil // what a cycle finds
	found := map[*Type]placement{}
	add := func(group *Type, more placement, times int) {
		p := found[group]
		found[group] = placement{
			parts:  min(several, p.parts+more.parts*times),
			named:  min(several, p.named+more.named*times),
			itself: p.itself || more.itself,
		}
	}
	addAll := func(under *Type, as placement, times int) {
		if under.Group != nil {
			add(under, as, times)
		}
		below := c.groupsIn(under)
		c.run.Spend(under.Pos, 1+len(below))
		for group, p := range below {
			add(group, p, times)
		}
	}
	for _, owner := range c.ownersIn(k, found) {
		for _, slot := range owner.Slots {
			addAll(slot.Type, placement{parts: 1}, slot.count())
		}
		for _, member := range owner.Members {
			if !member.Itself {
				addAll(member.Type, placement{named: 1}, 1)
			}
		}
	}
	c.census.groups[k] = found
	return found
}

// ownersIn lists the types of which k has one instance that is no part of another and has no instance name,
// and notes the groups among them that are listed under their own names.
func (c *catalog) ownersIn(k *Type, found map[*Type]placement) []*Type {
	owners := []*Type{k}
	if k == nil {
		owners = slices.DeleteFunc(slices.Clone(c.sorted), func(k *Type) bool { return k.IsPart() || len(k.heldAs) > 0 })
	}
	for at := 0; at < len(owners); at++ {
		c.run.Spend(owners[at].Pos, 1+len(owners[at].Members)/8)
		for _, member := range owners[at].Members {
			held := member.Type
			if member.Itself && held.Group != nil && !held.IsPart() && !found[held].itself {
				found[held] = placement{itself: true}
				owners = append(owners, held)
			}
		}
	}
	return owners
}

// copiedIn returns the types that some group with several instances in k holds under their own names.
func (c *catalog) copiedIn(k *Type) map[*Type]bool {
	if c.census.copied == nil {
		c.census.copied = map[*Type]map[*Type]bool{}
	}
	if c.census.copied[k] != nil {
		return c.census.copied[k]
	}
	copied := map[*Type]bool{}
	var mark func(*Type)
	mark = func(group *Type) {
		c.run.Spend(group.Pos, len(group.Members))
		for _, member := range group.Members {
			if member.Itself && !copied[member.Type] {
				copied[member.Type] = true
				mark(member.Type)
			}
		}
	}
	for group, p := range c.groupsIn(k) {
		if p.count() >= several {
			mark(group)
		}
	}
	c.census.copied[k] = copied
	return copied
}

// usedWithin returns the types that the members of a group use, at any depth.
func (t *Tree) usedWithin(group *Type) map[*Type]bool {
	if known, done := t.census.used[group]; done {
		return known
	}
	if t.census.used == nil {
		t.census.used = map[*Type]map[*Type]bool{}
	}
	t.census.used[group] = nil // what a path through the group's own members finds
	used := map[*Type]bool{}
	for _, member := range group.Members {
		for _, name := range member.Type.Uses {
			if found := t.lookUp(name.Value); found.instance != nil {
				used[found.instance.Type] = true
			}
		}
		if member.Type.Group != nil {
			below := t.usedWithin(member.Type)
			t.run.Spend(group.Pos, len(below))
			maps.Copy(used, below)
		}
	}
	t.census.used[group] = used
	return used
}

func (t *Tree) isUsedWithin(group, k *Type) bool { return t.usedWithin(group)[k] }

// standsAlone reports whether a type that groups hold is also needed as a root: something uses it by its name.
func (t *Tree) standsAlone(k *Type) bool {
	t.run.Spend(k.Pos, len(t.sorted)/16)
	return slices.ContainsFunc(t.sorted, func(user *Type) bool {
		return slices.ContainsFunc(user.Uses, func(name model.Text) bool { return name.Value == k.Name })
	})
}
