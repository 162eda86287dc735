package algebra

import (
	"context"
	"errors"
	"math"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// series returns Σ c(k) xᵏ for x = a less its constant term, by Horner's rule.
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
		if total = x.mulUpTo(m, total, level-k).scale(m, factor); m.Stopped() {
			break
		}
		total.coords[0] = constant
		m.ReleaseTo(before + int64(total.Bytes()))
	}
	return total
}

// Exp returns the tensor exponential. An exact tensor must have the constant term 0.
func (a Tensor[T]) Exp(ctx context.Context) (Tensor[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Tensor[T] {
		one := scalarOf[T](m, 1)
		e := a.series(m, one, func(k int) (T, T) { return one.Quo(m, scalarOf[T](m, k+1)), one })
		if c := a.coords[0].Number(); c.IsFloat() {
			return e.scale(m, one.From(m, finite(m, math.Exp(c.float()))))
		} else if !c.IsZero() {
			m.Fail(errors.New("the exponential is exact only if the coefficient of ∅ is 0: convert with float(a)"))
		}
		return e
	})
}

// Log returns the tensor logarithm. An exact tensor must have the constant term 1.
func (a Tensor[T]) Log(ctx context.Context) (Tensor[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Tensor[T] {
		one, c := scalarOf[T](m, 1), a.coords[0].Number()
		var constant T
		switch {
		case c.IsFloat() && c.float() > 0:
			constant = one.From(m, FromFloat(math.Log(c.float())))
		case c.IsFloat() || c.IsZero():
			m.Fail(errors.New("the logarithm needs a positive coefficient of ∅"))
		case c != Int(1):
			m.Fail(errors.New("the logarithm is exact only if the coefficient of ∅ is 1: convert with float(a)"))
		}
		// log(c + x) = log c + Σ (−1)^(k+1) (x/c)^k / k
		coefficient := func(k int) T {
			if k == 0 {
				return constant
			}
			return one.Quo(m, scalarOf[T](m, k*(k%2*2-1)))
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
