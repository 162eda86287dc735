package horner

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Logarithms takes the logarithms of full signatures 1 + x one at a time, with vectors along their coordinates.
// It needs no circuit, which would take long to record for a large tensor. Each thread needs its own.
//
// With c(k) = (−1)^(k+1)/k, it sets t ← c(k) + x ⊗ t for k from the level down to 1, and ends with x ⊗ t.
// It rounds as [algebra.Tensor.Log] does, without fused multiply-adds, so that what cancels there gives 0 here too.
type Logarithms struct {
	plan *Plan
	m    *budget.Meter
	t    []algebra.Float // without the top level. Its constant term is not stored.
	sum  []algebra.Float // of one block
	// constant is the constant term as a tensor, which would otherwise be allocated at each call.
	constant [1]algebra.Float
}

// NewLogarithms returns nil if the meter stops. The plan must be for the full tensor.
func (p *Plan) NewLogarithms(m *budget.Meter) *Logarithms {
	size, block := p.starts[p.depth], p.Stems(p.blockLength())
	if !m.Reserve("this logarithm", floatBytes*float64(size+block)) {
		return nil
	}
	return &Logarithms{plan: p, m: m, t: budget.Make[algebra.Float](m, size), sum: budget.Make[algebra.Float](m, block)}
}

// blockLength returns the letters after a stem in a block: a run of words that is worth a call, and stays in the first cache.
func (p *Plan) blockLength() int {
	const leastBlock = 512
	length := 0
	for length < p.depth && p.Stems(length) < leastBlock {
		length++
	}
	return length
}

// Apply overwrites a signature with its logarithm. A product reads only lower levels, so each goes from the top down in place.
func (l *Logarithms) Apply(x []algebra.Float) {
	depth := l.plan.depth
	for k := depth - 1; k >= 1 && !l.m.Stopped(); k-- {
		for level := depth - k; level >= 1; level-- { // with k factors of x to come, no higher level matters
			l.multiply(l.t, x, logCoefficient(k+1), level)
		}
	}
	for level := depth; level >= 1; level-- {
		l.multiply(x, x, logCoefficient(1), level)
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

// multiply sets a level of out to that of x ⊗ t, where t has this constant term.
func (l *Logarithms) multiply(out, x []algebra.Float, constant algebra.Float, level int) {
	p := l.plan
	l.constant[0] = constant
	stemLength := max(0, level-p.blockLength())
	sum := l.sum[:p.Stems(level-stemLength)]
	for stem := 0; stem < p.Stems(stemLength) && !l.m.Stopped(); stem++ {
		clear(sum)
		for cut := 1; cut < level; cut++ {
			left, right := l.level(x, cut), l.level(l.t, level-cut)
			if cut >= stemLength {
				count := p.Stems(cut - stemLength)
				l.addOuter(sum, left[stem*count:][:count], right)
			} else { // the cut falls within the stem
				ends := p.Stems(stemLength - cut)
				l.addOuter(sum, left[stem/ends:][:1], right[stem%ends*len(sum):][:len(sum)])
			}
		}
		l.addOuter(sum, l.constant[:], l.level(x, level)[stem*len(sum):][:len(sum)])
		copy(l.level(out, level)[stem*len(sum):], sum)
	}
}

// addOuter adds left ⊗ right to out.
func (l *Logarithms) addOuter(out, left, right []algebra.Float) {
	out = out[:len(left)*len(right)]
	l.plan.outer((*float64)(&out[0]), (*float64)(&left[0]), (*float64)(&right[0]), len(left), len(right))
}
