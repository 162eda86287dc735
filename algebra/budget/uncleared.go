package budget

import (
	"strings"
	"unsafe"
)

// MakeUncleared is [Make] for floats or bytes that the caller overwrites before it reads them, or else drops.
// A large block is not cleared, since that takes as long as simple arithmetic on it does.
func MakeUncleared[T ~float64 | ~byte](m *Meter, n int) []T {
	const least, most = 1 << 16, 1 << 30 // bytes; beyond most, a refusal of the runtime must be caught
	var item T
	size := int(unsafe.Sizeof(item))
	if n < least/size || n > most/size {
		return Make[T](m, n)
	}
	// A builder is the one way to memory that Go has not cleared. Its string goes nowhere else,
	// and a block so large starts on a page.
	var block strings.Builder
	block.Grow(size * n)
	block.WriteByte(0)
	items := unsafe.Slice((*T)(unsafe.Pointer(unsafe.StringData(block.String()))), n)
	preferHugePages(items)
	return items
}
