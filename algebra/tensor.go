package algebra

import (
	"context"
	"fmt"
	"iter"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Tensor is an immutable truncated series in words, or in classes: the dual side of [Poly].
// The zero Tensor is not valid.
type Tensor[T Scalar[T]] struct {
	layout  *Layout
	coords  []T
	extents []float64 // see [Tensor.WithExtents]
}

// NewTensor returns the tensor with these coordinates, in the order of the layout. It keeps the slice.
func NewTensor[T Scalar[T]](layout *Layout, coords []T) (Tensor[T], error) {
	if len(coords) != layout.Len() {
		return Tensor[T]{}, fmt.Errorf("%d values do not fill a tensor of %d coordinates", len(coords), layout.Len())
	}
	return Tensor[T]{layout: layout, coords: coords}, nil
}

// zeroTensor has no coordinates at all if the meter stops, so that loops over it end.
func zeroTensor[T Scalar[T]](m *budget.Meter, layout *Layout) Tensor[T] {
	const piece = 1 << 14
	var coords []T
	if m.Reserve("this tensor", float64(layout.Len())*sizeOf[T]()) {
		coords = budget.Make[T](m, layout.Len())
	}
	// Fresh pages are slow at their first touch, so that is done here, where it can be cancelled.
	for i := piece; i < len(coords) && !m.Stopped(); i += piece {
		clear(coords[i:min(i+piece, len(coords))])
	}
	if m.Stopped() {
		return Tensor[T]{layout: &Layout{}}
	}
	return Tensor[T]{layout: layout, coords: coords}
}

// constant returns c·∅ in the layout of a.
func (a Tensor[T]) constant(m *budget.Meter, c T) Tensor[T] {
	t := zeroTensor[T](m, a.layout)
	if !m.Stopped() {
		t.coords[0] = c
	}
	return t
}

// Layout returns the order of the coordinates.
func (a Tensor[T]) Layout() *Layout { return a.layout }

// Shape returns the dimension and truncation.
func (a Tensor[T]) Shape() Shape { return a.layout.shape }

// At returns the coordinate at an index of the layout.
func (a Tensor[T]) At(index int) T { return a.coords[index] }

// Terms yields all coordinates, zero or not, in print order.
func (a Tensor[T]) Terms() iter.Seq2[Word, T] {
	return func(yield func(Word, T) bool) {
		for i, w := range a.layout.WordsInOrder() {
			if !yield(w, a.coords[i]) {
				return
			}
		}
	}
}

// Bytes estimates the memory that a holds.
func (a Tensor[T]) Bytes() int {
	total := len(a.coords)*int(sizeOf[T]()) + len(a.extents)*int(sizeOf[Float]())
	if _, plain := any(a).(Tensor[Float]); !plain {
		for _, c := range a.coords {
			total += c.Bytes()
		}
	}
	return total
}

func (s Shape) basis() basis {
	if s.Symmetric {
		return basis{true, s.Split}
	}
	return basis{}
}

// Poly returns the sum of the terms of a.
func (a Tensor[T]) Poly(ctx context.Context) (Poly[T], error) {
	return budget.Run(ctx, a.poly)
}

func (a Tensor[T]) poly(m *budget.Meter) Poly[T] {
	out := polyWriter[T]{m: m}
	if !m.Stopped() {
		for w, c := range a.Terms() {
			if !out.add(w, c) {
				break
			}
		}
	}
	return out.poly(a.Shape().basis())
}

// MaxLetter returns the largest letter in p, or 0.
func (p Poly[T]) MaxLetter() Letter {
	var top Letter
	for _, g := range p.grades {
		for i := range g.words.Len() {
			top = max(top, g.words.At(i))
		}
	}
	return top
}

// Tensor returns p as a tensor, without the words beyond the level.
func (p Poly[T]) Tensor(ctx context.Context, shape Shape) (Tensor[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Tensor[T] {
		if top := int(p.MaxLetter()); top > shape.Dim {
			m.Fail(fmt.Errorf("the letter %d is beyond the dimension %d", top, shape.Dim))
		}
		commonBasis(m, p, Poly[T]{basis: shape.basis()}.unit(m)) // fails unless both are in words, or both in classes
		return p.tensor(m, newLayout(m, shape))
	})
}

func (p Poly[T]) tensor(m *budget.Meter, layout *Layout) Tensor[T] {
	a := zeroTensor[T](m, layout)
	for w, c := range p.Terms() {
		if m.Stopped() {
			break
		}
		if i, ok := a.layout.find(w.Letters()); ok {
			a.coords[i] = c
		}
	}
	return a
}

// MapTensor replaces each coordinate.
func MapTensor[T Scalar[T], U Scalar[U]](ctx context.Context, a Tensor[T], f func(m *budget.Meter, index int, c T) U) (Tensor[U], error) {
	return budget.Run(ctx, func(m *budget.Meter) Tensor[U] {
		b := zeroTensor[U](m, a.layout)
		for i := 0; i < len(b.coords) && !m.Stopped(); i++ {
			store(m, &b.coords[i], f(m, i, a.coords[i]))
		}
		return b
	})
}

// Pair returns ⟨p, a⟩. A word beyond the truncation is an error, never 0.
// A class pairs with a full tensor as the sum of its representatives.
func (a Tensor[T]) Pair(ctx context.Context, p Poly[T]) (T, error) {
	return budget.Run(ctx, func(m *budget.Meter) (sum T) {
		shape := a.Shape()
		if split, isClass := p.Symmetric(); isClass {
			m.Fail(shape.CheckSplit(split))
			if !shape.Symmetric {
				var err error
				p, err = p.Lift(m.Context())
				m.Fail(err)
			}
		}
		for w, c := range p.Terms() {
			if shape.Symmetric && !p.symmetric && shape.Split.representatives(shape.Split.representative(w)) > 1 {
				m.Fail(fmt.Errorf("a symmetrised tensor has no coordinate for the word %v: pair it with the class [%v]", w, w))
			}
			i, err := a.layout.Index(w)
			m.Fail(err)
			if m.Stopped() {
				break
			}
			sum = sum.Add(m, c.Mul(m, a.coords[i]))
		}
		return sum
	})
}
