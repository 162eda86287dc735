package budget

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages spares a large block most of its page faults, which can cost more than computing what it holds.
func preferHugePages[T any](items []T) {
	const least, hugePage = 4 << 20, 2 << 20
	var item T
	size := cap(items) * int(unsafe.Sizeof(item))
	if size < least {
		return
	}
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(items))), size)
	bytes = bytes[-uintptr(unsafe.Pointer(&bytes[0]))%hugePage:]
	_ = unix.Madvise(bytes[:len(bytes)-len(bytes)%hugePage], unix.MADV_HUGEPAGE) // a hint, which a kernel may refuse
}
