package expected

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/model"
	"github.com/sigcalc/sigcalc/numeric/internal/precise"
	"github.com/sigcalc/sigcalc/numeric/process"
)

// Value is the expectation of one functional.
type Value struct {
	// Number is exact if that was asked for, and otherwise a float.
	Number algebra.Number
	// Error estimates its absolute error.
	Error float64
	Report
}

// Functional returns ⟨f, expected signature⟩ for a polynomial in words or classes, from the coordinates it needs alone.
func Functional(ctx context.Context, f algebra.Poly[algebra.Number], x process.Process, o Options) (Value, error) {
	return budget.Run(ctx, func(m *budget.Meter) (result Value) {
		var words []algebra.Word
		var coefficients []algebra.Number
		for w, c := range f.Terms() {
			words, coefficients = append(words, w), append(coefficients, c)
		}
		m.Fail(f.CheckSplit(o.Split))
		p := newProblem(m, x, o, coefficients)
		p.checkWords(words)
		_, symmetric := f.Symmetric()
		in := coordinates{symmetric, p.Psi}
		var total precise.Ball
		switch {
		case m.Stopped():
			return result
		case p.Exact:
			result.Report = p.toTolerance(func() float64 {
				result.Number = dot(m, p.exact(), coefficients, evaluate(p, p.exact(), words, in))
				return 0
			})
			return result
		case p.Method == MonteCarlo:
			var values []precise.Ball
			if values, result.Report = p.simulate([]poly{f}, symmetric); !m.Stopped() {
				total = values[0]
			}
		default:
			result.Report = p.toTolerance(func() float64 {
				total = dot(m, p.balls(), coefficients, evaluate(p, p.balls(), words, in))
				if len(p.integrators) == 0 {
					total = total.Denoised()
				}
				return p.relativeError(total)
			})
		}
		value, err := total.Float()
		result.Number, result.Error = algebra.FromFloat(value), err
		return result
	})
}

func (p *problem) checkWords(words []algebra.Word) {
	for i := 0; i < len(words) && !p.m.Stopped(); i++ {
		p.checkWord(words[i])
	}
}

func dot[V algebra.Scalar[V]](m *budget.Meter, a arithmetic[V], coefficients []algebra.Number, values []V) (sum V) {
	for i := 0; i < len(values) && !m.Stopped(); i++ {
		sum = sum.Add(m, a.from(coefficients[i]).Mul(m, values[i]))
	}
	return sum
}

// relativeError measures a result that is 0 within its error against the integrals that cancelled in it.
func (p *problem) relativeError(x precise.Ball) float64 {
	value, err := x.Float()
	size := math.Abs(value)
	if size <= err {
		for _, integrator := range p.integrators {
			for _, term := range integrator.Values {
				size = max(size, math.Abs(term))
			}
		}
	}
	if err < 1e-300 || size <= err && err <= p.Tol*1e-5 {
		return 0
	}
	return err / max(size, err)
}

// Coordinate is one coordinate with an estimate of its absolute error.
type Coordinate struct {
	Value, Error *big.Float
}

// QuickBits is the precision up to which [Coordinates] works in double-double arithmetic.
const QuickBits = 96

// Coordinates returns the coordinates of words, or of classes. If closed forms serve them all, they
// have about that many bits and closed is true; if not, they are floats within the tolerance.
func Coordinates(ctx context.Context, words []algebra.Word, symmetric bool, x process.Process, o Options, bits uint) (
	all []Coordinate, closed bool, report Report, err error) {
	in := coordinates{symmetric, o.Psi}
	run := func(work func(*problem)) error {
		_, err := budget.Run(ctx, func(m *budget.Meter) bool {
			p := newProblem(m, x, o, nil)
			if p.checkWords(words); p.Exact {
				m.Fail(errors.New("this needs numeric parameters, and its result is a float"))
			}
			if !m.Stopped() {
				work(p)
			}
			return true
		})
		return err
	}
	if o.Method != MonteCarlo && bits > QuickBits {
		err = run(func(p *problem) {
			report = p.toTolerance(func() float64 {
				all = mapSlice(evaluate(p, p.bigs(bits), words, in), func(x precise.Big) Coordinate {
					if x.IsZero() {
						return Coordinate{new(big.Float), new(big.Float)}
					}
					return Coordinate{x.Float, new(big.Float).SetMantExp(big.NewFloat(1), x.MantExp(nil)-int(bits))}
				})
				return 0
			})
		})
		if !errors.Is(err, errNoClosedForm) {
			return all, true, report, err
		}
	}
	err = run(func(p *problem) {
		var balls []precise.Ball
		if p.Method == MonteCarlo {
			balls, report = p.simulate(mapSlice(words, func(w algebra.Word) poly { return p.monomial(algebra.Int(1), w, symmetric) }), symmetric)
		} else {
			report = p.toTolerance(func() float64 { balls = evaluate(p, p.balls(), words, in); return 0 })
			closed = len(p.integrators) == 0
		}
		all = mapSlice(balls, func(x precise.Ball) Coordinate {
			if value, radius := x.Float(); !(math.Abs(value)+radius < math.MaxFloat64) {
				p.m.Fail(errors.New("a coordinate is beyond the range of floats"))
				return Coordinate{}
			}
			value, radius := x.Exactly()
			return Coordinate{value, radius}
		})
	})
	return all, closed, report, err
}

// Correlator returns the paper's Ĉ for w = w0 i1 w1 … ik wk at k increasing times:
// E ∏ (X(tⱼ₊₁) − X(Start))^[wⱼ]/[wⱼ]!, where the last time is End.
func Correlator(ctx context.Context, w algebra.Word, x process.Process, times []float64, o Options) (float64, error) {
	return budget.Run(ctx, func(m *budget.Meter) float64 {
		o.Augmentation = Functions(make([]func(float64) (float64, float64), len(o.Split.Regular()))...) // only its size matters
		p := newProblem(m, x, o, nil)
		blocks, regular := o.Split.Decompose(w)
		if len(times) != regular.Len() {
			m.Fail(fmt.Errorf("times must have one entry for each regular letter of the word: %d, not %d", regular.Len(), len(times)))
		}
		if p.checkWords([]algebra.Word{w}); m.Stopped() {
			return 0
		}
		var pattern model.Pattern
		factor := 1.0
		for _, block := range blocks {
			powers, factorials := p.alphabet.Powers(block)
			pattern, factor = append(pattern, powers), factor/factorials
		}
		return factor * model.Moment(m, p.model, p.Start.Float64(m), append(slices.Clip(times), p.End.Float64(m)), pattern)
	})
}
