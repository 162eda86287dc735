package path

import (
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/circuit"
	"github.com/sigcalc/sigcalc/numeric/internal/horner"
)

// joiner multiplies the head of a window by its tail. The head comes mirrored: it is the signature
// of its steps in reverse order, which has the coordinate of each word at the reversed word.
type joiner[T algebra.Scalar[T]] struct {
	layout   *algebra.Layout
	reversed []int
	circuit  *circuit.Circuit // nil if the algebra does the work
}

func newJoiner[T algebra.Scalar[T]](m *budget.Meter, layout *algebra.Layout, joins int) joiner[T] {
	const bytesPerIndex = 8
	size := layout.Len()
	if !m.Reserve("these windows", bytesPerIndex*float64(size)) {
		return joiner[T]{}
	}
	j := joiner[T]{layout: layout, reversed: make([]int, size)}
	for i, w := range layout.Words() {
		letters := w.Letters()
		slices.Reverse(letters)
		j.reversed[i], _ = layout.Index(algebra.NewWord(letters...)) // it has the same degrees
		if m.Stopped() {
			return j
		}
	}
	j.circuit = circuit.Record(m, 2*size, circuitBytes[T](m, usesOf(joins)), func(m *budget.Meter, inputs []circuit.Wire) [][]circuit.Wire {
		head, tail := inputs[:size], inputs[size:]
		head[0], tail[0] = circuit.Constant(1), circuit.Constant(1)
		joinMirrored(m, layout, j.reversed, head, tail)
		return [][]circuit.Wire{head}
	})
	return j
}

// joinMirrored overwrites the mirrored head with the product.
func joinMirrored[T algebra.Scalar[T]](m *budget.Meter, layout *algebra.Layout, reversed []int, head, tail []T) {
	for i, k := range reversed {
		if i < k {
			head[i], head[k] = head[k], head[i]
		}
	}
	multiply(m, layout, head, head, tail)
}

// newWorker returns, for one thread, [joinMirrored] of a walker's worth of rows.
func (j joiner[T]) newWorker(m *budget.Meter) func(heads, tails [][]T) {
	if j.circuit == nil {
		return func(heads, tails [][]T) {
			for i := range heads {
				joinMirrored(m, j.layout, j.reversed, heads[i], tails[i])
			}
		}
	}
	lanes := horner.NewCircuits(m, j.circuit)
	return func(heads, tails [][]T) {
		lanes.Load(0, floatRows(heads))
		lanes.Load(j.layout.Len(), floatRows(tails))
		lanes.Run()
		lanes.Store(0, floatRows(heads))
	}
}
