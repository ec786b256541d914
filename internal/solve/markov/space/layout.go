package space

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/modellint/modellint/internal/solve/markov/compile"
)

// layout packs the values of a state into as few words as will hold them.
type layout struct {
	fields []field
	words  int
	short  bool // only the upper half of one word is used
}

// bitRun is some adjacent bits of a packed state.
type bitRun struct {
	word  int
	shift uint8
	mask  uint64 // before the shift
}

func (b *bitRun) read(packed []uint64) uint64 { return packed[b.word] >> (b.shift & 63) & b.mask }

// field holds a variable, as its distance from min.
type field struct {
	bitRun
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
		l.fields[i] = field{bitRun{word: l.words - 1, shift: uint8(free), mask: 1<<width(i) - 1}, variables[i].Min, variables[i].Max}
	}
	l.short = l.words == 1 && free >= 32
	return l
}

// soleField returns the one variable that a term reads, if there is one with few enough values to tabulate.
func (l *layout) soleField(term *compile.Term) (f field, narrow bool) {
	if len(term.Reads) != 1 {
		return f, false
	}
	f = l.fields[term.Reads[0]]
	return f, f.mask < widestIndexed
}

func (f *field) size() int { return int(f.max) - int(f.min) + 1 }

func (f *field) admits(value float64) bool { return value >= float64(f.min) && value <= float64(f.max) }

func (f *field) get(packed []uint64) int32 { return f.min + int32(f.read(packed)) }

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
