package model

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Gaussian is a Gaussian process, given by its kernel.
type Gaussian struct {
	N int
	// Cov is the covariance of Xⁱ(s) and Xʲ(t) for s ≤ t, where gap is t − s to full precision.
	Cov func(i, j int, s, t, gap float64) float64
	// Mean, if not nil, is that at the time start + gap. A model that is never
	// sampled may leave out the mean at the start, which only cancels.
	Mean func(i int, start, gap float64) float64
	// Variogram, if not nil, replaces each gap by the variance of an increment over
	// it, which is the same for N independent components with stationary increments.
	Variogram func(gaps []float64)
	// Horizon, if above 0, is the time at which the process ends.
	Horizon float64
	// Untrusted marks a user's kernel. Its Cov also takes s > t, and is checked before use.
	Untrusted bool
}

// Dim returns the number of components.
func (g *Gaussian) Dim() int { return g.N }

// Parameters returns none.
func (*Gaussian) Parameters() []algebra.Number { return nil }

// Check tests a user's kernel on a grid for finite values, symmetry and positive semi-definiteness.
func (g *Gaussian) Check(m *budget.Meter, start, end float64) {
	if g.Horizon > 0 && end > g.Horizon {
		m.Fail(fmt.Errorf("the process ends at time %g, before T = %g", g.Horizon, end))
	}
	if !g.Untrusted {
		return
	}
	// Chebyshev points are uneven, and crowd at the ends, where kernels tend to go wrong.
	times := make([]float64, max(4, 48/g.N))
	for k := range times {
		times[k] = start + (end-start)*(1-math.Cos(math.Pi*float64(k)/float64(len(times)-1)))/2
	}
	matrix := g.matrix(m, times, func(i, j int, s, t float64) float64 { return g.Cov(i, j, s, t, t-s) })
	size := 0.0
	for a := range matrix {
		size = max(size, math.Abs(matrix[a][a]))
	}
	for a := 0; a < len(matrix) && !m.Stopped(); a++ {
		for b := range a {
			if math.Abs(matrix[a][b]-matrix[b][a]) > 1e-10*size {
				m.Fail(fmt.Errorf("the kernel is not symmetric: it gives %g at (%g, %g), and %g with the times and components swapped",
					matrix[a][b], times[a/g.N], times[b/g.N], matrix[b][a]))
			}
		}
	}
	Factorise(m, matrix, "the kernel")
}

// matrix tabulates a kernel; entry k·N + i stands for component i at time k.
func (g *Gaussian) matrix(m *budget.Meter, times []float64, cov func(i, j int, s, t float64) float64) [][]float64 {
	n := len(times) * g.N
	if !m.Reserve("the covariance matrix", 16*float64(n)*float64(n)) {
		return nil
	}
	matrix := make([][]float64, n)
	for a := range matrix {
		matrix[a] = make([]float64, n)
		for b := 0; b < n && !m.Stopped(); b++ {
			s, t := times[a/g.N], times[b/g.N]
			matrix[a][b] = finiteAt(m, cov(a%g.N, b%g.N, s, t), "the kernel", s, t)
		}
	}
	return matrix
}

func finiteAt(m *budget.Meter, x float64, what string, at ...float64) float64 {
	if x-x != 0 {
		m.Fail(fmt.Errorf("%s is %v, not a finite number, at the times %v", what, x, append([]float64(nil), at...)))
	}
	return x
}

// Factorise returns L with L Lᵀ = matrix, by Cholesky's method with pivoting.
// A row of L leaves out its trailing zeros. It fails unless the matrix is positive semi-definite.
func Factorise(m *budget.Meter, matrix [][]float64, what string) [][]float64 {
	factor, rest := make([][]float64, len(matrix)), make([]float64, len(matrix))
	var open []int
	for a := 0; a < len(matrix) && !m.Stopped(); a++ {
		rest[a], open = matrix[a][a], append(open, a)
	}
	if len(open) == 0 || m.Stopped() {
		return nil
	}
	size := floats.Norm(rest, math.Inf(1))
	residual := func(a, b int) float64 { return matrix[a][b] - floats.Dot(factor[a], factor[b]) }
	for len(open) > 0 && !m.Stopped() {
		best := 0
		for k, a := range open {
			if rest[a] > rest[open[best]] {
				best = k
			}
		}
		pivot := open[best]
		if rest[pivot] <= 1e-13*size {
			break
		}
		open = append(open[:best], open[best+1:]...)
		root := math.Sqrt(rest[pivot])
		for _, a := range open {
			entry := residual(a, pivot) / root
			factor[a], rest[a] = append(factor[a], entry), rest[a]-entry*entry
		}
		factor[pivot] = append(factor[pivot], root)
	}
	for _, a := range open {
		for _, b := range open {
			if m.Stopped() {
				return nil
			}
			if math.Abs(residual(a, b)) > 1e-9*size {
				m.Fail(fmt.Errorf("%s is not positive semi-definite, so it is not a covariance", what))
			}
		}
	}
	return factor
}

// Samplers factorises the covariance on the grid.
func (g *Gaussian) Samplers(m *budget.Meter, grid Grid) func() Sampler {
	if !m.Fits("the covariance matrix", 16*math.Pow(float64(grid.Steps+1)*float64(g.N), 2)) {
		return nil
	}
	times := make([]float64, grid.Steps+1)
	for k := range times {
		times[k] = grid.At(k)
	}
	factor := Factorise(m, g.matrix(m, times, func(i, j int, s, t float64) float64 {
		if s > t {
			return g.Cov(j, i, t, s, s-t)
		}
		return g.Cov(i, j, s, t, t-s)
	}), "the kernel")
	means := make([]float64, len(factor))
	for a := 0; a < len(means) && g.Mean != nil; a++ {
		means[a] = finiteAt(m, g.Mean(a%g.N, times[a/g.N], 0), "the mean", times[a/g.N])
	}
	return func() Sampler {
		noise := make([]float64, len(factor))
		return func(r *rand.Rand, out [][]float64) {
			fillNormal(r, noise)
			for a, weights := range factor {
				out[a%g.N][a/g.N] = means[a] + floats.Dot(weights, noise[:len(weights)])
			}
		}
	}
}

func fillNormal(r *rand.Rand, noise []float64) {
	for i := range noise {
		noise[i] = r.NormFloat64()
	}
}
