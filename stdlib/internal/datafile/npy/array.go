package npy

import (
	"fmt"
	"slices"

	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
)

// Array views the elements of a file.
type Array struct {
	Header
	// Strides holds, for each axis, how many elements lie between two neighbours along it.
	Strides []int
	data    []byte
}

// Open checks the shape against the bytes present, which bounds every later
// allocation by the size of the file.
func Open(content []byte) (Array, error) {
	header, data, err := ParseHeader(content)
	if err != nil {
		return Array{}, err
	}
	shape := FormatShape(header.Shape)
	switch needed := elementCount(header.Shape) * float64(header.Element.size); {
	case needed > float64(len(data)):
		return Array{}, fmt.Errorf("the .npy file is truncated: shape %s needs %.15g bytes, and there are %d", shape, needed, len(data))
	case needed < float64(len(data)):
		return Array{}, fmt.Errorf("the .npy file has %s after its array of shape %s; save one array to a file",
			message.Plural(len(data)-int(needed), "byte"), shape)
	}
	return Array{header, header.strides(), data}, nil
}

// Bits returns the element at an index, for the methods of [Element].
func (a *Array) Bits(index int) uint64 { return a.Element.bits(a.data, index) }

// strides starts from the axis that varies fastest: the last in C order, and the first in Fortran order.
func (h Header) strides() []int {
	axes := slices.Backward(h.Shape)
	if h.fortran {
		axes = slices.All(h.Shape)
	}
	strides := make([]int, len(h.Shape))
	stride := 1
	for axis, length := range axes {
		strides[axis] = stride
		stride *= length
	}
	return strides
}
