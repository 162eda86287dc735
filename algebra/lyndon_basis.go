package algebra

import (
	"context"
	"errors"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// LyndonBasis converts the Lie series of one layout to coefficients of Lyndon brackets.
//
// The bracket of w is w plus later words, so the system is triangular in print order.
type LyndonBasis struct {
	shape    Shape
	words    Poly[Number]
	brackets []lyndonBracket // of those words
	// later has the numbers of the later Lyndon words in each bracket, and weights and rounded their coefficients.
	later   []int32
	weights []Number
	rounded []Float
}

// lyndonBracket has the index of a Lyndon word. Its later words are those from the end of the previous bracket's up to end.
type lyndonBracket struct {
	index, end int
}

// These are the memory of the parts of a basis, with room to grow.
const bytesPerBracket, bytesPerLaterWord = 24, 48

// NewLyndonBasis expands the brackets of a layout, which must not be symmetric.
func NewLyndonBasis(ctx context.Context, layout *Layout) (*LyndonBasis, error) {
	return budget.Run(ctx, func(m *budget.Meter) *LyndonBasis {
		if layout.shape.Symmetric {
			m.Fail(errors.New("a symmetrised tensor has no Lyndon basis"))
		}
		e := bracketExpander{LyndonBasis: &LyndonBasis{shape: layout.shape}, m: m, layout: layout}
		e.listWords()
		k := 0
		for w := range e.words.Terms() {
			if m.Stopped() {
				break
			}
			e.expand(k, w)
			k++
		}
		return e.LyndonBasis
	})
}

// Words returns the sum of the Lyndon words.
func (b *LyndonBasis) Words() Poly[Number] { return b.words }

// Bytes estimates the memory that b holds.
func (b *LyndonBasis) Bytes() int {
	return b.words.Bytes() + bytesPerBracket*len(b.brackets) + bytesPerLaterWord*len(b.later)
}

// BracketCoefficients writes a Lie series in the Lyndon basis: in the result,
// the coefficient of a Lyndon word is that of its standard bracket. It reads
// only the Lyndon coordinates of a, and does not check [Tensor.IsLie].
func (a Tensor[T]) BracketCoefficients(ctx context.Context, b *LyndonBasis) (Poly[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Poly[T] {
		if a.Shape() != b.shape {
			m.Fail(errors.New("the Lyndon basis is for another shape of tensor"))
		}
		if !m.Reserve(theLyndonBasis, sizeOf[T]()*float64(len(b.brackets))) {
			return Poly[T]{}
		}
		residual, out := budget.Make[T](m, len(b.brackets)), polyWriter[T]{m: m}
		for k := range residual {
			residual[k] = a.coords[b.brackets[k].index]
		}
		k, term := 0, 0
		for w := range b.words.Terms() {
			if m.Stopped() || !out.add(w, residual[k]) {
				break
			}
			for c := residual[k]; term < b.brackets[k].end; term++ {
				rest := &residual[b.later[term]]
				*rest = (*rest).Add(m, c.Mul(m, c.From(m, b.weights[term].Neg())))
			}
			k++
		}
		return out.poly(basis{})
	})
}

// FloatCoefficients is [Tensor.BracketCoefficients] without an allocation. It gets the
// coordinates of a tensor of the layout, and writes a coefficient for each of [LyndonBasis.Words].
func (b *LyndonBasis) FloatCoefficients(m *budget.Meter, out, coords []Float) {
	const bracketsBetweenPolls = 1 << 10
	for k, bracket := range b.brackets {
		out[k] = coords[bracket.index]
	}
	term := 0
	for k, bracket := range b.brackets {
		if k%bracketsBetweenPolls == 0 && m.Stopped() {
			return
		}
		for c := out[k]; term < bracket.end; term++ {
			out[b.later[term]] -= c * b.rounded[term]
		}
	}
}
