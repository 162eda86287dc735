package model

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/generator"
	"github.com/sigcalc/sigcalc/numeric/internal/panels"
)

// Diffusion is a polynomial diffusion, which may have jumps.
type Diffusion struct {
	generator.Coefficients
	// Twin, if not nil, returns the same process as a Wiener integral, whose correlators are faster.
	Twin func(*budget.Meter) *Gaussian
	// Volatilities, if not nil, are the roots of the variances per unit of time, where a formula would not simplify to them.
	Volatilities []algebra.Number
	// Stepper, if not nil, takes steps without the jumps that are exact or keep to the state space.
	Stepper Stepper
	// jumpSteppers add each of the jumps to a state of one component.
	jumpSteppers []Stepper
	// parts, if not nil, are the independent diffusions that this one joins.
	parts Product
}

// Dim returns the number of components.
func (d *Diffusion) Dim() int { return len(d.Start) }

// Check has nothing to test.
func (*Diffusion) Check(*budget.Meter, float64, float64) {}

func (d *Diffusion) diffusion(*budget.Meter) *Diffusion { return d }

func (d *Diffusion) independentParts() []Model { return d.parts }

func (d *Diffusion) law(m *budget.Meter, _ float64) *Gaussian {
	if d.Twin == nil {
		return d.linearLaw(m)
	}
	return d.Twin(m)
}

func (d *Diffusion) drivers(m *budget.Meter) *Drivers {
	if d.Twin == nil {
		return nil
	}
	if d.Dim() == 1 {
		return &Drivers{}
	}
	return &Drivers{Cov: d.covarianceAtStart(m)}
}

// Covariance returns an entry of the covariance per unit of time, at the start.
func (d *Diffusion) Covariance(m *budget.Meter, i, j int) algebra.Number {
	return d.Cov[i][j].At(m, d.Start)
}

func (d *Diffusion) covarianceAtStart(m *budget.Meter) [][]algebra.Number {
	cov := make([][]algebra.Number, d.Dim())
	for i := range cov {
		for j := range d.Dim() {
			cov[i] = append(cov[i], d.Covariance(m, i, j))
		}
	}
	return cov
}

// volatility returns the factor of a component's driver.
func (d *Diffusion) volatility(m *budget.Meter, i int) algebra.Number {
	for _, part := range d.parts {
		if i < part.Dim() {
			return AsDiffusion(m, part).volatility(m, i)
		}
		i -= part.Dim()
	}
	if d.Volatilities != nil {
		return d.Volatilities[i].Unrounded()
	}
	return squareRoot(m, d.Covariance(m, i, i))
}

func squareRoot(m *budget.Meter, x algebra.Number) algebra.Number {
	return x.Unrounded().ExactPow(m, algebra.Frac(1, 2))
}

// CheckStart fails unless the covariance at the start is positive semi-definite.
func (d *Diffusion) CheckStart(m *budget.Meter) {
	if !slices.ContainsFunc(d.Parameters(), HasSymbols) {
		Factorise(m, FloatMatrix(m, d.covarianceAtStart(m)), d.Dim(), "cov at the start")
	}
}

// polynomialBytes is the memory of an entry of the covariance that is 0.
const polynomialBytes = 24

// joinDiffusions puts independent diffusions side by side. The parts are the same processes as models, for sampling.
func joinDiffusions(m *budget.Meter, diffusions []*Diffusion, parts Product) *Diffusion {
	dim := 0
	for _, d := range diffusions {
		dim += d.Dim()
	}
	joint := &Diffusion{parts: parts}
	if !m.Reserve("this diffusion", polynomialBytes*float64(dim)*float64(dim)) {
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
			joint.Drift = append(joint.Drift, drift.Shifted(offset))
			joint.Cov = append(joint.Cov, row)
		}
		for _, jump := range d.Jumps {
			joint.Jumps = append(joint.Jumps, jump.Shifted(offset))
		}
		joint.jumpSteppers = append(joint.jumpSteppers, d.jumpSteppers...)
	}
	return joint
}

// Correlators applies exp(gap·G) and multiplies by monomials, from the last time back to the first.
func (d *Diffusion) Correlators(m *budget.Meter, q Query) Correlators {
	if d.parts != nil {
		return d.parts.Correlators(m, q)
	}
	if d.Twin != nil {
		return d.Twin(m).Correlators(m, q)
	}
	powers, divisors := make([][][]int, len(q.Patterns)), make([]factorials, len(q.Patterns))
	for p, pattern := range q.Patterns {
		powers[p] = pattern.Powers
		divisors[p] = factorialsOf(pattern.Powers)
	}
	plan := generator.NewMoments(m, d.Coefficients, q.Start, q.Length, powers, q.Magnitudes)
	newEvaluator := func() Evaluator {
		moment, gaps := plan.Evaluator(), make([]float64, q.times())
		return func(b *Batch, out [][]float64) {
			for n := 0; n < b.N; n++ {
				for j := range gaps {
					gaps[j] = b.Gap[j][n]
				}
				for p := 0; p < len(q.Patterns) && !m.Stopped(); p++ {
					out[p][n] = divisors[p].divide(moment(p, gaps))
				}
			}
		}
	}
	return Correlators{newEvaluator, make([]bool, len(q.Patterns))}
}

// rates returns the eigenvalues of the drift, and the rates at which the noise makes second moments grow or decay.
func (d *Diffusion) rates(m *budget.Meter) (rates []complex128) {
	active := d.Active()
	const bytesPerEntry = 100
	if len(active) == 0 || !m.Fits("this diffusion", bytesPerEntry*float64(len(active))*float64(len(active))) {
		return nil
	}
	linear := mat.NewDense(len(active), len(active), nil)
	for row, i := range active {
		for column, j := range active {
			linear.Set(row, column, finiteAt(m, d.Drift[i].Coefficient(m, j).Float64(m), "the drift"))
		}
		rates = append(rates, complex(d.Cov[i][i].Coefficient(m, i, i).Float64(m), 0))
	}
	var eigen mat.Eigen
	if !m.Stopped() && eigen.Factorize(linear, mat.EigenNone) {
		rates = append(rates, eigen.Values(nil)...)
	}
	return rates
}

// FastestRate returns the inverse of the shortest time in which a diffusion in x relaxes or turns, or 0.
func FastestRate(m *budget.Meter, x Model) (fastest float64) {
	for _, part := range Parts(Source(x)) {
		if d := AsDiffusion(m, part); d != nil {
			for _, rate := range d.rates(m) {
				fastest = max(fastest, cmplx.Abs(rate))
			}
		}
	}
	return fastest
}

// Resolve cuts off the layers in which a stiff diffusion relaxes, and cuts a fast rotation into turns.
func (d *Diffusion) Resolve(m *budget.Meter, plan *panels.Plan, _ []bool) {
	const (
		layer      = 36  // in relaxation times, after which floats feel nothing
		sameLayer  = 4   // the ratio within which two layers share a cut
		turn       = 8   // in radians
		mostPanels = 1e4 // for turns
	)
	for _, rate := range d.rates(m) {
		lag := layer / math.Abs(real(rate))
		isKnown := func(known float64) bool { return known/sameLayer < lag && lag <= known }
		if lag < plan.Length()/sameLayer && !slices.ContainsFunc(plan.Lags, isKnown) {
			plan.AddLags(lag)
		}
		turns := math.Ceil(min(mostPanels, math.Abs(imag(rate))*plan.Length()/turn))
		var cuts []float64
		for k := 1.0; k < turns; k++ {
			cuts = append(cuts, plan.Start+plan.Length()*k/turns)
		}
		plan.Cut(cuts...)
	}
}
