package quadform

import (
	"errors"
	"math"
	"math/rand/v2"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/numeric/control"
)

// Terms returns cost(Σ x[i]·basis[i−1]) as a quadratic form, or an error if it is not one.
func Terms(c *eval.Call, cost eval.Value, basis []poly) ([]control.Term, error) {
	result, err := c.Apply(cost, generic{affine: append([]poly{{}}, basis...)})
	if recorded, ok := result.(generic); ok && err == nil {
		return recorded.terms(c), c.Err()
	}
	p := polariser{c, cost, basis}
	return p.terms(), c.Err()
}

type polariser struct {
	*eval.Call
	cost  eval.Value
	basis []poly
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

func (p polariser) at(l poly) poly {
	result, err := p.Apply(p.cost, eval.NewPoly(l))
	if err != nil {
		return p.checked(poly{}, err)
	}
	if n, err := eval.AsNumber(result); err == nil && !n.IsZero() {
		return p.checked(poly{}, eval.Mismatch("the cost to be a polynomial", result))
	}
	return p.checked(eval.AsPoly(result))
}

// terms reads the form off the values at 0, at ± each word, and at each sum of two words.
func (p polariser) terms() []control.Term {
	one, half := algebra.Int(1), algebra.Frac(1, 2)
	constant := p.at(poly{})
	terms := []control.Term{{Weight: one, Poly: constant}}
	singles := make([]poly, len(p.basis))
	for i := 0; i < len(p.basis) && p.Err() == nil; i++ {
		singles[i] = p.at(p.basis[i])
		both := []poly{singles[i], p.at(p.combine(p.basis[i:i+1], one.Neg())), constant}
		terms = append(terms,
			control.Term{I: i + 1, Weight: one, Poly: p.combine(both[:2], half, half.Neg())},
			control.Term{I: i + 1, J: i + 1, Weight: one, Poly: p.combine(both, half, half, one.Neg())})
		for j := 0; j < i && p.Err() == nil; j++ {
			sum := p.at(p.combine([]poly{p.basis[i], p.basis[j]}, one, one))
			cross := p.combine([]poly{sum, singles[i], singles[j], constant}, one, one.Neg(), one.Neg(), one)
			p.Meter().Reserve("the terms of this cost", float64(100+cross.Bytes()))
			terms = append(terms, control.Term{I: i + 1, J: j + 1, Weight: one, Poly: cross})
		}
		if i < 2 || i == len(p.basis)-1 { // early too, since a cost of high degree is slow to call
			p.verify(terms, i+1)
		}
	}
	return terms
}

// verify compares the form with the cost at a further point, in the first n words.
func (p polariser) verify(terms []control.Term, n int) {
	m, r := p.Meter(), rand.New(rand.NewPCG(1, uint64(n)))
	x := []algebra.Number{algebra.Int(1)}
	for range n {
		x = append(x, algebra.Int((2+r.Int64N(97))*(1-2*r.Int64N(2))))
	}
	actual := p.at(p.combine(p.basis[:n], x[1:]...))
	polys, weights := []poly{actual}, []algebra.Number{algebra.Int(-1)}
	for _, t := range terms {
		polys, weights = append(polys, t.Poly), append(weights, x[t.I].Mul(m, x[t.J]))
	}
	size := 0.0
	for _, c := range actual.Terms() {
		if c.IsFloat() {
			size = max(size, math.Abs(c.Float64(m)))
		}
	}
	for _, defect := range p.combine(polys, weights...).Terms() {
		if !defect.IsFloat() || math.Abs(defect.Float64(m)) > 1e-11*size {
			m.Fail(eval.Hint(errors.New("the cost is not quadratic in the control"),
				"the control may occur at most twice in each product, as in gshuffle_pow(l, 2)"))
		}
	}
}
