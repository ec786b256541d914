package modeldiff

import (
	"slices"

	"github.com/modellint/modellint/internal/diag/source"
)

// listing says how to compare two lists of things that have no keys of their own.
type listing[T any] struct {
	path    []string
	text    func(T) string   // equal for equal things
	keys    []func(T) string // tried in turn to pair what is left; an empty key pairs nothing
	subject func(T) string
	pos     func(T) source.Pos
	owner   source.Pos // where a removal is shown
	ordered bool

	name     func(T) string   // what a thing defines; optional
	mentions func(T) []string // optional

	// descend compares a pair in detail. Without it, a pair that differs is one edit.
	descend func(before, after T) variant[T]
}

func compareLists[T any](c *Comparison, l listing[T], before, after []T) variant[[]T] {
	partner, same := l.pair(before, after)
	paired := make([]bool, len(before))
	for _, at := range partner {
		if at >= 0 {
			paired[at] = true
		}
	}
	var slots []variant[[]T]
	next := 0
	removeUpTo := func(end int) { // keeps a removed item near its old neighbours
		for ; next < end; next++ {
			if !paired[next] {
				e := c.record(l.edit(Removed, before[next], l.owner))
				slots = append(slots, choose(e, before[next:next+1], nil))
			}
		}
	}
	for i, at := range partner {
		removeUpTo(at)
		switch {
		case same[i]:
			slots = append(slots, fixed(after[i:i+1]))
		case at < 0:
			slots = append(slots, choose(c.record(l.edit(Added, after[i], l.pos(after[i]))), nil, after[i:i+1]))
		default:
			changed := l.compare(c, before[at], after[i])
			slots = append(slots, func(undone Set) []T { return []T{changed(undone)} })
		}
	}
	removeUpTo(len(before))
	return func(undone Set) []T {
		var items []T
		for _, slot := range slots {
			items = append(items, slot(undone)...)
		}
		return items
	}
}

func (l listing[T]) edit(kind Kind, item T, pos source.Pos) Edit {
	e := Edit{Kind: kind, Subject: l.subject(item), Pos: pos, Path: append(slices.Clip(l.path), l.subject(item))}
	if l.name != nil && kind != Changed {
		e.defines = l.name(item)
	}
	if l.mentions != nil {
		e.mentions = l.mentions(item)
	}
	return e
}

func (l listing[T]) compare(c *Comparison, before, after T) variant[T] {
	if l.descend != nil {
		return l.descend(before, after)
	}
	e := l.edit(Changed, after, l.pos(after))
	e.Before, e.After = shown(l.text(before)), shown(l.text(after))
	if l.mentions != nil {
		e.mentions = onlyInOne(l.mentions(before), e.mentions)
	}
	return choose(c.record(e), before, after)
}

// pair gives for each new item the index of the old one that it continues, or -1, and whether the two are equal.
func (l listing[T]) pair(before, after []T) (partner []int, same []bool) {
	partner, same = slices.Repeat([]int{-1}, len(after)), make([]bool, len(after))
	taken := make([]bool, len(before))
	identity := l.text
	if l.name != nil {
		identity = func(item T) string { return l.name(item) + "\x00" + l.text(item) }
	}
	if l.ordered { // the ends first, so that a repeated item is not paired across the edit
		for i := 0; i < min(len(before), len(after)) && identity(before[i]) == identity(after[i]); i++ {
			partner[i], same[i], taken[i] = i, true, true
		}
		for i, j := len(after)-1, len(before)-1; min(i, j) >= 0 && !same[i] && !taken[j] && identity(before[j]) == identity(after[i]); i, j = i-1, j-1 {
			partner[i], same[i], taken[j] = j, true, true
		}
	}
	for round, key := range append([]func(T) string{identity}, l.keys...) {
		free := map[string][]int{}
		for at, item := range before {
			if !taken[at] {
				free[key(item)] = append(free[key(item)], at)
			}
		}
		delete(free, "")
		for i, item := range after {
			if partner[i] >= 0 {
				continue
			}
			k := key(item)
			if at := slices.IndexFunc(free[k], func(at int) bool { return !l.ordered || keepsOrder(partner, i, at) }); at >= 0 {
				partner[i], same[i], taken[free[k][at]] = free[k][at], round == 0, true
				free[k] = free[k][at+1:]
			}
		}
	}
	return partner, same
}

// keepsOrder reports whether pairing the new item i with the old item at crosses no other pair.
func keepsOrder(partner []int, i, at int) bool {
	for _, earlier := range slices.Backward(partner[:i]) {
		if earlier > at {
			return false
		} else if earlier >= 0 {
			break
		}
	}
	later := slices.IndexFunc(partner[i+1:], func(p int) bool { return p >= 0 })
	return later < 0 || partner[i+1+later] > at
}

func onlyInOne(a, b []string) []string {
	sides := map[string]int{}
	for _, name := range a {
		sides[name] |= 1
	}
	for _, name := range b {
		sides[name] |= 2
	}
	return slices.DeleteFunc(slices.Concat(a, b), func(name string) bool { return sides[name] == 3 })
}
