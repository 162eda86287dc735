package control

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/expected"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
)

// form is a list of terms with their words numbered.
type form struct {
	n         int
	terms     []Term
	words     []algebra.Word
	index     map[algebra.Word]int32
	symmetric bool
	degree    int
	// inexact is set if a coefficient has been rounded to a float.
	inexact bool
}

func indexTerms(m *budget.Meter, n int, terms []Term, s algebra.Split) *form {
	f := &form{n: n, terms: terms, index: map[algebra.Word]int32{}}
	hasWords := false
	for _, t := range terms {
		if min(t.I, t.J) < 0 || max(t.I, t.J) > n {
			m.Fail(fmt.Errorf("a term has the unknowns %d and %d, but there are %d", t.I, t.J, n))
		}
		m.Fail(t.Poly.CheckSplit(s))
		if m.Stopped() {
			break
		}
		_, isClass := t.Poly.Symmetric()
		if isClass {
			f.symmetric = true
		} else if !t.Poly.IsZero() {
			hasWords = true
		}
		f.degree = max(f.degree, t.Poly.Degree())
		for w, c := range t.Poly.Terms() {
			if _, ok := f.index[w]; !ok {
				f.index[w] = int32(len(f.words))
				f.words = append(f.words, w)
			}
			f.inexact = f.inexact || c.IsFloat()
		}
	}
	if f.symmetric && hasWords {
		m.Fail(errors.New("the cost mixes classes and words"))
	}
	return f
}

// guardBits are what moments carry beyond the bits that are asked for.
const guardBits = 64

// fixedPoint holds the moments as integer multiples of 2^exponent, so that long sums of them are exact and quick.
type fixedPoint struct {
	exponent     int
	values       []*big.Int
	sizes, radii []float64
}

func newFixedPoint(moments []expected.Coordinate, bits uint) fixedPoint {
	var f fixedPoint
	for _, c := range moments {
		if c.Value.Sign() != 0 {
			f.exponent = min(f.exponent, c.Value.MantExp(nil))
		}
	}
	f.exponent -= int(bits + guardBits)
	for _, c := range moments {
		scaled, _ := new(big.Float).SetMantExp(c.Value, -f.exponent).Int(nil)
		size, _ := c.Value.Float64()
		radius, _ := c.Error.Float64()
		f.values = append(f.values, scaled)
		f.sizes = append(f.sizes, math.Abs(size))
		f.radii = append(f.radii, radius)
	}
	return f
}

// cell is a number with the sum of the sizes of its terms, and an estimate of its error.
type cell struct {
	value        big.Float
	size, radius float64
}

// pairTerm sets e to Weight·⟨Poly, moments⟩.
func (f *form) pairTerm(m *budget.Meter, t Term, moments fixedPoint, prec uint, e *cell) {
	var sum, product, factor big.Int
	for w, c := range t.Poly.Terms() {
		k := f.index[w]
		if n, ok := c.Int64(); ok {
			product.Mul(moments.values[k], factor.SetInt64(n))
		} else if r, ok := c.Rat(); ok {
			product.Mul(moments.values[k], r.Num()).Quo(&product, r.Denom())
		} else {
			scaled := c.BigFloat(m, prec)
			scaled.Mul(scaled, new(big.Float).SetInt(moments.values[k])).Int(&product)
		}
		sum.Add(&sum, &product)
		size := math.Abs(c.Float64(m))
		e.size += size * moments.sizes[k]
		e.radius += size * moments.radii[k]
	}
	weight := math.Abs(t.Weight.Float64(m))
	e.value.SetPrec(prec).SetInt(&sum)
	e.value.SetMantExp(&e.value, moments.exponent).Mul(&e.value, t.Weight.BigFloat(m, prec))
	e.size *= weight
	e.radius *= weight
}

// pair returns the matrix A of the cost xᵀAx.
func (f *form) pair(m *budget.Meter, d data, bits uint) *quadratic {
	const (
		floatError   = 0x1p-50
		finestFloor  = 900 // bits, within the range of floats
		bytesPerCell = 100
		termsInTask  = 64
	)
	q := &quadratic{prec: bits + guardBits/2, floor: math.Ldexp(1, -min(finestFloor, int(bits)*2/3))}
	if !d.closed || f.inexact {
		q.floor = floatError
	}
	entries := float64(len(f.terms)) + math.Pow(float64(f.n+1), 2)
	if !m.Reserve("the matrix of this cost", entries*float64(bytesPerCell+bits/4)) {
		return q
	}
	moments, paired := newFixedPoint(d.moments, bits), make([]cell, len(f.terms))
	parallel.Range(m, len(paired), termsInTask, func(k int) { f.pairTerm(m, f.terms[k], moments, q.prec, &paired[k]) })
	for i := range f.n + 1 {
		q.lower = append(q.lower, make([]cell, i+1))
	}
	for k := 0; k < len(paired) && !m.Stopped(); k++ {
		t, part := f.terms[k], &paired[k]
		if t.I != t.J {
			part.value.SetMantExp(&part.value, -1)
			part.size /= 2
			part.radius /= 2
		}
		e := q.at(t.I, t.J)
		e.value.SetPrec(q.prec).Add(&e.value, &part.value)
		e.size += part.size
		e.radius += part.radius
		if f.inexact {
			e.radius += part.size * floatError
		}
	}
	return q
}
