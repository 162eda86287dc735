package algebra

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// CoproductTerm is Coefficient·(Left ⊠ Right). Of classes, it holds the representatives.
type CoproductTerm[T Scalar[T]] struct {
	Coefficient T
	Left, Right Word
}

// bytesPerPair is the storage of one pair in a [pairSum], without its words and its coefficient.
const bytesPerPair = 160

// pairSum is a linear combination of pairs of words.
type pairSum[T Scalar[T]] map[[2]Word]T

func (s pairSum[T]) add(m *budget.Meter, left, right Word, c T) bool {
	pair := [2]Word{left, right}
	old, seen := s[pair]
	s[pair] = old.Add(m, c)
	if seen {
		return !m.Stopped()
	}
	return m.Reserve("this coproduct", bytesPerPair+termBytes[T](left.Len()+right.Len())+float64(c.Bytes()))
}

func (s pairSum[T]) sorted(m *budget.Meter) []CoproductTerm[T] {
	var terms []CoproductTerm[T]
	for pair, c := range s {
		if m.Stopped() {
			return nil
		}
		if !c.IsZero() {
			terms = append(terms, CoproductTerm[T]{c, pair[0], pair[1]})
		}
	}
	slices.SortFunc(terms, func(a, b CoproductTerm[T]) int {
		if m.Stopped() {
			return 0
		}
		return cmp.Or(a.Left.Compare(b.Left), a.Right.Compare(b.Right))
	})
	return terms
}

// Deconcat returns the coproduct dual to concatenation: all cuts of each word.
func (p Poly[T]) Deconcat(ctx context.Context) ([]CoproductTerm[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) []CoproductTerm[T] {
		total := pairSum[T]{}
		for w, c := range p.Terms() {
			for left, right := range p.split.Cuts(w, p.symmetric) {
				if !total.add(m, left, right, c) {
					return nil
				}
			}
		}
		return total.sorted(m)
	})
}

// Unshuffle returns the coproduct dual to the shuffle: each letter goes left or right.
func (p Poly[T]) Unshuffle(ctx context.Context) ([]CoproductTerm[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) []CoproductTerm[T] {
		total := pairSum[T]{}
		for w, c := range p.Terms() {
			before := m.Held()
			m.Fits("this coproduct", bytesPerPair*math.Exp2(float64(len(alphabetOf(w))))) // each set of letters can go left
			partial := pairSum[T]{{}: c}
			for i := 0; i < w.Len() && !m.Stopped(); i++ {
				m.ReleaseTo(before)
				partial = p.dealLetter(m, partial, w.Slice(i, i+1))
			}
			m.ReleaseTo(before)
			for pair, x := range partial {
				if !total.add(m, pair[0], pair[1], x) {
					return nil
				}
			}
		}
		return total.sorted(m)
	})
}

// dealLetter multiplies by letter ⊠ ∅ + ∅ ⊠ letter. Equal pairs merge at once, which keeps 1^n cheap.
func (p Poly[T]) dealLetter(m *budget.Meter, partial pairSum[T], letter Word) pairSum[T] {
	extend := func(w Word) Word {
		if p.symmetric {
			return p.split.representative(w.Concat(letter))
		}
		return w.Concat(letter)
	}
	next := pairSum[T]{}
	for pair, c := range partial {
		if !next.add(m, extend(pair[0]), pair[1], c) || !next.add(m, pair[0], extend(pair[1]), c) {
			return nil
		}
	}
	return next
}
