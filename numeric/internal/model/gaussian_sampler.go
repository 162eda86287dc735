package model

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

const theCovariance = "the covariance matrix"

// covarianceBytes is the memory of a covariance matrix of that order, with its factor.
func covarianceBytes(order float64) float64 { return 16 * order * order }

// tabulate returns the matrix of a kernel of dim components. Entry k·dim + i stands for component i at time k.
func tabulate(m *budget.Meter, dim int, times []float64, cov func(i, j int, s, t float64) float64) [][]float64 {
	order := len(times) * dim
	if !m.Reserve(theCovariance, covarianceBytes(float64(order))) {
		return nil
	}
	matrix := make([][]float64, order)
	for a := range matrix {
		matrix[a] = make([]float64, order)
		for b := 0; b < order && !m.Stopped(); b++ {
			s, t := times[a/dim], times[b/dim]
			matrix[a][b] = finiteAt(m, cov(a%dim, b%dim, s, t), "the kernel", s, t)
		}
	}
	return matrix
}

// covarianceAt is the covariance of Xⁱ(s) and Xʲ(t) for times in either order.
func (g *Gaussian) covarianceAt(i, j int, s, t float64) float64 {
	switch {
	case g.Alike && i != j:
		return 0
	case s > t:
		return g.Cov(g.own(j), g.own(i), t, s, s-t)
	}
	return g.Cov(g.own(i), g.own(j), s, t, t-s)
}

// meanAt is the mean of Xⁱ(t).
func (g *Gaussian) meanAt(i int, t float64) float64 {
	if g.Mean == nil {
		return 0
	}
	return g.Mean.At(g.own(i), t)
}

// Samplers factorises the covariance on the grid. Components that are alike share one factor.
func (g *Gaussian) Samplers(m *budget.Meter, grid Grid) func() Sampler {
	if g.Alike {
		return gaussianSamplers(m, grid, 1, g.covarianceAt, g.meanAt)
	}
	return gaussianSamplers(m, grid, g.N, g.covarianceAt, g.meanAt)
}

// gaussianSamplers plans the paths of dim components. A sampler that is given more draws independent copies.
func gaussianSamplers(m *budget.Meter, grid Grid, dim int,
	cov func(i, j int, s, t float64) float64, mean func(i int, t float64) float64,
) func() Sampler {
	if !m.Fits(theCovariance, covarianceBytes(float64(grid.Steps+1)*float64(dim))) {
		return nil
	}
	times := make([]float64, grid.Steps+1)
	for k := range times {
		times[k] = grid.At(k)
	}
	factor := Factorise(m, tabulate(m, dim, times, cov), dim, "the kernel")
	means := make([]float64, len(factor))
	for a := range means {
		means[a] = finiteAt(m, mean(a%dim, times[a/dim]), "the mean", times[a/dim])
	}
	return func() Sampler {
		noise := make([]float64, len(factor))
		return func(r *rand.Rand, out [][]float64) {
			for components := range slices.Chunk(out, dim) {
				fillNormal(r, noise)
				for a, weights := range factor {
					components[a%dim][a/dim] = means[a] + floats.Dot(weights, noise[:len(weights)])
				}
			}
		}
	}
}
