package model

import (
	"math"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/generator"
)

// NewBrownian returns a diffusion with constant coefficients, which is also Gaussian.
func NewBrownian(c generator.Coefficients) *Diffusion {
	d := &Diffusion{Coefficients: c}
	d.Stepper = func(m *budget.Meter, dt float64, _ bool) Step { return d.eulerStep(m, dt) } // which is exact here
	d.Twin = d.brownianLaw
	return d
}

func (d *Diffusion) brownianLaw(m *budget.Meter) *Gaussian {
	cov := FloatMatrix(m, d.covarianceAtStart(m))
	g := &Gaussian{
		N:   d.Dim(),
		Cov: func(i, j int, s, _, _ float64) float64 { return cov[i][j] * s },
		Calculus: &Calculus{
			Jet:   func(i, j int, _, _, gap float64) Jet { return Jet{Backward: -cov[i][j] * gap, DS: cov[i][j]} },
			Rate:  func(i, j int, _ float64) float64 { return cov[i][j] / 2 },
			Hurst: constantHurst(0.5),
		},
		Response: constantResponse(func(i int) float64 { return math.Sqrt(cov[i][i]) }),
	}
	drift, start := make([]float64, d.Dim()), make([]float64, d.Dim())
	mean := &Mean{
		At:     func(i int, t float64) float64 { return start[i] + drift[i]*t },
		Slope:  func(i int, _ float64) float64 { return drift[i] },
		Change: func(i int, _, gap float64) float64 { return drift[i] * gap },
	}
	for i := range drift {
		drift[i] = d.Drift[i].At(m, d.Start).Float64(m)
		start[i] = d.Start[i].Float64(m)
		if drift[i] != 0 || start[i] != 0 {
			g.Mean = mean
		}
	}
	return g
}

func constantResponse(volatility func(i int) float64) *Response {
	return &Response{
		At:       func(i int, _ float64) float64 { return volatility(i) },
		Integral: func(i int, lag float64) float64 { return volatility(i) * lag },
	}
}

// brownianAtHalf returns standard Brownian motion if a Hurst parameter is ½, and otherwise nil.
func brownianAtHalf(m *budget.Meter, hurst algebra.Number, dim int) *Diffusion {
	if !hurst.Equal(m, algebra.Frac(1, 2)) || !m.Reserve("this diffusion", polynomialBytes*float64(dim)*float64(dim)) {
		return nil
	}
	c := generator.Coefficients{Drift: make([]generator.Polynomial, dim), Start: make([]algebra.Number, dim)}
	for i := range dim {
		c.Cov = append(c.Cov, make([]generator.Polynomial, dim))
		c.Cov[i][i] = generator.Polynomial{{Coefficient: hurst.Add(m, hurst)}} // 1, and a float if H is
	}
	return NewBrownian(c)
}

// AsBrownian returns x as a Brownian motion, or nil. A linear image of one is one.
func AsBrownian(m *budget.Meter, x Model) *Diffusion {
	d := AsDiffusion(m, Source(x))
	if d == nil || !d.IsConstant() || len(d.Jumps) > 0 {
		return nil
	}
	image, ok := AsImage(x)
	if !ok {
		brownian := *d
		brownian.Twin = d.brownianLaw // also if it joins several
		return &brownian
	}
	// dot returns the sum of row[j]·entry(j).
	dot := func(row []algebra.Number, entry func(j int) algebra.Number) (sum algebra.Number) {
		for j := 0; j < len(row) && !m.Stopped(); j++ {
			sum = sum.Add(m, row[j].Mul(m, entry(j)))
		}
		return sum
	}
	var c generator.Coefficients
	for _, row := range image.Matrix {
		c.Start = append(c.Start, dot(row, func(j int) algebra.Number { return d.Start[j] }))
		drift := dot(row, func(j int) algebra.Number { return d.Drift[j].At(m, d.Start) })
		c.Drift = append(c.Drift, generator.Polynomial{{Coefficient: drift}})
		var cov []generator.Polynomial
		for _, other := range image.Matrix {
			entry := dot(row, func(j int) algebra.Number {
				return dot(other, func(k int) algebra.Number { return d.Covariance(m, j, k) })
			})
			cov = append(cov, generator.Polynomial{{Coefficient: entry}})
		}
		c.Cov = append(c.Cov, cov)
	}
	return NewBrownian(c)
}
