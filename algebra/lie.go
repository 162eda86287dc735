package algebra

import (
	"context"
	"math"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// dynkin returns D(p), which brackets each word from the left: D(w i) = [D(w), i].
func (p Poly[T]) dynkin(m *budget.Meter) Poly[T] {
	before := m.Held()
	var parts []Poly[T]
	for _, end := range p.byLastLetter(m) {
		brackets := end.before.dynkin(m).lie(m, end.letter)
		letterAlone := end.letter.scale(m, end.before.Coefficient(Word{}))
		parts = append(parts, brackets, letterAlone)
	}
	result := sum(m, parts...)
	m.ReleaseTo(before + int64(result.Bytes()))
	return result
}

// IsLie reports whether a is a Lie series. Floats may be off by the relative error tol.
//
// Each letter has a scale of its own, so the verdict does not depend on the units of the
// channels. For a host's inexact scalars, tol applies to what their method Number gives;
// tol = 0 compares them whole.
func (a Tensor[T]) IsLie(ctx context.Context, tol float64) (bool, error) {
	return budget.Run(ctx, func(m *budget.Meter) bool {
		if !isNegligible(m, a.coords[0], 0) {
			return false
		}
		// A Lie series is one whose part of degree n is multiplied by n under D.
		p := a.poly(m)
		defects := sum(m, p.dynkin(m), p.timesMinusDegree(m))
		return a.tolerates(m, defects, tol, likePowers)
	})
}

// IsGrouplike reports whether a satisfies the shuffle identity. The tolerance is that of [Tensor.IsLie].
func (a Tensor[T]) IsGrouplike(ctx context.Context, tol float64) (bool, error) {
	return budget.Run(ctx, func(m *budget.Meter) bool {
		if !isNegligible(m, a.coords[0].Add(m, scalarOf[T](m, -1)), tol) {
			return false
		}
		// With ⟨∅, a⟩ = 1, the identity holds exactly if a ⊗ D(a) is a with its part of degree n multiplied by n.
		p := a.poly(m)
		derivative := p.dynkin(m).tensor(m, a.layout)
		defects := sum(m, a.mulUpTo(m, derivative, a.Shape().Level.total).poly(m), p.timesMinusDegree(m))
		return a.tolerates(m, defects, tol, likeExponential)
	})
}

// timesMinusDegree multiplies each word of n letters by −n.
func (p Poly[T]) timesMinusDegree(m *budget.Meter) Poly[T] {
	return mapPoly(m, p, func(w Word, c T) T { return c.Mul(m, scalarOf[T](m, -w.Len())) })
}

// isNegligible reports whether x is 0, or a float within a positive bound.
func isNegligible[T Scalar[T]](m *budget.Meter, x T, bound float64) bool {
	n := x.Number()
	if n.IsFloat() && bound > 0 {
		return math.Abs(n.float()) <= bound
	}
	var zero T
	return equal(m, x, zero)
}

// tolerates reports whether each coefficient of defects, which is 0 in theory, is small beside the coordinates of a.
func (a Tensor[T]) tolerates(m *budget.Meter, defects Poly[T], tol float64, g growth) bool {
	inexact := sizesByContent{}
	for w, c := range defects.Terms() {
		n := c.Number()
		switch {
		case m.Stopped():
			return false
		case n.IsFloat() && tol > 0:
			inexact.include(m, w, n.float())
		case !isNegligible(m, c, 0):
			return false
		}
	}
	if len(inexact) == 0 {
		return true
	}
	y := newYardstick(a.sizesByContent(m), a.extents, a.Shape().Dim, g, tol)
	if a.extents == nil {
		y.guessExtents(m, inexact)
	}
	for content, defect := range inexact {
		if m.Stopped() || !y.allows(content, defect) {
			return false
		}
	}
	return true
}
