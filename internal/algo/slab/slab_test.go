package slab

import (
	"slices"
	"testing"
)

func TestSlicesDoNotOverlap(t *testing.T) {
	var s Slab[int]
	var made [][]int
	for n := range 400 {
		made = append(made, s.Clone(slices.Repeat([]int{n}, n)))
	}
	for _, items := range made {
		_ = append(items, -1)
	}
	for n, items := range made {
		if !slices.Equal(items, slices.Repeat([]int{n}, n)) {
			t.Fatalf("slice %d holds %v", n, items)
		}
	}
}

func TestResetGivesTheSameMemoryZeroed(t *testing.T) {
	var s Slab[int]
	first := s.New(7)
	s.Reset()
	if again := &s.Make(1)[0]; again != first || *again != 0 {
		t.Errorf("got %d at %p, want 0 at %p", *again, again, first)
	}
}
