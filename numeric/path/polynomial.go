package path

import (
	"context"
	"fmt"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/horner"
)

// PolynomialSignature returns the signature on [0, end] of the path whose
// channel i is Σ coefficients[i][k] tᵏ. Each coordinate is a polynomial in t,
// the integral of those of its prefixes.
func PolynomialSignature[T algebra.Scalar[T]](ctx context.Context, coefficients [][]T, end T, shape algebra.Shape) (algebra.Tensor[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) (none algebra.Tensor[T]) {
		if len(coefficients) != shape.Dim {
			m.Fail(fmt.Errorf("the path has %d channels, not %d", len(coefficients), shape.Dim))
		}
		layout, err := algebra.NewLayout(m.Context(), shape)
		m.Fail(err)
		const bytesPerCoordinate = 2 * numberBytes // its value, and the header of its polynomial
		if m.Stopped() || !m.Reserve("this signature", bytesPerCoordinate*float64(layout.Len())) {
			return none
		}
		integer := func(n int) T { return end.From(m, algebra.Int(int64(n))) }
		polys, coords := make([][]T, layout.Len()), make([]T, layout.Len())
		polys[0], coords[0] = []T{integer(1)}, integer(1)
		for _, e := range horner.GraphOf(m, layout).Edges {
			channel, parent := coefficients[e.Channel], polys[e.Parent]
			length := max(len(polys[e.Child]), len(parent)+len(channel)-1)
			if !m.Reserve("this signature", numberBytes*float64(length)) {
				return none
			}
			integral := make([]T, length)
			for k := 1; k < len(channel); k++ {
				algebra.AddScaled(m, integral[k:], channel[k].Mul(m, integer(k)), parent)
			}
			for k := 1; k < length; k++ {
				integral[k] = integral[k].Quo(m, integer(k))
			}
			algebra.AddScaled(m, integral, integer(1), polys[e.Child])
			var value T
			for k := length - 1; k >= 0; k-- {
				value = value.Mul(m, end).Add(m, integral[k])
			}
			polys[e.Child] = integral
			coords[e.Child] = value
		}
		return tensor(m, layout, coords).WithExtents(polynomialExtents(coefficients, end))
	})
}
