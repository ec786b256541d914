// Package slab cuts many small values from a few blocks, which spares the allocator and the collector.
package slab

// Slab hands out values of one type. The zero value is ready. A block lives as long as any value
// in it, so a slab suits values that die together.
type Slab[T any] struct {
	block []T
	used  int
}

const smallestBlock, largestBlock = 8, 1024

// Make is make([]T, n).
func (s *Slab[T]) Make(n int) []T {
	if s.used+n > len(s.block) {
		if n > largestBlock/4 {
			return make([]T, n)
		}
		s.block, s.used = make([]T, max(n, smallestBlock, min(2*len(s.block), largestBlock))), 0
	}
	s.used += n
	return s.block[s.used-n : s.used : s.used]
}

// New is new(value).
func (s *Slab[T]) New(value T) *T {
	made := &s.Make(1)[0]
	*made = value
	return made
}

// Clone is slices.Clone, but gives nil for no items.
func (s *Slab[T]) Clone(items []T) []T {
	if len(items) == 0 {
		return nil
	}
	return append(s.Make(len(items))[:0], items...)
}

// Reset takes back all that was handed out, to hand it out again.
func (s *Slab[T]) Reset() {
	clear(s.block[:s.used])
	s.used = 0
}
