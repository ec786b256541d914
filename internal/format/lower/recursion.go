package lower

import (
	"slices"

	"github.com/modellint/modellint/internal/algo/graph"
)

// Recursion tells which uses of one diagram by another lead back to it. Such a use is refused where
// it stands: to unfold until a diagram repeats would take every path through the circle.
type Recursion[T comparable] struct {
	uses   func(T) []T
	circle map[T]int // the number, from 1, of its strongly connected component
}

// NewRecursion takes the function that lists the diagrams which one uses directly.
func NewRecursion[T comparable](uses func(T) []T) *Recursion[T] {
	return &Recursion[T]{uses: uses, circle: map[T]int{}}
}

// LeadsBack reports whether a diagram that is used is, or in the end uses, its user.
func (r *Recursion[T]) LeadsBack(user, used T) bool {
	if r.circle[user] == 0 {
		r.search(user)
	}
	return r.circle[user] == r.circle[used]
}

// search numbers the circles that a diagram leads to. None passes a diagram that has a number already.
func (r *Recursion[T]) search(diagram T) {
	diagrams, uses := graph.Number(func(user T) []T {
		return slices.DeleteFunc(slices.Clone(r.uses(user)), func(used T) bool { return r.circle[used] != 0 })
	}, diagram)
	first := len(r.circle) + 1
	for i, circle := range uses.Components().Of {
		r.circle[diagrams[i]] = first + circle
	}
}
