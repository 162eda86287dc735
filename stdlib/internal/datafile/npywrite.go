package datafile

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
)

const (
	// npyAlignment is the multiple of bytes at which the elements start.
	npyAlignment = 64
	// maxNPYAxes is the most axes that NumPy loads.
	maxNPYAxes = 64
	// npyWriteBatch is the number of values in one write.
	npyWriteBatch = 8192
)

// WriteNPY writes values, given in C order, as a float64 array of the given
// shape in .npy format 1.0. An empty shape stands for a single number.
func WriteNPY(w io.Writer, shape []int, values []float64) error {
	switch {
	case len(shape) > maxNPYAxes:
		return fmt.Errorf("an array of %d axes cannot be saved: NumPy allows %d", len(shape), maxNPYAxes)
	case len(shape) > 0 && slices.Min(shape) < 0, elementCount(shape) != float64(len(values)):
		return fmt.Errorf("shape %s does not fit %s", formatShape(shape), plural(len(values), "value"))
	}
	// npyio takes the shape from the Go type, so it cannot write a flat slice as a batch.
	buffer := npyPreamble(shape)
	if _, err := w.Write(buffer); err != nil {
		return err
	}
	for batch := range slices.Chunk(values, npyWriteBatch) {
		buffer = buffer[:0]
		for _, value := range batch {
			buffer = binary.LittleEndian.AppendUint64(buffer, math.Float64bits(value))
		}
		if _, err := w.Write(buffer); err != nil {
			return err
		}
	}
	return nil
}

func npyPreamble(shape []int) []byte {
	const version, lengthBytes = "\x01\x00", 2
	header := "{'descr': '<f8', 'fortran_order': False, 'shape': " + formatShape(shape) + ", }"
	used := len(npyMagic) + len(version) + lengthBytes + len(header) + len("\n")
	header += strings.Repeat(" ", (npyAlignment-used%npyAlignment)%npyAlignment) + "\n"
	preamble := binary.LittleEndian.AppendUint16([]byte(npyMagic+version), uint16(len(header)))
	return append(preamble, header...)
}
