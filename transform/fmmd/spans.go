package fmmd

// spans is a segment tree: it combines any run of a list's values in logarithmic time, and never
// has to undo a combination as prefix sums would. The combination must be commutative.
type spans[T any] struct {
	nodes   []T // the values are its second half, and node i combines nodes 2i and 2i+1
	empty   T
	combine func(a, b T) T
}

func newSpans[T any](values []T, empty T, combine func(a, b T) T) spans[T] {
	nodes := append(make([]T, len(values), 2*len(values)), values...)
	for i := len(values) - 1; i > 0; i-- {
		nodes[i] = combine(nodes[2*i], nodes[2*i+1])
	}
	return spans[T]{nodes: nodes, empty: empty, combine: combine}
}

// over combines the values from first up to, but not including, end.
func (s spans[T]) over(first, end int) T {
	result, half := s.empty, len(s.nodes)/2
	for first, end = first+half, end+half; first < end; first, end = (first+1)/2, end/2 {
		if first%2 == 1 {
			result = s.combine(result, s.nodes[first])
		}
		if end%2 == 1 {
			result = s.combine(result, s.nodes[end-1])
		}
	}
	return result
}
