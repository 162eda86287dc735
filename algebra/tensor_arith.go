package algebra

import (
	"context"
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Add returns a + b, in the larger dimension and at the smaller truncation, as do all operations on two tensors.
func (a Tensor[T]) Add(ctx context.Context, b Tensor[T]) (Tensor[T], error) {
	return combine(ctx, a, b, func(a Tensor[T], m *budget.Meter, b Tensor[T]) Tensor[T] {
		sum := a.scale(m, scalarOf[T](m, 1))
		if !m.Stopped() {
			AddScaled(m, sum.coords, scalarOf[T](m, 1), b.coords)
		}
		return sum
	})
}

// Scale returns c·a.
func (a Tensor[T]) Scale(ctx context.Context, c T) (Tensor[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Tensor[T] { return a.scale(m, c) })
}

func (a Tensor[T]) scale(m *budget.Meter, c T) Tensor[T] {
	const chunk = 1 << 16 // between polls
	b := zeroTensor[T](m, a.layout)
	for i := 0; i < len(b.coords) && !m.Stopped(); i += chunk {
		end := min(i+chunk, len(b.coords))
		AddScaled(m, b.coords[i:end], c, a.coords[i:end])
	}
	return b
}

// Dot returns the sum of the products of the coordinates of a and b.
func (a Tensor[T]) Dot(ctx context.Context, b Tensor[T]) (T, error) {
	return combine(ctx, a, b, func(a Tensor[T], m *budget.Meter, b Tensor[T]) (sum T) {
		for i := 0; i < len(a.coords) && !m.Stopped(); i++ {
			sum = sum.Add(m, a.coords[i].Mul(m, b.coords[i]))
		}
		return sum
	})
}

// Equal reports whether a and b agree up to the smaller truncation.
func (a Tensor[T]) Equal(ctx context.Context, b Tensor[T]) (bool, error) {
	return combine(ctx, a, b, func(a Tensor[T], m *budget.Meter, b Tensor[T]) bool {
		return slices.EqualFunc(a.coords, b.coords, func(x, y T) bool { return !m.Stopped() && equal(m, x, y) })
	})
}

// Antipode maps the coordinate of w to (−1)^|w| times that of its reverse. It inverts a signature.
func (a Tensor[T]) Antipode(ctx context.Context) (Tensor[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Tensor[T] {
		b := zeroTensor[T](m, a.layout)
		b.extents = a.extents
		var mirror []Letter
		b.layout.eachCoordinate(func(index int, letters []Letter) bool {
			mirror = append(mirror[:0], letters...)
			slices.Reverse(mirror)
			if a.layout.sorted {
				a.Shape().Split.sortBlocks(mirror)
			}
			i, _ := a.layout.find(mirror)
			b.coords[index] = a.coords[i]
			if len(letters)%2 == 1 {
				b.coords[index] = a.coords[i].Neg()
			}
			return !m.Stopped()
		})
		return b
	})
}
