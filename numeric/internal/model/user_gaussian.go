package model

import (
	"fmt"
	"math"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/function"
	"github.com/sigcalc/sigcalc/numeric/internal/panels"
)

// UserGaussian is the Gaussian process of a user's kernel and mean, which are checked before use.
type UserGaussian struct {
	// Kernel[i][j] is the covariance of Xⁱ(s) and Xʲ(t), for times in either order.
	Kernel [][]function.Function
	// Means is nil for a centred process.
	Means []function.Function
}

// Dim returns the number of components.
func (u *UserGaussian) Dim() int { return len(u.Kernel) }

// Parameters returns none.
func (*UserGaussian) Parameters() []algebra.Number { return nil }

// Check tests the kernel on a grid for finite values, symmetry and positive semi-definiteness.
func (u *UserGaussian) Check(m *budget.Meter, start, end float64) {
	const order, leastTimes, asymmetry = 48, 4, 1e-10
	// Chebyshev points are uneven, and crowd at the ends, where kernels tend to go wrong.
	times := make([]float64, max(leastTimes, order/u.Dim()))
	for k := range times {
		times[k] = start + (end-start)*(1-math.Cos(math.Pi*float64(k)/float64(len(times)-1)))/2
	}
	matrix := tabulate(m, u.Dim(), times, func(i, j int, s, t float64) float64 { return u.Kernel[i][j].At(s, t) })
	if m.Stopped() {
		return
	}
	scales := componentScales(matrix, u.Dim())
	for a := 0; a < len(matrix) && !m.Stopped(); a++ {
		for b := range a {
			if math.Abs(matrix[a][b]-matrix[b][a]) > asymmetry*math.Sqrt(scales[a])*math.Sqrt(scales[b]) {
				m.Fail(fmt.Errorf("the kernel is not symmetric: it gives %g at (%g, %g), and %g with the times and components swapped",
					matrix[a][b], times[a/u.Dim()], times[b/u.Dim()], matrix[b][a]))
			}
		}
	}
	Factorise(m, matrix, u.Dim(), "the kernel")
}

// Resolve cuts at the features of the means and of the entries of the kernel.
func (u *UserGaussian) Resolve(m *budget.Meter, plan *panels.Plan, used []bool) {
	var components []int
	spreads := make([]float64, u.Dim())
	for i := 0; i < u.Dim() && !m.Stopped(); i++ {
		if !used[i] {
			continue
		}
		components = append(components, i)
		spreads[i] = spreadOf(u.Kernel[i][i], plan)
		if u.Means != nil {
			plan.ResolveMean(m, "the mean", u.Means[i])
		}
	}
	for _, i := range components {
		for _, j := range components {
			if !m.Stopped() {
				plan.ResolveKernel(m, u.Kernel[i][j], math.Sqrt(spreads[i])*math.Sqrt(spreads[j]))
			}
		}
	}
}

// someTimes returns a few unremarkable times between two others.
func someTimes(from, to float64) []float64 {
	times := []float64{0.0311, 0.1459, 0.3003, 0.4702, 0.6374, 0.8199, 0.9787}
	for k, share := range times {
		times[k] = from + (to-from)*share
	}
	return times
}

// spreadOf returns about the largest variance of an increment since the start.
func spreadOf(kernel function.Function, plan *panels.Plan) (spread float64) {
	for _, t := range someTimes(plan.Start, plan.End) {
		variance := kernel.At(t, t) - 2*kernel.At(plan.Start, t) + kernel.At(plan.Start, plan.Start)
		if variance > spread { // which leaves out NaN
			spread = variance
		}
	}
	return spread
}

// Correlators compiles the Isserlis formula.
func (u *UserGaussian) Correlators(m *budget.Meter, q Query) Correlators {
	return u.values(q.Start+q.Length).Correlators(m, q)
}

// Samplers factorises the covariance.
func (u *UserGaussian) Samplers(m *budget.Meter, grid Grid) func() Sampler {
	return u.values(grid.End).Samplers(m, grid)
}

// values returns the law without its derivatives.
func (u *UserGaussian) values(end float64) *Gaussian {
	g := &Gaussian{N: u.Dim(), Cov: func(i, j int, s, t, _ float64) float64 { return u.Kernel[i][j].At(s, t) }}
	if u.losesDigits(end) {
		g.Cov = func(i, j int, s, t, _ float64) float64 { return panels.FromOrigin(u.Kernel[i][j], s, t) }
	}
	if u.Means != nil {
		g.Mean = &Mean{
			At:     func(i int, t float64) float64 { return u.Means[i].At(t, 0) },
			Change: func(i int, t, gap float64) float64 { return panels.Increment(u.Means[i], t, 0, gap, 0) },
		}
	}
	return g
}

// losesDigits reports whether a variance comes out differently by [panels.FromOrigin], which is slower.
func (u *UserGaussian) losesDigits(end float64) bool {
	const tolerance, early = 1e-13, 1e-18
	for i := range u.Dim() {
		largest, loss := 0.0, 0.0
		for _, t := range append(someTimes(0, end), early*end) {
			careful := panels.FromOrigin(u.Kernel[i][i], t, t)
			largest = max(largest, math.Abs(careful))
			loss = max(loss, math.Abs(careful-u.Kernel[i][i].At(t, t)))
		}
		if loss > tolerance*largest {
			return true
		}
	}
	return false
}
