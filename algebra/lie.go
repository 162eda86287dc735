package algebra

import (
	"context"
	"math"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// dynkin brackets each word from the left: D(w i) = [D(w), i].
// A polynomial is a Lie polynomial exactly if D multiplies its part of degree n by n.
func (p Poly[T]) dynkin(m *budget.Meter) Poly[T] {
	before := m.Held()
	var parts []Poly[T]
	for _, end := range p.byLastLetter(m) {
		parts = append(parts, end.before.dynkin(m).lie(m, end.letter), end.letter.scale(m, end.before.Coefficient(Word{})))
	}
	result := sum(m, parts...)
	m.ReleaseTo(before + int64(result.Bytes()))
	return result
}

// IsLie reports whether a is a Lie series. Floats may be off by tol, relative to the largest coordinate of their length.
func (a Tensor[T]) IsLie(ctx context.Context, tol float64) (bool, error) {
	return budget.Run(ctx, func(m *budget.Meter) bool { return a.isLie(m, tol, a.sizeByLength(m)) })
}

func (a Tensor[T]) isLie(m *budget.Meter, tol float64, size []float64) bool {
	p := a.poly(m)
	weighted := mapPoly(m, p, func(w Word, c T) T { return c.Mul(m, scalarOf[T](m, -max(w.Len(), 1))) })
	for w, c := range sum(m, p.dynkin(m), weighted).Terms() {
		defect := c.Number()
		if !defect.IsFloat() && !defect.Equal(m, Number{}) ||
			defect.IsFloat() && math.Abs(defect.float()) > tol*float64(w.Len())*size[w.Len()] {
			return false
		}
	}
	return true
}

// sizeByLength returns the largest float coordinate of each length. A floor of
// 1e-4/n! keeps a tensor that is rounding noise, as for a path that retraces itself, from failing.
func (a Tensor[T]) sizeByLength(m *budget.Meter) []float64 {
	size := make([]float64, a.Shape().Level.total+1)
	for n := range size {
		size[n] = 1e-4 / math.Gamma(float64(n+1))
	}
	for _, b := range a.layout.blocks {
		for i := b.start; i < b.start+b.size && !m.Stopped(); i++ {
			if c := a.coords[i].Number(); c.IsFloat() {
				size[b.regular+b.rough] = max(size[b.regular+b.rough], math.Abs(c.float()))
			}
		}
	}
	return size
}

// IsGrouplike reports whether a satisfies the shuffle identity, for floats up to the relative error tol.
// That holds exactly if ⟨∅, a⟩ = 1 and a⁻¹ ⊗ N(a) is a Lie series, where N multiplies degree n by n.
func (a Tensor[T]) IsGrouplike(ctx context.Context, tol float64) (bool, error) {
	return budget.Run(ctx, func(m *budget.Meter) bool {
		if c := a.coords[0].Number(); c != Int(1) && (!c.IsFloat() || math.Abs(c.float()-1) > tol) {
			return false
		}
		graded := zeroTensor[T](m, a.layout)
		for _, b := range graded.layout.blocks {
			AddScaled(m, graded.coords[b.start:][:b.size], scalarOf[T](m, b.regular+b.rough), a.coords[b.start:][:b.size])
		}
		// The rounding of the product goes with the size of its terms, not of its result.
		own := a.sizeByLength(m)
		size := make([]float64, len(own))
		for n := range size {
			for k := 0; k <= n && !m.Stopped(); k++ {
				size[n] += float64(n) * own[k] * own[n-k]
			}
		}
		return a.inverse(m).mul(m, graded).isLie(m, tol, size)
	})
}
