package generator

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

const floatBytes = 8

// Moments evaluates E ∏ (Xⁱ(tⱼ) − Xⁱ(start))^pattern[j][i] in floats, by the tower property.
type Moments struct {
	*basis
	g operator[float64]
	// ladder[k] holds the columns of exp(2ᵏ·unit·G); a Taylor series covers times below unit.
	ladder [][][]float64
	unit   float64
	// initial is the expectation of each monomial at the start.
	initial []float64
	// shifts holds the multiplication for each pattern and time.
	shifts [][]shift
}

// shift multiplies by a monomial: it sends each monomial to the one at rows, among size of them.
type shift struct {
	rows []int
	size int
}

// NewMoments plans the moments of patterns, at times within length of the start. With magnitudes, it plans
// the size of their terms instead, doubled for each squaring, as a rounding error may be.
func NewMoments(m *budget.Meter, c Coefficients, start, length float64, patterns [][][]int, magnitudes bool) *Moments {
	c = c.centred(m)
	dim, variables := len(c.Start), c.Active()
	offset := 0    // of the components that are the increments
	if start > 0 { // they are further components, which move with X from 0
		c = c.doubled()
		offset = dim
	}
	for i := range dim {
		variables = append(variables, offset+i)
	}
	slices.Sort(variables)

	p := &Moments{basis: newBasis(m, slices.Compact(variables), highestDegree(patterns))}
	exact := p.generator(c)
	p.g = convert(exact, func(x algebra.Number) float64 { return x.Float64(m) })
	if magnitudes {
		p.dropSigns()
	}
	horizon := max(start, length)
	p.buildLadder(horizon, p.halvings(exact, horizon))
	p.setInitial(start, offset)
	if magnitudes {
		floats.Scale(math.Ldexp(1, len(p.ladder)-1), p.initial)
	}
	for _, pattern := range patterns {
		p.shifts = append(p.shifts, p.shiftsOf(pattern, offset))
	}
	return p
}

func highestDegree(patterns [][][]int) (degree int) {
	for _, pattern := range patterns {
		total := 0
		for _, power := range slices.Concat(pattern...) {
			total += power
		}
		degree = max(degree, total)
	}
	return degree
}

// dropSigns makes the entries of G that lower the degree positive. The others set the rates of decay, which must stay.
func (p *Moments) dropSigns() {
	for column, image := range p.g {
		for k, e := range image {
			if len(p.monomials[e.row]) < len(p.monomials[column]) {
				image[k].value = math.Abs(e.value)
			}
		}
	}
}

// setInitial finds the expectations at the start. Those of monomials in the increments, which begin at an offset, are 0.
func (p *Moments) setInitial(start float64, offset int) {
	p.initial = make([]float64, len(p.monomials))
	scratch := p.newScratch()
	for column, monomial := range p.monomials {
		if p.m.Stopped() {
			return
		}
		if len(monomial) == 0 || monomial[len(monomial)-1] < offset {
			v := make([]float64, len(p.monomials))
			v[column] = 1
			p.flow(v, start, scratch)
			p.initial[column] = v[0]
		}
	}
}

func (p *Moments) shiftsOf(pattern [][]int, offset int) []shift {
	shifts, degree := make([]shift, len(pattern)), 0
	for j := len(pattern) - 1; j >= 0 && p.m.Reserve(theSystem, floatBytes*float64(p.upTo[degree])); j-- {
		var factor []int
		for i, power := range pattern[j] {
			factor = append(factor, slices.Repeat([]int{offset + i}, power)...)
		}
		for _, monomial := range p.monomials[:p.upTo[degree]] {
			shifts[j].rows = append(shifts[j].rows, p.index[monomialKey(slices.Concat(monomial, factor))])
		}
		degree += len(factor)
		shifts[j].size = p.upTo[degree]
	}
	return shifts
}

func (p *Moments) buildLadder(horizon float64, halvings int) {
	p.unit = math.Ldexp(horizon, -halvings)
	size := len(p.monomials)
	if !p.m.Reserve(theSystem, floatBytes*float64(halvings+1)*float64(size)*float64(size)) {
		return
	}
	scratch := p.newScratch()
	for k := range halvings + 1 {
		columns := make([][]float64, size)
		for column := 0; column < size && !p.m.Stopped(); column++ {
			v := make([]float64, p.upTo[len(p.monomials[column])])
			if k == 0 {
				v[column] = 1
				p.taylor(v, p.unit, scratch)
			} else {
				copy(v, p.ladder[k-1][column])
				applyColumns(p.ladder[k-1], v, scratch[0])
			}
			columns[column] = v
		}
		p.ladder = append(p.ladder, columns)
	}
}

func (p *Moments) newScratch() [2][]float64 {
	return [2][]float64{make([]float64, len(p.monomials)), make([]float64, len(p.monomials))}
}

func applyColumns(columns [][]float64, v, scratch []float64) {
	copy(scratch, v)
	clear(v)
	for column, weight := range scratch[:len(v)] {
		floats.AddScaled(v[:len(columns[column])], weight, columns[column])
	}
}

// taylor sets v = exp(time·G) v for a time of at most one unit.
func (p *Moments) taylor(v []float64, time float64, scratch [2][]float64) {
	term, next := scratch[0][:len(v)], scratch[1][:len(v)]
	copy(term, v)
	const floatTerms = 16 // taylorTerms(halvedNorm, 53)
	for k := 1; k <= floatTerms+len(p.monomials[len(v)-1]); k++ {
		clear(next)
		for column, x := range term {
			for _, e := range p.g[column] {
				next[e.row] += x * e.value
			}
		}
		floats.Scale(time/float64(k), next)
		floats.Add(v, next)
		term, next = next, term
	}
}

// flow sets v = exp(time·G) v.
func (p *Moments) flow(v []float64, time float64, scratch [2][]float64) {
	for k := len(p.ladder) - 1; k >= 0; k-- {
		if rung := math.Ldexp(p.unit, k); time >= rung {
			applyColumns(p.ladder[k], v, scratch[0])
			time -= rung
		}
	}
	p.taylor(v, time, scratch)
}

// Evaluator returns, for one thread, the moment of a pattern at times with these gaps.
func (p *Moments) Evaluator() func(pattern int, gaps []float64) float64 {
	scratch, vectors := p.newScratch(), p.newScratch()
	return func(pattern int, gaps []float64) float64 {
		shifts := p.shifts[pattern]
		v, other := append(vectors[0][:0], 1), vectors[1]
		for j := len(gaps) - 1; j >= 0; j-- {
			product := other[:shifts[j].size]
			clear(product)
			for column, row := range shifts[j].rows {
				product[row] = v[column]
			}
			v, other = product, v
			p.flow(v, gaps[j], scratch)
		}
		return floats.Dot(v, p.initial[:len(v)])
	}
}
