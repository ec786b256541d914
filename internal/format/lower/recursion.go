package lower

// Recursion tells which uses of one diagram by another lead back to it. Such a use is refused where
// it stands: to unfold until a diagram repeats would take every path through the circle.
type Recursion[T comparable] struct {
	uses   func(T) []T
	number map[T]int // in the order of the search, from 1
	circle map[T]int // the number of the first diagram of its strongly connected component
	open   []T
}

// NewRecursion takes the function that lists the diagrams which one uses directly.
func NewRecursion[T comparable](uses func(T) []T) *Recursion[T] {
	return &Recursion[T]{uses: uses, number: map[T]int{}, circle: map[T]int{}}
}

// LeadsBack reports whether a diagram that is used is, or in the end uses, its user.
func (r *Recursion[T]) LeadsBack(user, used T) bool {
	if r.number[user] == 0 {
		r.search(user)
	}
	return r.circle[user] == r.circle[used]
}

// search is that of Tarjan (1972). It returns the lowest number that the diagram reaches among the open ones.
func (r *Recursion[T]) search(diagram T) int {
	number, height := len(r.number)+1, len(r.open)
	r.number[diagram] = number
	r.open = append(r.open, diagram)
	lowest := number
	for _, used := range r.uses(diagram) {
		if r.number[used] == 0 {
			lowest = min(lowest, r.search(used))
		} else if r.circle[used] == 0 {
			lowest = min(lowest, r.number[used])
		}
	}
	if lowest == number {
		for _, member := range r.open[height:] {
			r.circle[member] = number
		}
		r.open = r.open[:height]
	}
	return lowest
}
