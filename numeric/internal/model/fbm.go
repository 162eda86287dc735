package model

import (
	"math"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/power"
)

// FBM is N independent fractional Brownian motions.
type FBM struct {
	featureless
	H algebra.Number
	N int
}

// Dim returns the number of components.
func (f FBM) Dim() int { return f.N }

// Parameters returns H.
func (f FBM) Parameters() []algebra.Number { return []algebra.Number{f.H} }

// Correlators uses the variance |t − s|^2H of an increment.
func (f FBM) Correlators(m *budget.Meter, q Query) Correlators {
	q.Magnitudes = false
	return f.law(m, q.Length).Correlators(m, q)
}

func (f FBM) fractional() Fractional { return Fractional{H: f.H, Stationary: true} }

func (f FBM) diffusion(m *budget.Meter) *Diffusion { return brownianAtHalf(m, f.H, f.N) }

func (f FBM) drivers(m *budget.Meter) *Drivers {
	if f.diffusion(m) == nil {
		return nil
	}
	return &Drivers{}
}

func (f FBM) repeated(other Model) (Model, bool) {
	same, ok := other.(FBM)
	return FBM{H: f.H, N: f.N + other.Dim()}, ok && same.H.String() == f.H.String()
}

// law has the kernel −½ |t − s|^2H, which gives the increments their covariances.
func (f FBM) law(m *budget.Meter, end float64) *Gaussian {
	hurst := f.H.Float64(m)
	h := 2 * hurst
	jet := func(_, _ int, _, _, gap float64) Jet {
		value := -math.Pow(gap, h) / 2
		slope := h * value / gap
		return Jet{Forward: value, Backward: value, DS: -slope, DT: slope, DST: (1 - h) * slope / gap}
	}
	g := &Gaussian{
		N:         f.N,
		Alike:     true,
		Variogram: power.NewTable(h, end).Apply,
		Calculus:  &Calculus{Jet: jet, Rate: func(int, int, float64) float64 { return 0 }, Hurst: constantHurst(hurst)},
	}
	if hurst == 0.5 {
		g.Cov = func(_, _ int, s, _, _ float64) float64 { return s }
		g.Response = constantResponse(func(int) float64 { return 1 })
	}
	return g
}
