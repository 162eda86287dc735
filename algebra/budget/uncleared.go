package budget

import (
	"strings"
	"unsafe"
)

// MakeUncleared is [Make] for floats that the caller overwrites before it reads them, or else drops.
// A large block is not cleared, since that takes as long as simple arithmetic on it does.
func MakeUncleared[T ~float64](m *Meter, n int) []T {
	const floatBytes, least, most = 8, 1 << 13, 1 << 27 // beyond most, a refusal of the runtime must be caught
	if n < least || n > most {
		return Make[T](m, n)
	}
	// A builder is the one way to memory that Go has not cleared. Its string goes nowhere else,
	// and a block so large starts on a page.
	var block strings.Builder
	block.Grow(floatBytes * n)
	block.WriteByte(0)
	floats := unsafe.Slice((*T)(unsafe.Pointer(unsafe.StringData(block.String()))), n)
	preferHugePages(floats)
	return floats
}
