package trie

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// prefault asks for the pages of a buffer that is about to be filled, in one
// call. Taking them one fault at a time costs more than computing the terms.
func prefault[T any](buffer []T) {
	const least, most = 1 << 18, 1 << 25 // the call cannot be interrupted
	var item T
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(buffer))), min(most, cap(buffer)*int(unsafe.Sizeof(item))))
	if len(bytes) >= least {
		skip := -uintptr(unsafe.Pointer(&bytes[0])) % uintptr(os.Getpagesize())
		_ = unix.Madvise(bytes[skip:], unix.MADV_POPULATE_WRITE) // a hint, which older kernels refuse
	}
}
