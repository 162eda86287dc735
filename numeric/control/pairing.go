package control

import (
	"math"
	"math/big"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/expected"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
)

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

// floatError is the relative error that data and coefficients in floats are taken to have.
const floatError = 0x1p-50

// pair returns the matrix A of the cost xᵀAx.
func (p *problem) pair(m *budget.Meter, d data, bits uint) *quadratic {
	const (
		finestFloor  = 900 // bits, within the range of floats
		bytesPerCell = 100
	)
	q := &quadratic{prec: bits + guardBits/2, floor: math.Ldexp(1, -min(finestFloor, int(bits)*2/3))}
	if !d.closed || p.inexact {
		q.floor = floatError
	}
	entries := math.Pow(float64(p.n+1), 2)
	for _, part := range p.parts {
		entries += float64(len(part.terms))
	}
	if !m.Reserve("the matrix of this cost", entries*float64(bytesPerCell+bits/4)) {
		return q
	}
	for i := range p.n + 1 {
		q.lower = append(q.lower, make([]cell, i+1))
	}
	moments := newFixedPoint(d.moments, bits)
	for k, part := range p.parts {
		paired := part.pair(m, moments.at(p.places[k]), q.prec)
		for i := 0; i < len(paired) && !m.Stopped(); i++ {
			if p.inexact {
				paired[i].radius += paired[i].size * floatError
			}
			q.add(part.terms[i].i, part.terms[i].j, &paired[i])
		}
	}
	return q
}

// at returns the moments at some places.
func (f fixedPoint) at(places []int32) fixedPoint {
	chosen := fixedPoint{
		exponent: f.exponent,
		values:   make([]*big.Int, len(places)),
		sizes:    make([]float64, len(places)),
		radii:    make([]float64, len(places)),
	}
	for k, place := range places {
		chosen.values[k] = f.values[place]
		chosen.sizes[k] = f.sizes[place]
		chosen.radii[k] = f.radii[place]
	}
	return chosen
}

// pair returns the value of each term, given the moments of the words of the part.
func (p weightedPart) pair(m *budget.Meter, moments fixedPoint, prec uint) []cell {
	const termsInTask = 64
	paired := make([]cell, len(p.terms))
	weight, size := p.weight.BigFloat(m, prec), math.Abs(p.weight.Float64(m))
	parallel.Each(m, (len(paired)+termsInTask-1)/termsInTask, func() func(int) {
		pairer := pairer{m: m, moments: moments, prec: prec, weight: weight, size: size}
		return func(task int) {
			for k := task * termsInTask; k < min(len(paired), (task+1)*termsInTask) && !m.Stopped(); k++ {
				pairer.pair(&p.terms[k], &paired[k])
			}
		}
	})
	return paired
}

// pairer pairs the terms of a part with moments, for one thread.
type pairer struct {
	m       *budget.Meter
	moments fixedPoint
	prec    uint
	// weight is that of the part, and size its absolute value.
	weight *big.Float
	size   float64

	sum, product, factor big.Int
	unweighted, weighted big.Float
}

// pair sets e to the value of a term, with its own weight and that of its part.
func (p *pairer) pair(t *term, e *cell) {
	m, moments := p.m, &p.moments
	add := func(word int32, size float64) {
		p.sum.Add(&p.sum, &p.product)
		e.size += size * moments.sizes[word]
		e.radius += size * moments.radii[word]
	}
	p.sum.SetInt64(0)
	for _, s := range t.integers {
		p.product.Mul(moments.values[s.word], p.factor.SetInt64(s.coefficient))
		add(s.word, math.Abs(float64(s.coefficient)))
	}
	for _, s := range t.others {
		if r, ok := s.coefficient.Rat(); ok {
			p.product.Mul(moments.values[s.word], r.Num()).Quo(&p.product, r.Denom())
		} else {
			scaled := s.coefficient.BigFloat(m, p.prec)
			scaled.Mul(scaled, new(big.Float).SetInt(moments.values[s.word])).Int(&p.product)
		}
		add(s.word, math.Abs(s.coefficient.Float64(m)))
	}
	p.unweighted.SetPrec(p.prec).SetInt(&p.sum)
	p.weighted.SetPrec(p.prec).Mul(&p.unweighted, t.weight.BigFloat(m, p.prec))
	p.unweighted.SetMantExp(&p.weighted, moments.exponent)
	e.value.SetPrec(p.prec).Mul(&p.unweighted, p.weight)
	size := p.size * math.Abs(t.weight.Float64(m))
	e.size *= size
	e.radius *= size
}
