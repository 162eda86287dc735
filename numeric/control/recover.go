package control

import (
	"context"
	"errors"
	"math"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Expansion is a polynomial on [0, Length], in the shifted Legendre basis.
type Expansion struct {
	Length       algebra.Number
	Coefficients []algebra.Number
	// Noise bounds what the errors of the moments add to a value, and Size is the largest float coefficient.
	Noise, Size float64
	float       bool
}

// Recover returns the polynomial f of least degree with ∫ f(t) (T − t)ᵏ/k! dt = moments[k] on [0, T].
// In a signature or an expected signature, those are the coordinates of a block followed by k + 1 time letters.
//
// The inversion amplifies the absolute errors of the moments by about 6ᵏ, so it
// is done in exact arithmetic and stops where the coefficients drown. For exact moments, errs is nil.
func Recover(ctx context.Context, moments []algebra.Number, errs []float64, length algebra.Number) (Expansion, error) {
	return budget.Run(ctx, func(m *budget.Meter) Expansion {
		e := Expansion{Length: length.Unrounded(), float: errs != nil}
		if len(moments) == 0 || length.IsZero() || e.float && len(errs) != len(moments) {
			m.Fail(errors.New("there must be at least one moment, each with its error, on an interval that is not empty"))
		}
		noise, kept := 0.0, 0
		for n := 0; n < len(moments) && !m.Stopped(); n++ {
			coefficient, radius := e.coefficient(m, moments[:n+1], errs)
			e.Coefficients = append(e.Coefficients, coefficient)
			noise += radius
			switch {
			case !e.float:
				kept = n + 1
			case n == 0 || !math.IsInf(radius, 0) && math.Abs(coefficient.Float64(m)) > radius:
				kept = n + 1
				e.Noise = noise
				e.Size = max(e.Size, math.Abs(coefficient.Float64(m)))
			}
		}
		e.Coefficients = e.Coefficients[:kept]
		return e
	})
}

// coefficient returns that of the Legendre polynomial P_n, and its error, from the moments up to number n.
// It is (2n + 1)/T ∫ f P_n, where P_n(t/T) = Σ (−1)ᵏ C(n, k) C(n + k, k) (1 − t/T)ᵏ.
func (e Expansion) coefficient(m *budget.Meter, moments []algebra.Number, errs []float64) (sum algebra.Number, radius float64) {
	const floatBits = 53
	n := len(moments) - 1
	weight := algebra.Int(int64(2*n+1)).Quo(m, e.Length)
	for k := 0; k <= n && !m.Stopped(); k++ {
		sum = sum.Add(m, weight.Mul(m, moments[k].Unrounded()))
		if e.float {
			size, _ := weight.BigFloat(m, floatBits).Float64()
			radius += math.Abs(size) * errs[k]
		}
		weight = weight.Mul(m, algebra.Frac(-int64(n-k)*int64(n+k+1), int64(k+1))).Quo(m, e.Length)
	}
	return sum, radius
}

// At returns the value at t, which is exact if t and the moments are.
func (e Expansion) At(m *budget.Meter, t algebra.Number) algebra.Number {
	if e.float {
		t = algebra.FromFloat(t.Float64(m))
	}
	x := t.Add(m, t).Quo(m, e.Length).Sub(m, algebra.Int(1))
	sum, before, legendre := t.Sub(m, t), algebra.Number{}, algebra.Int(1)
	for k, c := range e.Coefficients {
		n := int64(k)
		sum = sum.Add(m, c.Mul(m, legendre))
		next := algebra.Frac(2*n+1, n+1).Mul(m, x).Mul(m, legendre).Sub(m, algebra.Frac(n, n+1).Mul(m, before))
		before, legendre = legendre, next
	}
	return sum
}
