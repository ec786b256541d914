package dd

import (
	"cmp"
	"math"
	"slices"
)

// Set is one member, or the union of two disjoint sets. Sets share their parts, so a union costs
// the same however large it is.
type Set struct {
	key
	left, right *Set
}

// key is the start of the order of sets: by cost, then size, then their sorted members.
type key struct {
	cost  int64
	size  int32
	first int32 // the least member
}

var (
	emptySet = Set{key: key{first: math.MaxInt32}}
	noKey    = key{cost: math.MaxInt64} // after that of any set
)

func (k key) compare(l key) int {
	if k.cost != l.cost {
		return cmp.Compare(k.cost, l.cost)
	}
	return cmp.Or(cmp.Compare(k.size, l.size), cmp.Compare(k.first, l.first))
}

func (k key) join(l key) key {
	if k == noKey || l == noKey {
		return noKey
	}
	return key{k.cost + l.cost, k.size + l.size, min(k.first, l.first)}
}

func union(s, t *Set) *Set {
	switch {
	case t.size == 0:
		return s
	case t.first < s.first:
		s, t = t, s
	}
	return &Set{s.join(t.key), s, t}
}

// Members returns the members, sorted.
func (s *Set) Members() []int32 {
	members := make([]int32, 0, s.size)
	for pending := []*Set{s}; len(pending) > 0; {
		next := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if next.size == 1 {
			members = append(members, next.first)
		} else if next.size > 1 {
			pending = append(pending, next.left, next.right)
		}
	}
	slices.Sort(members)
	return members
}

// before reports whether s comes before t, a different set. Between sets of one cost and size, the
// least member that only one of them has decides. Parts that they share are skipped whole.
func (s *Set) before(t *Set) bool {
	if order := s.key.compare(t.key); order != 0 {
		return order < 0
	}
	var room [2][16]*Set
	ours, theirs := append(pieces(room[0][:0]), s), append(pieces(room[1][:0]), t)
	for len(ours) > 0 {
		a, b := ours[len(ours)-1], theirs[len(theirs)-1]
		switch {
		case a.first != b.first:
			return a.first < b.first
		case a == b:
			ours, theirs = ours[:len(ours)-1], theirs[:len(theirs)-1]
		case a.size >= b.size:
			ours = ours.split()
		default:
			theirs = theirs.split()
		}
	}
	return false
}

// pieces is a set in disjoint parts, with the part that holds its least member last.
type pieces []*Set

// split replaces the last piece by its two halves.
func (p pieces) split() pieces {
	last := p[len(p)-1]
	p = append(p, last.left)
	at := len(p) - 2
	for ; at > 0 && p[at-1].first < last.right.first; at-- {
		p[at] = p[at-1]
	}
	p[at] = last.right
	return p
}
