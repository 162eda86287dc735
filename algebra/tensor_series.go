package algebra

import (
	"context"
	"errors"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// series sums a power series in x, which is a less its constant term, by Horner's rule: starting
// from top, it takes total ← constant + factor·x ⊗ total for k = N − 1, …, 0, where N is the level.
// With k factors of x still to come, only the first N − k levels matter.
func (a Tensor[T]) series(m *budget.Meter, top T, step func(k int) (factor, constant T)) Tensor[T] {
	var zero T
	x := a.scale(m, scalarOf[T](m, 1))
	total := a.constant(m, top)
	if m.Stopped() {
		return total
	}
	x.coords[0] = zero
	before, level := m.Held(), a.Shape().Level.total
	for k := level - 1; k >= 0; k-- {
		factor, constant := step(k)
		total = x.mulUpTo(m, total, level-k).scale(m, factor)
		if m.Stopped() {
			break
		}
		total.coords[0] = constant
		m.ReleaseTo(before + int64(total.Bytes()))
	}
	total.extents = a.extents
	return total
}

// Exp returns the tensor exponential. An exact tensor must have the constant term 0.
func (a Tensor[T]) Exp(ctx context.Context) (Tensor[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Tensor[T] {
		one := scalarOf[T](m, 1)
		e := a.series(m, one, func(k int) (T, T) { return one.Quo(m, scalarOf[T](m, k+1)), one })
		if !a.coords[0].IsZero() {
			e = e.scale(m, scalarExp(m, a.coords[0]))
		}
		e.extents = a.extents
		return e
	})
}

// Log returns the tensor logarithm. An exact tensor must have the constant term 1.
func (a Tensor[T]) Log(ctx context.Context) (Tensor[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Tensor[T] {
		one, constant := scalarOf[T](m, 1), scalarLog(m, a.coords[0])
		// log(c + x) = log c + Σ (−1)^(k+1) (x/c)^k / k
		coefficient := func(k int) T {
			switch {
			case k == 0:
				return constant
			case k%2 == 0:
				return one.Quo(m, scalarOf[T](m, -k))
			}
			return one.Quo(m, scalarOf[T](m, k))
		}
		factor := one.Quo(m, a.coords[0])
		return a.series(m, coefficient(a.Shape().Level.total), func(k int) (T, T) { return factor, coefficient(k) })
	})
}

// Inverse returns the inverse under the tensor product.
func (a Tensor[T]) Inverse(ctx context.Context) (Tensor[T], error) { return budget.Run(ctx, a.inverse) }

func (a Tensor[T]) inverse(m *budget.Meter) Tensor[T] {
	if a.coords[0].IsZero() {
		m.Fail(errors.New("a tensor whose coefficient of ∅ is zero has no inverse"))
	}
	reciprocal := scalarOf[T](m, 1).Quo(m, a.coords[0]) // 1/(c + x) = (1/c) Σ (−x/c)^k
	return a.series(m, reciprocal, func(int) (T, T) { return reciprocal.Neg(), reciprocal })
}

// Pow returns the n-th tensor power; n may be negative.
func (a Tensor[T]) Pow(ctx context.Context, n int) (Tensor[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Tensor[T] {
		if n < 0 {
			a, n = a.inverse(m), -n
		}
		return power(m, a.constant(m, scalarOf[T](m, 1)), a, n, Tensor[T].mul)
	})
}
