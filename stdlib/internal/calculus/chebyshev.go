package calculus

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// chebyshevNodes is the number of values through which a polynomial is laid.
const chebyshevNodes = 24

// chebyshevTable holds T_k(x_j) for the nodes x_j, which are the roots of the next polynomial. So row 1 is the nodes.
type chebyshevTable [chebyshevNodes][chebyshevNodes]float64

func newChebyshevTable() *chebyshevTable {
	var table chebyshevTable
	for k := range table {
		for j := range table[k] {
			turns := k * (2*j + 1) % (4 * chebyshevNodes)
			table[k][j] = math.Cos(math.Pi * float64(turns) / (2 * chebyshevNodes))
		}
	}
	return &table
}

// series holds the coefficients of a polynomial Σ c_k·T_k on [−1, 1].
type series [chebyshevNodes]float64

// through returns the polynomial that has these values at the nodes.
func (t *chebyshevTable) through(values []float64) *series {
	var s series
	for k := range s {
		s[k] = 2 * floats.Dot(t[k][:], values) / chebyshevNodes
	}
	s[0] /= 2
	return &s
}

// at evaluates by Clenshaw's recursion.
func (s *series) at(x float64) float64 {
	var next, afterNext float64
	for k := len(s) - 1; k > 0; k-- {
		next, afterNext = s[k]+2*x*next-afterNext, next
	}
	return s[0] + x*next - afterNext
}

// mean returns that over [−1, 1], where the mean of T_k is 1/(1 − k²) for even k.
func (s *series) mean() float64 {
	sum := 0.0
	for k := 0; k < len(s); k += 2 {
		sum += s[k] / float64(1-k*k)
	}
	return sum
}

// tail returns the size of the last coefficients, which shows how far the polynomial is from its function.
func (s *series) tail() float64 {
	const last = 6
	return floats.Norm(s[len(s)-last:], 1)
}
