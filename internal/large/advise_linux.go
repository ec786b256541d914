package large

import (
	"syscall"
	"unsafe"
)

const hugePage = 2 << 20

func advise[T any](items []T) {
	if size := len(items) * int(unsafe.Sizeof(items[0])); size >= hugePage {
		// It is only advice, so a refusal is of no concern.
		_ = syscall.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&items[0])), size), syscall.MADV_HUGEPAGE)
	}
}
