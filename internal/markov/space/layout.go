package space

import (
	"math/bits"

	"github.com/modellint/modellint/internal/markov/compile"
)

// layout packs the values of a state into as few words as will hold them.
type layout struct {
	fields []field
	words  int
}

type field struct {
	word     int
	shift    uint8
	mask     uint64 // before the shift
	min, max int32
}

func newLayout(variables []compile.Variable) layout {
	l := layout{words: 1}
	used := 0
	for _, v := range variables {
		width := bits.Len64(uint64(int64(v.Max) - int64(v.Min)))
		if used+width > 64 {
			l.words, used = l.words+1, 0
		}
		l.fields = append(l.fields, field{word: l.words - 1, shift: uint8(used & 63), mask: 1<<width - 1, min: v.Min, max: v.Max})
		used += width
	}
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
