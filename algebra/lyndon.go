package algebra

import (
	"context"
	"errors"
	"strconv"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// firstLyndonFactor returns the length of the longest Lyndon prefix, by Duval's algorithm.
func (w Word) firstLyndonFactor(start int) int {
	match, end := start, start+1
	for ; end < w.Len() && w.At(match) <= w.At(end); end++ {
		if w.At(match) < w.At(end) {
			match = start
		} else {
			match++
		}
	}
	return end - match
}

// IsLyndon reports whether w is not empty and comes strictly before all its rotations.
func (w Word) IsLyndon() bool { return w.Len() > 0 && w.firstLyndonFactor(0) == w.Len() }

// standardFactors splits a Lyndon word of two or more letters before its longest proper Lyndon suffix.
func (w Word) standardFactors() (u, v Word) {
	cut := 1
	for next := cut; next < w.Len(); next += w.firstLyndonFactor(next) {
		cut = next
	}
	return w.Slice(0, cut), w.Slice(cut, w.Len())
}

// Bracket returns the standard bracketing of a Lyndon word: [1, [1, 2]] for 1 1 2.
func (w Word) Bracket() string {
	switch w.Len() {
	case 0:
		return w.String()
	case 1:
		return strconv.Itoa(int(w.At(0)))
	}
	u, v := w.standardFactors()
	return "[" + u.Bracket() + ", " + v.Bracket() + "]"
}

// ExpandBracket returns the standard bracket of a Lyndon word as a polynomial.
func (w Word) ExpandBracket(ctx context.Context) (Poly[Number], error) {
	return budget.Run(ctx, w.expandBracket)
}

func (w Word) expandBracket(m *budget.Meter) Poly[Number] {
	if w.Len() < 2 || !checkRecursionDepth(m, w.Len()) {
		return Monomial(Int(1), w)
	}
	u, v := w.standardFactors()
	return u.expandBracket(m).lie(m, v.expandBracket(m))
}

// LyndonBasis converts the Lie series of one layout to coefficients of Lyndon brackets.
type LyndonBasis struct {
	shape    Shape
	brackets []lyndonBracket // in print order
}

const bytesPerBracket = 100

// lyndonBracket is a Lyndon word, and the later Lyndon words in the expansion of its bracket.
type lyndonBracket struct {
	word  Word
	index int
	later []weighted[Number]
}

// NewLyndonBasis expands the brackets of a layout, which must not be symmetric.
func NewLyndonBasis(ctx context.Context, layout *Layout) (*LyndonBasis, error) {
	return budget.Run(ctx, func(m *budget.Meter) *LyndonBasis {
		if layout.shape.Symmetric {
			m.Fail(errors.New("a symmetrised tensor has no Lyndon basis"))
		}
		b := &LyndonBasis{shape: layout.shape}
		expanded := map[Word]Poly[Number]{} // the brackets that longer ones are made of
		for index, w := range layout.WordsInOrder() {
			if m.Stopped() {
				break
			}
			if !w.IsLyndon() {
				continue
			}
			before := m.Held()
			bracket, p := lyndonBracket{word: w, index: index}, Monomial(Int(1), w)
			if w.Len() > 1 {
				u, v := w.standardFactors()
				p = expanded[u].lie(m, expanded[v])
			}
			m.ReleaseTo(before)
			if w.Len() < layout.shape.Level.total {
				expanded[w] = p
			}
			for later, weight := range p.Terms() {
				if later != w && later.IsLyndon() {
					bracket.later = append(bracket.later, weighted[Number]{later, weight})
				}
			}
			m.Reserve("the Lyndon basis", float64(bytesPerBracket+p.Bytes()))
			b.brackets = append(b.brackets, bracket)
		}
		return b
	})
}

// BracketCoefficients writes a Lie series in the Lyndon basis: in the result,
// the coefficient of a Lyndon word is that of its standard bracket. It reads
// only the Lyndon coordinates of a, and does not check [Tensor.IsLie].
func (a Tensor[T]) BracketCoefficients(ctx context.Context, b *LyndonBasis) (Poly[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Poly[T] {
		if a.Shape() != b.shape {
			m.Fail(errors.New("the Lyndon basis is for another shape of tensor"))
		}
		// The bracket of w is w plus later words, so the system is triangular in print order.
		residual, out := a.scale(m, scalarOf[T](m, 1)), polyWriter[T]{m: m}
		var letters []Letter
		for k := 0; k < len(b.brackets) && !m.Stopped(); k++ {
			c := residual.coords[b.brackets[k].index]
			out.add(b.brackets[k].word, c)
			for _, t := range b.brackets[k].later {
				letters = t.word.appendTo(letters[:0])
				i, _ := a.layout.find(letters)
				residual.coords[i] = residual.coords[i].Add(m, c.Mul(m, c.From(m, t.weight)).Neg())
			}
		}
		return out.poly(basis{})
	})
}
