package expected

import (
	"context"
	"math"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/model"
	"github.com/sigcalc/sigcalc/numeric/internal/precise"
	"github.com/sigcalc/sigcalc/numeric/process"
)

// Estimate is a float tensor with an estimate of the absolute error of each coordinate.
type Estimate struct {
	Values, Errors algebra.Tensor[algebra.Float]
}

// Result is an expected signature: Exact if that is not nil, and otherwise the Estimate.
type Result struct {
	Exact *algebra.Tensor[algebra.Number]
	Estimate
	Report
}

// Signature returns the expected signature up to a level, in full or partially symmetrised.
func Signature(ctx context.Context, x process.Process, level algebra.Level, symmetric bool, o Options) (Result, error) {
	return budget.Run(ctx, func(m *budget.Meter) (result Result) {
		p := newProblem(m, x, o, nil)
		if m.Stopped() {
			return result
		}
		layout, err := algebra.NewLayout(m.Context(), algebra.Shape{Dim: p.alphabet.Dim(), Level: level, Symmetric: symmetric, Split: p.Split})
		_, _, length := level.Bounds()
		if m.Fail(err); m.Stopped() || !m.Reserve("this expected signature", float64(layout.Len())*float64(100+2*length)) {
			return result
		}
		words := make([]algebra.Word, 0, layout.Len())
		for _, w := range layout.Words() {
			if words = append(words, w); m.Stopped() {
				return result
			}
		}
		switch {
		case p.Method == MonteCarlo:
			var values []precise.Ball
			if values, result.Report = p.simulateTensor(layout, words); !m.Stopped() {
				result.Estimate = estimateOf(m, tensorOf(m, layout, values))
			}
		case p.Exact:
			result.Report = p.toTolerance(func() float64 {
				result.Exact = new(evaluateTensor(p, p.exact(), layout, words))
				return 0
			})
		default:
			result.Report = p.toTolerance(func() float64 {
				if a := evaluateTensor(p, p.balls(), layout, words); !m.Stopped() {
					result.Estimate = estimateOf(m, a)
					return p.worstError(result.Estimate, words)
				}
				return 0
			})
		}
		return result
	})
}

func tensorOf[V algebra.Scalar[V]](m *budget.Meter, layout *algebra.Layout, values []V) algebra.Tensor[V] {
	a, err := algebra.NewTensor(layout, values)
	m.Fail(err)
	return a
}

// evaluateTensor works in the coordinates that suit the routes, and changes
// them for the whole tensor at once, which is much cheaper than row by row.
func evaluateTensor[V algebra.Scalar[V]](p *problem, a arithmetic[V], layout *algebra.Layout, words []algebra.Word) algebra.Tensor[V] {
	in := coordinates{layout.Shape().Symmetric, p.nativePsi(layout.Shape())}
	tensor := tensorOf(p.m, layout, evaluate(p, a, words, in))
	var err error
	switch {
	case p.m.Stopped() || in.psi == p.Psi:
	case p.Psi:
		tensor, err = tensor.Psi(p.m.Context(), p.Split)
	default:
		tensor, err = tensor.PsiInv(p.m.Context(), p.Split)
	}
	p.m.Fail(err)
	return tensor
}

func (p *problem) nativePsi(shape algebra.Shape) bool {
	_, rough, _ := shape.Level.Bounds()
	_, isFBM := p.model.(model.FBM)
	switch {
	case p.driver != nil || !p.wantsClosed():
		return true
	case p.diffusion != nil, isFBM && !shape.Symmetric && p.model.Dim() > 1:
		return false
	case isFBM && rough <= 5:
		return p.Psi
	}
	return true
}

// worstError returns the largest error relative to the largest coordinate of its mixed degree.
// A degree that is 0 throughout, within its errors, is measured against the whole length instead.
func (p *problem) worstError(e Estimate, words []algebra.Word) float64 {
	type extremes struct{ value, err float64 }
	degrees, lengths := map[[2]int]extremes{}, map[int]float64{}
	for i, w := range words {
		if value, err := math.Abs(float64(e.Values.At(i))), float64(e.Errors.At(i)); value > 0 || err > 0 {
			regular, rough := p.Split.Bidegree(w)
			seen := degrees[[2]int{regular, rough}]
			degrees[[2]int{regular, rough}] = extremes{max(seen.value, value), max(seen.err, err)}
			lengths[w.Len()] = max(lengths[w.Len()], value)
		}
	}
	worst := 0.0
	for degree, d := range degrees {
		if d.value <= d.err {
			d.value = lengths[degree[0]+degree[1]]
		}
		if d.err > 1e-300 && d.value > d.err || d.err > p.Tol { // below 1e-300, floats themselves run out of digits
			worst = max(worst, d.err/max(d.value, d.err))
		}
	}
	return worst
}

func estimateOf(m *budget.Meter, a algebra.Tensor[precise.Ball]) Estimate {
	values, errs := make([]algebra.Float, a.Layout().Len()), make([]algebra.Float, a.Layout().Len())
	for i := range values {
		value, err := a.At(i).Float()
		values[i], errs[i] = algebra.Float(value), algebra.Float(err)
	}
	return Estimate{tensorOf(m, a.Layout(), values), tensorOf(m, a.Layout(), errs)}
}

// Psi returns Ψ of the values, with errors that bound what the old ones add up to.
func (e Estimate) Psi(ctx context.Context, s algebra.Split) (Estimate, error) {
	return e.transformed(ctx, s, algebra.Tensor[precise.Ball].Psi)
}

// PsiInv is the inverse of [Estimate.Psi] on the values.
func (e Estimate) PsiInv(ctx context.Context, s algebra.Split) (Estimate, error) {
	return e.transformed(ctx, s, algebra.Tensor[precise.Ball].PsiInv)
}

func (e Estimate) transformed(ctx context.Context, s algebra.Split,
	f func(algebra.Tensor[precise.Ball], context.Context, algebra.Split) (algebra.Tensor[precise.Ball], error)) (Estimate, error) {
	a, err := algebra.MapTensor(ctx, e.Values, func(_ *budget.Meter, i int, x algebra.Float) precise.Ball {
		return precise.NewBall(float64(x), float64(e.Errors.At(i)))
	})
	if err == nil {
		a, err = f(a, ctx, s)
	}
	if err != nil {
		return Estimate{}, err
	}
	return budget.Run(ctx, func(m *budget.Meter) Estimate { return estimateOf(m, a) })
}
