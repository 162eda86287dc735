package model

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/generator"
)

// Levy is a Lévy process of one component.
type Levy struct {
	// Cumulant returns the n-th cumulant at time 1, for n ≥ 1.
	Cumulant   func(m *budget.Meter, n int) algebra.Number
	Parameters []algebra.Number
	// Stepper adds an increment to the state.
	Stepper Stepper
}

// Model returns the process from 0: a diffusion that has nothing but these jumps.
func (l Levy) Model() *Diffusion {
	still := &Diffusion{
		Coefficients: generator.Coefficients{
			Drift: []generator.Polynomial{nil},
			Cov:   [][]generator.Polynomial{{nil}},
			Start: []algebra.Number{{}},
		},
		Stepper: func(*budget.Meter, float64, bool) Step { return func(*rand.Rand, []float64, []float64) {} },
	}
	return still.WithJumps(l)
}

// WithJumps returns the diffusion with an independent Lévy process added to its first component.
func (d *Diffusion) WithJumps(l Levy) *Diffusion {
	result := &Diffusion{Coefficients: d.Coefficients}
	// Its own steps stay exact beside the jumps if nothing depends on the first component.
	if !slices.Contains(d.Active(), 0) {
		result.Stepper = d.Stepper
	}
	jump := generator.Jump{Components: []int{0}, Cumulant: l.Cumulant, Parameters: l.Parameters}
	result.Jumps = append([]generator.Jump{jump}, d.Jumps...)
	result.jumpSteppers = append([]Stepper{l.Stepper}, d.jumpSteppers...)
	return result
}

// AsLevy reports whether x is a Lévy process of one component: a diffusion with constant coefficients, or a linear image of one.
func AsLevy(m *budget.Meter, x Model) (Levy, bool) {
	d := AsDiffusion(m, Source(x))
	if d == nil || x.Dim() != 1 || !d.IsConstant() {
		return Levy{}, false
	}
	weights := []algebra.Number{algebra.Int(1)}
	if image, ok := AsImage(x); ok {
		weights = image.Matrix[0]
	}
	cumulant := func(m *budget.Meter, n int) algebra.Number { return d.cumulantOfSum(m, weights, n) }
	stepper := func(m *budget.Meter, dt float64, _ bool) Step { return d.stepOfSum(m, weights, dt) }
	return Levy{Cumulant: cumulant, Parameters: x.Parameters(), Stepper: stepper}, true
}

// cumulantOfSum returns the n-th cumulant of Σ weights[i]·Xⁱ(1), for constant coefficients.
func (d *Diffusion) cumulantOfSum(m *budget.Meter, weights []algebra.Number, n int) (sum algebra.Number) {
	for i, weight := range weights {
		switch n {
		case 1:
			sum = sum.Add(m, weight.Mul(m, d.Drift[i].At(m, d.Start)))
		case 2:
			for j, other := range weights {
				sum = sum.Add(m, weight.Mul(m, other).Mul(m, d.Covariance(m, i, j)))
			}
		}
	}
	for _, jump := range d.Jumps {
		power := weights[jump.Components[0]].Pow(m, algebra.Int(int64(n)))
		sum = sum.Add(m, power.Mul(m, jump.Cumulant(m, n)))
	}
	return sum
}

// stepOfSum adds an increment of Σ weights[i]·Xⁱ, for constant coefficients.
func (d *Diffusion) stepOfSum(m *budget.Meter, weights []algebra.Number, dt float64) Step {
	continuous := &Diffusion{Coefficients: d.Coefficients}
	continuous.Jumps = nil
	drift := dt * continuous.cumulantOfSum(m, weights, 1).Float64(m)
	spread := math.Sqrt(dt * max(0, continuous.cumulantOfSum(m, weights, 2).Float64(m)))
	var jumps []Step
	var factors []float64
	for k, jump := range d.Jumps {
		jumps = append(jumps, d.jumpSteppers[k](m, dt, false))
		factors = append(factors, weights[jump.Components[0]].Float64(m))
	}
	return func(r *rand.Rand, x, scratch []float64) {
		sum := x[0] + drift
		if spread > 0 {
			sum += spread * r.NormFloat64()
		}
		for k, jump := range jumps {
			x[0] = 0
			jump(r, x, scratch)
			sum += factors[k] * x[0]
		}
		x[0] = sum
	}
}

// Merton is drift·t + σW plus normal jumps at a rate.
type Merton struct {
	Drift, Sigma, Rate, JumpMean, JumpSD algebra.Number
}

// Levy has the cumulants rate·E Jⁿ, plus the drift for n = 1 and σ² for n = 2.
func (p Merton) Levy() Levy {
	cumulant := func(m *budget.Meter, n int) algebra.Number {
		mean, sd := p.JumpMean.Unrounded(), p.JumpSD.Unrounded()
		// E J^k = mean·E J^(k−1) + (k − 1)·sd²·E J^(k−2)
		before, moment := algebra.Number{}, algebra.Int(1)
		for k := 1; k <= n && !m.Stopped(); k++ {
			spread := sd.Mul(m, sd).Mul(m, algebra.Int(int64(k-1)))
			before, moment = moment, mean.Mul(m, moment).Add(m, spread.Mul(m, before))
		}
		kappa := p.Rate.Unrounded().Mul(m, moment)
		switch n {
		case 1:
			return kappa.Add(m, p.Drift.Unrounded())
		case 2:
			return kappa.Add(m, p.Sigma.Unrounded().Mul(m, p.Sigma.Unrounded()))
		}
		return kappa
	}
	return Levy{cumulant, []algebra.Number{p.Drift, p.Sigma, p.Rate, p.JumpMean, p.JumpSD}, p.step}
}

// step draws the number of jumps, given which the increment is normal.
func (p Merton) step(m *budget.Meter, dt float64, _ bool) Step {
	drift, sigma, rate := p.Drift.Float64(m)*dt, p.Sigma.Float64(m), p.Rate.Float64(m)*dt
	mean, sd := p.JumpMean.Float64(m), p.JumpSD.Float64(m)
	finiteAt(m, rate, "the number of jumps", dt)
	return func(r *rand.Rand, x, _ []float64) {
		count := 0.0
		if rate > 0 {
			count = distuv.Poisson{Lambda: rate, Src: r}.Rand()
		}
		x[0] += drift + count*mean
		if variance := sigma*sigma*dt + count*sd*sd; variance > 0 {
			x[0] += math.Sqrt(variance) * r.NormFloat64()
		}
	}
}

// VarianceGamma is drift·G + σW(G), where the gamma process G has the mean t and the variance νt.
type VarianceGamma struct {
	Drift, Sigma, Nu algebra.Number
}

// Levy has the cumulant function −log(1 − ν(drift·u + σ²u²/2))/ν. Its derivative gives
//
//	κ(n + 1) = nν (drift·κ(n) + (n − 1) σ²/2 κ(n − 1))   for n ≥ 2.
func (p VarianceGamma) Levy() Levy {
	cumulant := func(m *budget.Meter, n int) algebra.Number {
		drift, nu := p.Drift.Unrounded(), p.Nu.Unrounded()
		square := p.Sigma.Unrounded().Mul(m, p.Sigma.Unrounded())
		kappa, next := drift, square.Add(m, nu.Mul(m, drift).Mul(m, drift))
		for k := int64(2); k <= int64(n) && !m.Stopped(); k++ {
			sum := drift.Mul(m, next).Add(m, algebra.Frac(k-1, 2).Mul(m, square).Mul(m, kappa))
			kappa, next = next, algebra.Int(k).Mul(m, nu).Mul(m, sum)
		}
		return kappa
	}
	return Levy{cumulant, []algebra.Number{p.Drift, p.Sigma, p.Nu}, p.step}
}

func (p VarianceGamma) step(m *budget.Meter, dt float64, _ bool) Step {
	drift, sigma, nu := p.Drift.Float64(m), p.Sigma.Float64(m), p.Nu.Float64(m)
	shape := dt / nu
	return func(r *rand.Rand, x, _ []float64) {
		clock := dt
		if shape > 0 && !math.IsInf(shape, 0) {
			clock = nu * distuv.Gamma{Alpha: shape, Beta: 1, Src: r}.Rand()
		}
		x[0] += drift*clock + sigma*math.Sqrt(clock)*r.NormFloat64()
	}
}

// CannotSample is the stepper of a Lévy process that is known by its cumulants alone.
func CannotSample(m *budget.Meter, _ float64, _ bool) Step {
	m.Fail(errors.New("a Lévy process that gives only its cumulants cannot be sampled: " +
		`use poisson, merton or variance_gamma, or for expectations method="auto"`))
	return nil
}
