package horner

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Logarithms takes the logarithms of full signatures 1 + x one at a time, with vectors along their coordinates.
// It needs no circuit, which would take long to record for a large tensor. Each thread needs its own.
//
// With c(k) = (−1)^(k+1)/k, it sets t ← c(k) + x ⊗ t for k from the level down to 1, and ends with x ⊗ t.
type Logarithms struct {
	plan *Plan
	m    *budget.Meter
	t    []algebra.Float // without the top level. Its constant term is not stored.
}

// NewLogarithms returns nil if the meter stops. The plan must be for the full tensor.
func (p *Plan) NewLogarithms(m *budget.Meter) *Logarithms {
	size := p.starts[p.depth]
	if !m.Reserve("this logarithm", floatBytes*float64(size)) {
		return nil
	}
	return &Logarithms{plan: p, m: m, t: budget.Make[algebra.Float](m, size)}
}

// Apply overwrites a signature with its logarithm. A product reads only lower levels, so each goes from the top down in place.
func (l *Logarithms) Apply(x []algebra.Float) {
	depth := l.plan.depth
	for k := depth - 1; k >= 1 && !l.m.Stopped(); k-- {
		constant := logCoefficient(k + 1)
		for level := depth - k; level >= 1; level-- { // with k factors of x to come, no higher level matters
			out := l.level(l.t, level)
			clear(out)
			l.addOuter(out, []algebra.Float{constant}, l.level(x, level))
			l.addProducts(out, x, level)
		}
	}
	for level := depth; level >= 1; level-- { // c(1) is 1
		l.addProducts(l.level(x, level), x, level)
	}
	x[0] = 0
}

func logCoefficient(k int) algebra.Float {
	if k%2 == 0 {
		return -1 / algebra.Float(k)
	}
	return 1 / algebra.Float(k)
}

func (l *Logarithms) level(tensor []algebra.Float, n int) []algebra.Float {
	return tensor[l.plan.starts[n]:l.plan.starts[n+1]]
}

// addProducts adds to a level the products of the levels of x and t above 0.
// It takes the words with one stem at a time, so that they stay in the first cache.
func (l *Logarithms) addProducts(out, x []algebra.Float, level int) {
	const leastBlock, blocksBetweenPolls = 512, 64
	p, stemLength := l.plan, level-1
	for stemLength > 0 && p.Stems(level-stemLength) < leastBlock {
		stemLength--
	}
	size := p.Stems(level - stemLength)
	for stem := range p.Stems(stemLength) {
		if (stem+1)%blocksBetweenPolls == 0 && l.m.Stopped() {
			return
		}
		block := out[stem*size:][:size]
		for cut := 1; cut < level; cut++ {
			left, right := l.level(x, cut), l.level(l.t, level-cut)
			if cut >= stemLength {
				count := p.Stems(cut - stemLength)
				l.addOuter(block, left[stem*count:][:count], right)
			} else { // the cut falls within the stem
				ends := p.Stems(stemLength - cut)
				l.addOuter(block, left[stem/ends:][:1], right[stem%ends*size:][:size])
			}
		}
	}
}

// addOuter adds left ⊗ right to out.
func (l *Logarithms) addOuter(out, left, right []algebra.Float) {
	out = out[:len(left)*len(right)]
	l.plan.outer((*float64)(&out[0]), (*float64)(&left[0]), (*float64)(&right[0]), len(left), len(right))
}
