package model

import (
	"encoding/binary"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Step advances the state x in place. It may use scratch, which has room for a matrix and two vectors.
type Step func(r *rand.Rand, x, scratch []float64)

// Samplers steps from time 0, and keeps the states from the start of the grid on.
func (d *Diffusion) Samplers(m *budget.Meter, grid Grid) func() Sampler {
	if d.parts != nil {
		return d.parts.Samplers(m, grid)
	}
	stepper := d.Stepper
	if stepper == nil {
		stepper = d.eulerStep
	}
	const maxLeadIn = 16 // times the steps of the grid
	leadIn := int(math.Ceil(min(grid.Start/grid.Step(), maxLeadIn*float64(grid.Steps))))
	first, step := stepper(m, grid.Start/float64(max(1, leadIn))), stepper(m, grid.Step())
	start := make([]float64, d.Dim())
	for i, x := range d.Start {
		start[i] = x.Float64(m)
	}
	return func() Sampler {
		x, scratch := make([]float64, len(start)), make([]float64, len(start)*(len(start)+2))
		return func(r *rand.Rand, out [][]float64) {
			copy(x, start)
			for k := 0; k < leadIn && !m.Stopped(); k++ {
				first(r, x, scratch)
			}
			for k := 0; k <= grid.Steps && (k%16 > 0 || !m.Stopped()); k++ {
				if k > 0 {
					step(r, x, scratch)
				}
				for i, value := range x {
					out[i][k] = value
				}
			}
		}
	}
}

// eulerStep follows the linear drift exactly, which keeps it stable when that is
// stiff, and adds noise with the covariance at the old state, less any negative part.
func (d *Diffusion) eulerStep(m *budget.Meter, dt float64) Step {
	n := d.Dim()
	if !m.Reserve("this diffusion", 200*float64(n)*float64(n)) {
		return nil
	}
	linear := mat.NewDense(n+1, n+1, nil) // acts on (x, 1)
	cov := make([]func([]float64) float64, n*n)
	for i, drift := range d.Drift {
		for _, term := range drift {
			j := n
			if len(term.Variables) > 0 {
				j = term.Variables[0]
			}
			linear.Set(i, j, linear.At(i, j)+dt*term.Coefficient.Float64(m))
		}
		for j := range i + 1 {
			cov[i*n+j] = d.Cov[i][j].Compile(m)
		}
	}
	var flow mat.Dense
	if finiteAt(m, mat.Norm(linear, 1), "the drift", dt); m.Stopped() {
		return nil
	}
	flow.Exp(linear)
	root := math.Sqrt(dt)
	return func(r *rand.Rand, x, scratch []float64) {
		noise, next, factor := scratch[:n], scratch[n:2*n], scratch[2*n:]
		fillNormal(r, noise)
		for i := range n {
			row := factor[i*n:][:i+1]
			for j := range row {
				rest := cov[i*n+j](x) - floats.Dot(row[:j], factor[j*n:][:j])
				switch pivot := factor[j*n+j]; {
				case j == i:
					row[j] = math.Sqrt(max(0, rest))
				case pivot > 0:
					row[j] = rest / pivot
				default:
					row[j] = 0
				}
			}
			drift := flow.RawRowView(i)
			next[i] = floats.Dot(drift[:n], x) + drift[n] + root*floats.Dot(row, noise[:i+1])
		}
		copy(x, next)
	}
}

// StepOU is exact.
func (p Reverting) StepOU(m *budget.Meter, dt float64) Step {
	f := p.floats(m)
	decay, spread := math.Exp(-f.theta*dt), f.sigma*math.Sqrt(decayIntegral(2*f.theta, dt))
	return func(r *rand.Rand, x, _ []float64) { x[0] = f.mean + (x[0]-f.mean)*decay + spread*r.NormFloat64() }
}

// StepCIR is exact: a non-central χ² variable, drawn as a Poisson mixture of gamma variables.
func (p Reverting) StepCIR(m *budget.Meter, dt float64) Step {
	f := p.floats(m)
	decay, scale := math.Exp(-f.theta*dt), f.sigma*f.sigma*decayIntegral(f.theta, dt)/2
	return func(r *rand.Rand, x, _ []float64) {
		rate := x[0] * decay / scale
		if !(rate < 1e15) { // the noise is below rounding, or absent
			x[0] = f.mean + (x[0]-f.mean)*decay
			return
		}
		shape := 2 * f.theta * f.mean / (f.sigma * f.sigma)
		if rate > 0 {
			shape += distuv.Poisson{Lambda: rate, Src: r}.Rand()
		}
		if x[0] = 0; shape > 0 {
			x[0] = scale * distuv.Gamma{Alpha: shape, Beta: 1, Src: r}.Rand()
		}
	}
}

// StepJacobi draws a beta variable with the exact conditional mean and variance, so it stays in [0, 1].
func (p Reverting) StepJacobi(m *budget.Meter, dt float64) Step {
	f := p.floats(m)
	// The variance solves v′ = σ² μ(1 − μ) − (2θ + σ²) v, where μ = mean + d·exp(−θt).
	s2 := f.sigma * f.sigma
	decay, rate := math.Exp(-f.theta*dt), 2*f.theta+s2
	w0, w1, w2 := decayIntegral(rate, dt), decay*decayIntegral(rate-f.theta, dt), decay*decay*decayIntegral(s2, dt)
	return func(r *rand.Rand, x, _ []float64) {
		d := x[0] - f.mean
		mean, variance := f.mean+d*decay, s2*(f.mean*(1-f.mean)*w0+d*(1-2*f.mean)*w1-d*d*w2)
		size := mean*(1-mean)/variance - 1
		if x[0] = mean; !(variance > 0 && mean > 0 && mean < 1) {
			return
		}
		if size > 0 {
			x[0] = distuv.Beta{Alpha: mean * size, Beta: (1 - mean) * size, Src: r}.Rand()
		}
		if !(size > 0) || math.IsNaN(x[0]) { // all the mass is at the two ends
			x[0] = math.Floor(mean + r.Float64())
		}
	}
}

// StepHeston moves the variance exactly, and the log-price with the trapezoid rule for the integrated variance.
func (p Reverting) StepHeston(correlation algebra.Number) func(*budget.Meter, float64) Step {
	return func(m *budget.Meter, dt float64) Step {
		f, rho, variance := p.floats(m), correlation.Float64(m), p.StepCIR(m, dt)
		if f.sigma == 0 {
			rho = 0
		}
		return func(r *rand.Rand, x, _ []float64) {
			before := x[1]
			variance(r, x[1:], nil)
			integral := (before + x[1]) / 2 * dt
			x[0] += -integral/2 + math.Sqrt((1-rho*rho)*integral)*r.NormFloat64()
			if rho != 0 { // ∫ √v dW is what the variance did beyond its conditional mean
				surprise := x[1] - f.mean - (before-f.mean)*math.Exp(-f.theta*dt)
				x[0] += rho / f.sigma * surprise * (1 + f.theta*dt/2)
			}
		}
	}
}

// StepGBM is exact.
func StepGBM(mu, sigma algebra.Number) func(*budget.Meter, float64) Step {
	return func(m *budget.Meter, dt float64) Step {
		s := sigma.Float64(m)
		drift, spread := (mu.Float64(m)-s*s/2)*dt, s*math.Sqrt(dt)
		return func(r *rand.Rand, x, _ []float64) { x[0] *= math.Exp(drift + spread*r.NormFloat64()) }
	}
}

// Stream returns the random numbers of one chunk of paths. A chunk's own stream
// makes results independent of the number of threads.
func Stream(seed uint64, chunk int) *rand.Rand {
	// Hashing keeps the states of neighbouring chunks and seeds far apart.
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(chunk))
	mixer := rand.NewChaCha8(key)
	return rand.New(rand.NewPCG(mixer.Uint64(), mixer.Uint64()))
}
