package dd

import (
	"syscall"
	"unsafe"
)

const hugePage = 2 << 20

// large makes an array that will be probed at random. On huge pages, that misses the processor's
// cache of addresses far less often, and the array takes far fewer faults to map.
func large[T any](n int) []T {
	items := make([]T, n)
	size := n * int(unsafe.Sizeof(items[0]))
	if size >= hugePage {
		// It is only advice, so a refusal is of no concern.
		_ = syscall.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&items[0])), size), syscall.MADV_HUGEPAGE)
	}
	return items
}
