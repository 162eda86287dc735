package expected_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/expected"
)

// crossingOfPolygon returns the expected coordinate 2 3 2 3 of planar fBM, linear between n steps.
func crossingOfPolygon(h float64, n int) (sum float64) {
	cov := make([]float64, n) // of two steps, by their distance
	for k := range cov {
		d := float64(k)
		cov[k] = (math.Pow(d+1, h) - 2*math.Pow(d, h) + math.Pow(math.Abs(d-1), h)) / 2 / math.Pow(float64(n), h)
	}
	// The four letters lie a, b and c steps apart; r letters in one step have the weight 1/r!.
	for a := range n {
		for b := range n - a {
			for c := range n - a - b {
				weight, run := float64(n-a-b-c), 1.0
				for _, gap := range [...]int{a, b, c} {
					if run++; gap > 0 {
						run = 1
					}
					weight /= run
				}
				sum += weight * cov[a+b] * cov[b+c]
			}
		}
	}
	return sum
}

// Below H = ½ the closed form is an analytic continuation. Polygons tend to it.
func TestContinuationIsTheLimitOfPolygons(t *testing.T) {
	for _, hurst := range []int64{30, 35, 40, 45} {
		h := float64(hurst) / 50
		orders := []float64{0, 2*h - 1, h, 2 * h, h + 1, 2} // of the error in 1/n, for extrapolation
		powers, values := mat.NewDense(len(orders), len(orders), nil), mat.NewVecDense(len(orders), nil)
		for i := range orders {
			n := 8 << i
			values.SetVec(i, crossingOfPolygon(h, n))
			for j, order := range orders {
				powers.Set(i, j, math.Pow(float64(n), -order))
			}
		}
		var fit mat.VecDense
		require.NoError(t, fit.SolveVec(powers, values))
		closed := must(expected.Functional(t.Context(), word(2, 3, 2, 3), fbm(hurst, 2), expected.Options{}))
		require.InEpsilon(t, fit.AtVec(0), closed.Number.Float64(budget.Start(t.Context())), 2e-5, hurst)
	}
}
