package wordmap

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Bracket is a bilinear product of letters, whose values are combinations of letters.
type Bracket struct {
	m       *budget.Meter
	compute func(a, b algebra.Letter) poly
	known   map[[2]algebra.Letter]poly
}

// NewBracket returns the bracket with these values. It calls compute at most once for each pair, when that is needed.
func NewBracket(m *budget.Meter, compute func(a, b algebra.Letter) algebra.Poly[algebra.Number]) Bracket {
	return Bracket{m, compute, map[[2]algebra.Letter]poly{}}
}

func (b Bracket) ofLetters(left, right algebra.Letter) poly {
	pair := [2]algebra.Letter{left, right}
	value, isKnown := b.known[pair]
	if !isKnown && !b.m.Stopped() {
		value = b.compute(left, right)
		book(b.m, value)
		b.known[pair] = value
	}
	return value
}

// of returns the bracket of two combinations of letters. It is not booked.
func (b Bracket) of(left, right poly) poly {
	products := sum{m: b.m}
	for u, x := range left.Terms() {
		for v, y := range right.Terms() {
			if b.m.Stopped() {
				return poly{}
			}
			products.addProduct(constant(x.Mul(b.m, y)), b.ofLetters(u.At(0), v.At(0)))
		}
	}
	total := products.total()
	release(b.m, total)
	return total
}

// FindNonAssociative returns three neighbouring letters of a word of p with [[a, b], c] ≠ [a, [b, c]], if there are any.
// It passes over a difference in floats, which may come from rounding.
func (b Bracket) FindNonAssociative(p algebra.Poly[algebra.Number]) (_ algebra.Word, found bool) {
	const bytesPerTriple = 48
	checked := map[algebra.Word]bool{}
	for w := range p.Terms() {
		for i := 0; i+3 <= w.Len() && !b.m.Stopped(); i++ {
			triple := w.Slice(i, i+3)
			if checked[triple] {
				continue
			}
			if !b.associates(triple) {
				return triple, !b.m.Stopped()
			}
			b.m.Reserve("this bracket", bytesPerTriple)
			checked[triple] = true
		}
	}
	return algebra.Word{}, false
}

func (b Bracket) associates(triple algebra.Word) bool {
	x, y, z := triple.At(0), triple.At(1), triple.At(2)
	fromLeft := b.of(b.ofLetters(x, y), oneLetter(z))
	fromRight := b.of(oneLetter(x), b.ofLetters(y, z))
	if hasFloat(fromLeft) && hasFloat(fromRight) {
		return true
	}
	same, err := fromLeft.Equal(b.m.Context(), fromRight)
	b.m.Fail(err)
	return same
}

func hasFloat(p poly) bool {
	for _, c := range p.Terms() {
		if c.IsFloat() {
			return true
		}
	}
	return false
}
