package space

import (
	"math/bits"
	"slices"
)

// table numbers packed states, by open addressing with linear probing. It holds no pointers for the
// collector to scan.
type table struct {
	words  int
	short  bool // states fit the upper half of one word, so no two have the same hash
	count  int
	packed []uint64 // the states, one after another
	slots  []uint64 // a state's hash in the upper half, and one more than its number in the lower
	shift  uint8    // takes a hash to its first slot
	warmed uint64   // keeps the compiler from dropping warm's reads
}

func newTable(words int, short bool) *table {
	const initialBits = 6
	return &table{words: words, short: short, slots: make([]uint64, 1<<initialBits), shift: 32 - initialBits}
}

func (t *table) state(number int) []uint64 { return t.packed[number*t.words : (number+1)*t.words] }

func (t *table) firstWord(number int) uint64 { return t.packed[number*t.words] }

func (t *table) hash(state []uint64) uint32 {
	if t.short { // each step can be undone
		h := uint32(state[0] >> 32)
		h = (h ^ h>>16) * 0x7feb352d
		return (h ^ h>>15) * 0x846ca68b
	}
	var h uint64
	for _, word := range state {
		high, low := bits.Mul64(h^word^word>>32^0x2d358dccaa6c78a5, 0x9e3779b97f4a7c15)
		h = (high ^ low) * 0xd6e8feb86659fd93
	}
	return uint32(h >> 32)
}

// probe returns a state's number, or -1 and the slot where it belongs.
func (t *table) probe(state []uint64, h uint32) (number int32, slot int) {
	for slot = int(h >> t.shift); t.slots[slot] != 0; slot = (slot + 1) & (len(t.slots) - 1) {
		if entry := t.slots[slot]; uint32(entry>>32) == h {
			if number := int32(uint32(entry)) - 1; t.short || slices.Equal(t.state(int(number)), state) {
				return number, slot
			}
		}
	}
	return -1, slot
}

// find returns a state's number, or -1. Several goroutines may call it while none adds.
func (t *table) find(state []uint64) int32 {
	number, _ := t.probe(state, t.hash(state))
	return number
}

// newcomer is a state that a search did not find.
type newcomer struct {
	move int32
	hash uint32
}

// warmedAtOnce is how many slots are read in a loop with no branch before they are used, so that
// the processor waits for all that memory at once and not for each in turn.
const warmedAtOnce = 64

// findAll appends what find gives for each of many states, and lists those that it does not find.
func (t *table) findAll(states []uint64, numbers []int32, absent []newcomer) ([]int32, []newcomer) {
	var hashes [warmedAtOnce]uint32
	var first [warmedAtOnce]uint64
	for part := range slices.Chunk(states, warmedAtOnce*t.words) {
		count := len(part) / t.words
		for i := range count {
			hashes[i] = t.hash(part[i*t.words : (i+1)*t.words])
		}
		for i, h := range hashes[:count] {
			first[i] = t.slots[h>>t.shift]
		}
		for i, h := range hashes[:count] {
			number := int32(uint32(first[i])) - 1
			if first[i] != 0 && !(t.short && uint32(first[i]>>32) == h) {
				number, _ = t.probe(part[i*t.words:(i+1)*t.words], h)
			}
			if number < 0 {
				absent = append(absent, newcomer{int32(len(numbers)), h})
			}
			numbers = append(numbers, number)
		}
	}
	return numbers, absent
}

// warm reads the slots of states that are about to be added.
func (t *table) warm(states []newcomer) {
	var seen uint64
	for _, state := range states {
		seen |= t.slots[state.hash>>t.shift]
	}
	t.warmed = seen
}

// add returns a state's number, giving it the next one if it is new.
func (t *table) add(state []uint64) int32 { return t.addHashed(state, t.hash(state)) }

func (t *table) addHashed(state []uint64, h uint32) int32 {
	number, slot := t.probe(state, h)
	if number >= 0 {
		return number
	}
	t.count++
	t.packed = append(roomFor(t.packed, t.words), state...)
	t.slots[slot] = uint64(h)<<32 | uint64(t.count)
	if 2*t.count > len(t.slots) {
		t.grow()
	}
	return int32(t.count - 1)
}

func (t *table) grow() {
	old := t.slots
	t.slots, t.shift = make([]uint64, 2*len(old)), t.shift-1
	for _, entry := range old {
		if entry == 0 {
			continue
		}
		slot := int(entry >> 32 >> t.shift)
		for t.slots[slot] != 0 {
			slot = (slot + 1) & (len(t.slots) - 1)
		}
		t.slots[slot] = entry
	}
}

// roomFor doubles a full slice, where append would copy a large one five times as often.
func roomFor[T any](list []T, more int) []T {
	if len(list)+more <= cap(list) {
		return list
	}
	return append(make([]T, 0, len(list)+max(more, len(list))), list...)
}
