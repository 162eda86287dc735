package path

import (
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
)

// Batch holds the results of [Compute] compactly, path after path. It is immutable.
type Batch[T algebra.Scalar[T]] struct {
	layout       *algebra.Layout
	coords       *table[T]
	extents      *table[algebra.Float] // nil if none are noted
	lyndon, hall *brackets             // nil unless the form has them
	firsts       []int                 // the first result of each path, and the end; nil if each has one
}

// Entry is one result.
type Entry[T algebra.Scalar[T]] struct {
	Tensor algebra.Tensor[T]
	// Lyndon and Hall are the coefficients of the brackets, if the form has them.
	Lyndon, Hall *algebra.Poly[algebra.Number]
}

// Len returns the number of results.
func (b *Batch[T]) Len() int { return b.coords.rows }

// Range says that the results of a path are those from first up to, but without, end.
func (b *Batch[T]) Range(path int) (first, end int) {
	if b.firsts == nil {
		return path, path + 1
	}
	return b.firsts[path], b.firsts[path+1]
}

// At returns result i, which does not keep the batch alive.
func (b *Batch[T]) At(i int) Entry[T] {
	return Entry[T]{Tensor: b.tensor(i), Lyndon: b.lyndon.at(i), Hall: b.hall.at(i)}
}

func (b *Batch[T]) tensor(i int) algebra.Tensor[T] {
	coords := b.coords.row(i)
	if b.coords.sharesStorage() {
		coords = slices.Clone(coords)
	}
	a, _ := algebra.NewTensor(b.layout, coords) // the row has the length of the layout
	if b.extents == nil {
		return a
	}
	var extents []float64
	for channel, extent := range b.extents.row(i) {
		if extent != 0 && extents == nil {
			extents = make([]float64, b.extents.width)
		}
		if extent != 0 {
			extents[channel] = float64(extent)
		}
	}
	return a.WithExtents(extents)
}

// brackets holds the coefficients of Lie series in one basis: as polynomials, or as rows of floats for the terms of one.
type brackets struct {
	polys []algebra.Poly[algebra.Number]
	terms algebra.Poly[algebra.Number]
	rows  *table[algebra.Float]
}

func (b *brackets) at(i int) *algebra.Poly[algebra.Number] {
	switch {
	case b == nil:
		return nil
	case b.rows == nil:
		return new(b.polys[i])
	}
	coefficients := make([]algebra.Number, b.rows.width)
	for k, x := range b.rows.row(i) {
		coefficients[k] = x.Number()
	}
	return new(b.terms.WithCoefficients(coefficients))
}
