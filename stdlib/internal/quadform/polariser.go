package quadform

import (
	"errors"
	"math"
	"math/rand/v2"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/numeric/control"
)

type polariser struct {
	*eval.Call
	cost     eval.Value
	basis    []poly
	controls int
}

// setting gives an unknown, counted from 0, a value. Those without one are 0.
type setting struct {
	unknown int
	value   algebra.Number
}

func (p polariser) checked(result poly, err error) poly {
	p.Meter().Fail(err)
	return result
}

// combine returns Σ weights[k]·polys[k].
func (p polariser) combine(polys []poly, weights ...algebra.Number) poly {
	scaled := make([]poly, len(polys))
	for k := range scaled {
		scaled[k] = p.checked(polys[k].Scale(p.Context(), weights[k]))
	}
	return p.checked(algebra.Sum(p.Context(), scaled...))
}

// at returns the cost for some values of the unknowns.
func (p polariser) at(settings ...setting) poly {
	words, weights := make([][]poly, p.controls), make([][]algebra.Number, p.controls)
	for _, s := range settings {
		k := s.unknown / len(p.basis)
		words[k] = append(words[k], p.basis[s.unknown%len(p.basis)])
		weights[k] = append(weights[k], s.value)
	}
	arguments := make([]eval.Value, p.controls)
	for k := range arguments {
		arguments[k] = eval.NewPoly(p.combine(words[k], weights[k]...))
	}
	result, err := p.Apply(p.cost, arguments...)
	if err != nil {
		return p.checked(poly{}, err)
	}
	if n, err := eval.AsNumber(result); err == nil && !n.IsZero() {
		return p.checked(poly{}, eval.Mismatch("the cost to be a polynomial", result))
	}
	return p.checked(eval.AsPoly(result))
}

// terms reads the form off the values at 0, at ± each unknown, and at each sum of two.
func (p polariser) terms() []control.Term {
	const bytesPerTerm = 100
	one, half := algebra.Int(1), algebra.Frac(1, 2)
	constant := p.at()
	terms := []control.Term{{Weight: one, Poly: constant}}
	singles := make([]poly, p.controls*len(p.basis))
	for i := 0; i < len(singles) && p.Err() == nil; i++ {
		singles[i] = p.at(setting{i, one})
		both := []poly{singles[i], p.at(setting{i, one.Neg()}), constant}
		terms = append(terms,
			control.Term{I: i + 1, Weight: one, Poly: p.combine(both[:2], half, half.Neg())},
			control.Term{I: i + 1, J: i + 1, Weight: one, Poly: p.combine(both, half, half, one.Neg())})
		for j := 0; j < i && p.Err() == nil; j++ {
			sum := p.at(setting{i, one}, setting{j, one})
			cross := p.combine([]poly{sum, singles[i], singles[j], constant}, one, one.Neg(), one.Neg(), one)
			p.Meter().Reserve(theTerms, float64(bytesPerTerm+cross.Bytes()))
			terms = append(terms, control.Term{I: i + 1, J: j + 1, Weight: one, Poly: cross})
		}
		if i < 2 || i == len(singles)-1 { // early too, since a cost of high degree is slow to call
			p.verify(terms, i+1)
		}
	}
	return terms
}

// verify compares the form with the cost at a further point, in the first n unknowns.
func (p polariser) verify(terms []control.Term, n int) {
	m, r := p.Meter(), rand.New(rand.NewPCG(1, uint64(n)))
	const largest, rounding = 98, 1e-11
	x := []algebra.Number{algebra.Int(1)}
	var settings []setting
	for i := range n {
		size, sign := 2+r.Int64N(largest-1), 1-2*r.Int64N(2)
		x = append(x, algebra.Int(sign*size))
		settings = append(settings, setting{i, x[i+1]})
	}
	actual := p.at(settings...)
	polys, weights := []poly{actual}, []algebra.Number{algebra.Int(-1)}
	for _, t := range terms {
		polys = append(polys, t.Poly)
		weights = append(weights, x[t.I].Mul(m, x[t.J]))
	}
	size := 0.0
	for _, c := range actual.Terms() {
		if c.IsFloat() {
			size = max(size, math.Abs(c.Float64(m)))
		}
	}
	for _, defect := range p.combine(polys, weights...).Terms() {
		if !defect.IsFloat() || math.Abs(defect.Float64(m)) > rounding*size {
			m.Fail(eval.Hint(errors.New("the cost is not quadratic in the control"),
				"the control may occur at most twice in each product, as in gshuffle_pow(l, 2)"))
		}
	}
}
