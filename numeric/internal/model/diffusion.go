package model

import (
	"math"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/generator"
)

// Diffusion is a polynomial diffusion.
type Diffusion struct {
	generator.Coefficients
	// Twin, if not nil, returns the same process as a model with faster correlators.
	Twin func(*budget.Meter) Model
	// Stepper, if not nil, takes steps that are exact or keep to the state space.
	Stepper func(m *budget.Meter, dt float64) Step
	// parts, if not nil, are the independent diffusions that this one joins.
	parts Product
}

// Dim returns the number of components.
func (d *Diffusion) Dim() int { return len(d.Start) }

// Check has nothing to test.
func (*Diffusion) Check(*budget.Meter, float64, float64) {}

func joinDiffusions(m *budget.Meter, diffusions []*Diffusion, parts Product) *Diffusion {
	dim := parts.Dim()
	joint := &Diffusion{parts: parts, Twin: func(*budget.Meter) Model { return parts }}
	if !m.Reserve("this diffusion", 24*float64(dim)*float64(dim)) {
		return joint
	}
	for _, d := range diffusions {
		offset := joint.Dim()
		joint.Start = append(joint.Start, d.Start...)
		for i, drift := range d.Drift {
			row := make([]generator.Polynomial, dim)
			for j, entry := range d.Cov[i] {
				row[offset+j] = entry.Shifted(offset)
			}
			joint.Drift, joint.Cov = append(joint.Drift, drift.Shifted(offset)), append(joint.Cov, row)
		}
	}
	return joint
}

// Correlators applies exp(gap·G) and multiplies by monomials, from the last time back to the first.
func (d *Diffusion) Correlators(m *budget.Meter, q Query) func() Evaluator {
	if d.Twin != nil {
		return d.Twin(m).Correlators(m, q)
	}
	powers := make([][][]int, len(q.Patterns))
	for p, pattern := range q.Patterns {
		powers[p] = pattern
	}
	plan := generator.NewMoments(m, d.Coefficients, q.Start, q.Length, powers, q.Magnitudes)
	return func() Evaluator {
		moment, gaps := plan.Evaluator(), make([]float64, len(q.Patterns[0]))
		return func(b *Batch, out [][]float64) {
			for n := 0; n < b.N; n++ {
				for j := range gaps {
					gaps[j] = b.Gap[j][n]
				}
				for p := 0; p < len(q.Patterns) && !m.Stopped(); p++ {
					out[p][n] = moment(p, gaps)
				}
			}
		}
	}
}

// constants returns the drift and covariance as floats, for coefficients that do not depend on the state.
func (d *Diffusion) constants(m *budget.Meter) (drift []float64, cov [][]float64) {
	for i := range d.Dim() {
		drift = append(drift, d.Drift[i].At(m, d.Start).Float64(m))
		cov = append(cov, make([]float64, d.Dim()))
		for j := range cov[i] {
			cov[i][j] = d.Cov[i][j].At(m, d.Start).Float64(m)
		}
	}
	return drift, cov
}

// CheckStart fails unless the covariance at the start is positive semi-definite.
func (d *Diffusion) CheckStart(m *budget.Meter) {
	for _, x := range d.Parameters() {
		if len(x.Symbols()) > 0 {
			return
		}
	}
	_, cov := d.constants(m)
	Factorise(m, cov, "cov at the start")
}

// NewBrownian returns a diffusion with constant coefficients, which is also Gaussian.
func NewBrownian(c generator.Coefficients) *Diffusion {
	d := &Diffusion{Coefficients: c}
	d.Stepper = d.eulerStep // which is exact here
	d.Twin = func(m *budget.Meter) Model {
		drift, cov := d.constants(m)
		return &Gaussian{N: d.Dim(),
			Cov:  func(i, j int, s, _, _ float64) float64 { return cov[i][j] * s },
			Mean: func(i int, _, gap float64) float64 { return drift[i] * gap }}
	}
	return d
}

// AsDiffusion returns x if it is a diffusion, as fBM is at H = ½, and otherwise nil.
func AsDiffusion(m *budget.Meter, x Model) *Diffusion {
	f, ok := x.(FBM)
	if !ok || !f.H.Equal(m, algebra.Frac(1, 2)) || !m.Reserve("this diffusion", 24*float64(f.N)*float64(f.N)) {
		d, _ := x.(*Diffusion)
		return d
	}
	c := generator.Coefficients{Drift: make([]generator.Polynomial, f.N), Start: make([]algebra.Number, f.N)}
	for i := range f.N {
		c.Cov = append(c.Cov, make([]generator.Polynomial, f.N))
		c.Cov[i][i] = generator.Polynomial{{Coefficient: f.H.Add(m, f.H)}} // 1, and a float if H is
	}
	return NewBrownian(c)
}

// decayIntegral returns ∫ exp(−θu) du from 0 to t, also for θ = 0.
func decayIntegral(theta, t float64) float64 {
	if theta == 0 {
		return t
	}
	return -math.Expm1(-theta*t) / theta
}

// Reverting holds the parameters of a process with the drift θ(mean − x).
type Reverting struct {
	Theta, Mean, Sigma, X0 algebra.Number
}

type reverting struct {
	theta, mean, sigma, x0 float64
}

func (p Reverting) floats(m *budget.Meter) reverting {
	return reverting{p.Theta.Float64(m), p.Mean.Float64(m), p.Sigma.Float64(m), p.X0.Float64(m)}
}

// GaussianOU returns the Ornstein–Uhlenbeck process by its kernel.
func (p Reverting) GaussianOU(m *budget.Meter) Model {
	f := p.floats(m)
	return &Gaussian{N: 1,
		Cov: func(_, _ int, s, _, gap float64) float64 {
			return f.sigma * f.sigma * math.Exp(-f.theta*gap) * decayIntegral(2*f.theta, s)
		},
		Mean: func(_ int, start, gap float64) float64 {
			return (f.x0 - f.mean) * math.Exp(-f.theta*start) * math.Expm1(-f.theta*gap)
		}}
}
