// Package large makes the solvers' big arrays. Where the system offers huge pages, an array on
// them takes far fewer faults to map, and misses the processor's cache of addresses far less often.
package large

// Slice is make([]T, n).
func Slice[T any](n int) []T {
	items := make([]T, n)
	advise(items)
	return items
}

// Concat is slices.Concat.
func Concat[T any](pieces [][]T) []T {
	size := 0
	for _, piece := range pieces {
		size += len(piece)
	}
	all := Slice[T](size)[:0]
	for _, piece := range pieces {
		all = append(all, piece...)
	}
	return all
}
