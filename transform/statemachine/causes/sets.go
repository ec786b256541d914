package causes

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// set is a set of events, as its number in a table. Equal sets have the same number.
type set int32

const empty set = 0

type table struct {
	words   int
	bits    []uint64 // words for each set
	sizes   []int32
	numbers map[string]set
	added   map[[2]int32]set

	scratch []uint64
	key     []byte
}

func newTable(g *Graph) *table {
	events := 1
	for _, step := range g.Steps {
		for _, event := range step.Events {
			events = max(events, event+1)
		}
	}
	t := &table{words: (events + 63) / 64, numbers: map[string]set{}, added: map[[2]int32]set{}}
	t.scratch = make([]uint64, t.words)
	t.intern()
	return t
}

func (t *table) of(s set) []uint64 { return t.bits[int(s)*t.words:][:t.words] }

func (t *table) size(s set) int { return int(t.sizes[s]) }

// intern returns the set that the scratch words hold.
func (t *table) intern() set {
	t.key = t.key[:0]
	size := 0
	for _, word := range t.scratch {
		t.key = binary.LittleEndian.AppendUint64(t.key, word)
		size += bits.OnesCount64(word)
	}
	s, known := t.numbers[string(t.key)]
	if !known {
		s = set(len(t.sizes))
		t.numbers[string(t.key)] = s
		t.bits, t.sizes = append(t.bits, t.scratch...), append(t.sizes, int32(size))
	}
	return s
}

func (t *table) has(s set, event int) bool { return t.of(s)[event/64]>>(event%64)&1 != 0 }

func (t *table) with(s set, events ...int) set {
	for _, event := range events {
		if t.has(s, event) {
			continue
		}
		key := [2]int32{int32(s), int32(event)}
		larger, known := t.added[key]
		if !known {
			copy(t.scratch, t.of(s))
			t.scratch[event/64] |= 1 << (event % 64)
			larger = t.intern()
			t.added[key] = larger
		}
		s = larger
	}
	return s
}

func (t *table) within(a, b set) bool {
	outer := t.of(b)
	for i, word := range t.of(a) {
		if word&^outer[i] != 0 {
			return false
		}
	}
	return true
}

func (t *table) anyWithin(sets []set, outer set) bool {
	return slices.ContainsFunc(sets, func(s set) bool { return t.within(s, outer) })
}

func (t *table) union(a, b set) set {
	if t.within(a, b) {
		return b
	}
	for i, word := range t.of(a) {
		t.scratch[i] = word | t.of(b)[i]
	}
	return t.intern()
}

func (t *table) common(a, b set) set {
	if t.within(a, b) {
		return a
	}
	for i, word := range t.of(a) {
		t.scratch[i] = word & t.of(b)[i]
	}
	return t.intern()
}

// offer adds a set to those of which none holds another, unless it holds one of them.
func (t *table) offer(minimal []set, s set) ([]set, bool) {
	if t.anyWithin(minimal, s) {
		return minimal, false
	}
	return append(slices.DeleteFunc(minimal, func(larger set) bool { return t.within(s, larger) }), s), true
}

func (t *table) events(s set) []int {
	events := make([]int, 0, t.size(s))
	for i, word := range t.of(s) {
		for ; word != 0; word &= word - 1 {
			events = append(events, i*64+bits.TrailingZeros64(word))
		}
	}
	return events
}
