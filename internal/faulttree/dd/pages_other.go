//go:build !linux

package dd

func large[T any](n int) []T { return make([]T, n) }
