package algebra

import (
	"context"
	"errors"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Shuffle returns p ⧢ q.
func (p Poly[T]) Shuffle(ctx context.Context, q Poly[T]) (Poly[T], error) {
	return trieBatch[T]{operation: shuffleOperation, left: []Poly[T]{p}, right: []Poly[T]{q}}.runOne(ctx)
}

// GammaShuffle returns p • q, the product that Ψ carries to the shuffle.
func (p Poly[T]) GammaShuffle(ctx context.Context, q Poly[T], s Split) (Poly[T], error) {
	return trieBatch[T]{operation: gammaOperation, split: s, left: []Poly[T]{p}, right: []Poly[T]{q}}.runOne(ctx)
}

// GammaShuffles returns left[i] • right[i] for each i. Products of words that
// share suffixes share their work, so this is much faster than a loop.
func GammaShuffles[T Scalar[T]](ctx context.Context, left, right []Poly[T], s Split) ([]Poly[T], error) {
	if len(left) != len(right) {
		return nil, errors.New("the two lists of factors differ in length")
	}
	return trieBatch[T]{operation: gammaOperation, split: s, left: left, right: right}.run(ctx)
}

// HalfShuffle returns the terms of p ⧢ q that end with the last letter of q: p ≺ v i = (p ⧢ v) i.
func (p Poly[T]) HalfShuffle(ctx context.Context, q Poly[T]) (Poly[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Poly[T] {
		if commonBasis(m, p, q).symmetric {
			m.Fail(errors.New("a class has no last letter, so no half shuffle: expand it with lift(c)"))
		}
		var parts []Poly[T]
		for _, end := range q.byLastLetter(m) {
			product, err := p.Shuffle(m.Context(), end.before)
			m.Fail(err)
			parts = append(parts, product.concat(m, end.letter))
		}
		return sum(m, parts...)
	})
}

// lastLetter is the terms of a polynomial that end in one letter, as before·letter.
type lastLetter[T Scalar[T]] struct {
	before, letter Poly[T]
}

// byLastLetter writes p, less its constant term, as the sum of before·letter.
func (p Poly[T]) byLastLetter(m *budget.Meter) []lastLetter[T] {
	var letters []Word
	writers := map[Word]*polyWriter[T]{}
	for w, c := range p.Terms() {
		if w.Len() == 0 {
			continue
		}
		last := w.Slice(w.Len()-1, w.Len())
		if writers[last] == nil {
			letters = append(letters, last)
			writers[last] = &polyWriter[T]{m: m}
		}
		if !writers[last].add(w.Slice(0, w.Len()-1), c) {
			return nil
		}
	}
	ends := make([]lastLetter[T], len(letters))
	for i, last := range letters {
		letter := Monomial(scalarOf[T](m, 1), last)
		letter.basis = p.basis
		ends[i] = lastLetter[T]{writers[last].poly(p.basis), letter}
	}
	return ends
}
