package algebra

import (
	"context"
	"math"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Class returns the quotient [p], in which the rough letters commute.
func (p Poly[T]) Class(ctx context.Context, s Split) (Poly[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Poly[T] {
		m.Fail(p.CheckSplit(s))
		return collect(m, basis{true, s}, p.Terms())
	})
}

// Lift replaces each class by the sum of its representatives. It leaves words as they are.
func (p Poly[T]) Lift(ctx context.Context) (Poly[T], error) {
	if !p.symmetric {
		return p, nil
	}
	return budget.Run(ctx, func(m *budget.Meter) Poly[T] {
		need := 0.0
		for w := range p.Terms() {
			need += p.split.representatives(w) * termBytes[T](w.Len())
			if m.Stopped() {
				break
			}
		}
		m.Fits(aPolynomial, 2*need)
		return collect(m, basis{}, func(yield func(Word, T) bool) {
			for w, c := range p.Terms() {
				for letters, more := w.Letters(), true; more; more = p.split.nextRepresentative(letters) {
					if !yield(NewWord(letters...), c) {
						return
					}
				}
			}
		})
	})
}

// representatives counts the words in the class of a sorted w: the product of its blocks' multinomials.
func (s Split) representatives(w Word) float64 {
	count, inBlock, inRun := 1.0, 0.0, 0.0
	for i := range w.Len() {
		if s.IsRegular(w.At(i)) {
			inBlock = 0
			continue
		}
		if i == 0 || w.At(i) != w.At(i-1) {
			inRun = 0
		}
		inBlock, inRun = inBlock+1, inRun+1
		count *= inBlock / inRun
	}
	return math.Round(count)
}

// nextRepresentative steps through the arrangements of all blocks like an odometer.
func (s Split) nextRepresentative(letters []Letter) bool {
	for start := 0; start < len(letters); start++ {
		end := s.blockEnd(letters, start)
		if nextArrangement(letters[start:end]) {
			return true
		}
		start = end
	}
	return false
}
