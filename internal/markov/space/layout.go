package space

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/modellint/modellint/internal/markov/compile"
)

// layout packs the values of a state into as few words as will hold them.
type layout struct {
	fields []field
	words  int
	short  bool // only the upper half of one word is used
}

type field struct {
	word     int
	shift    uint8
	mask     uint64 // before the shift
	min, max int32
}

// newLayout puts the widest variables in the highest bits of the first word, which then sorts the
// states well for sweeps, however the variables were declared.
func newLayout(variables []compile.Variable) layout {
	l := layout{words: 1, fields: make([]field, len(variables))}
	width := func(i int) int { return bits.Len64(uint64(int64(variables[i].Max) - int64(variables[i].Min))) }
	order := make([]int, len(variables))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(width(b)-width(a), cmp.Compare(variables[a].Name, variables[b].Name))
	})
	free := 64
	for _, i := range order {
		if width(i) > free {
			l.words, free = l.words+1, 64
		}
		free -= width(i)
		l.fields[i] = field{word: l.words - 1, shift: uint8(free), mask: 1<<width(i) - 1, min: variables[i].Min, max: variables[i].Max}
	}
	l.short = l.words == 1 && free >= 32
	return l
}

func (f *field) get(packed []uint64) int32 { return f.min + int32(packed[f.word]>>(f.shift&63)&f.mask) }

func (f *field) set(packed []uint64, value int32) {
	shift := f.shift & 63
	packed[f.word] = packed[f.word]&^(f.mask<<shift) | uint64(uint32(value-f.min))<<shift
}

func (l *layout) unpack(packed []uint64, values []int32) {
	for i := range l.fields {
		values[i] = l.fields[i].get(packed)
	}
}

func (l *layout) pack(values []int32) []uint64 {
	packed := make([]uint64, l.words)
	for i := range l.fields {
		l.fields[i].set(packed, values[i])
	}
	return packed
}
