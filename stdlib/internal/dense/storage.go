package dense

import (
	"strings"
	"unsafe"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// newResults is [NewFloats] for a caller that writes every entry, or else drops them all.
// Large storage is not cleared, since that takes as long as an addition does.
func newResults(m *budget.Meter, shape Shape) []float64 {
	const least, most = 1 << 13, 1 << 27 // entries; beyond most, a refusal of the runtime must be caught
	if size := float64(shape.Rows) * float64(shape.Columns); size < least || size > most {
		return NewFloats(m, shape)
	}
	if !m.Reserve("this array", floatBytes*float64(shape.Size())) {
		return nil
	}
	// A builder is the one way to memory that Go has not cleared. Its string goes nowhere else,
	// and a block so large starts on a page.
	var block strings.Builder
	block.Grow(floatBytes * shape.Size())
	block.WriteByte(0)
	start := unsafe.StringData(block.String())
	preferHugePages(unsafe.Slice(start, block.Cap()))
	return unsafe.Slice((*float64)(unsafe.Pointer(start)), shape.Size())
}
