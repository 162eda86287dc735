package wordmap

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Eulerian applies the adjoint of the first Eulerian idempotent, w ↦ Σ (−1)^(k−1)/k u₁ ⧢ … ⧢ uₖ
// over the cuts of w into k words that are not empty.
//
// Collecting its terms, each permutation of the n letters weighs (−1)^d d! (n − 1 − d)!/n!,
// where d counts the descents: the letters that land before their predecessor in w.
func Eulerian(m *budget.Meter, p algebra.Poly[algebra.Number]) algebra.Poly[algebra.Number] {
	image := sum{m: m}
	for w, c := range p.Terms() {
		if m.Stopped() {
			break
		}
		if w.Len() > 0 {
			image.addProduct(constant(c), eulerianOfWord(m, w))
		}
	}
	return image.total()
}

// arrangement is the first letters of a word in some order, and the place among them of the last of those letters.
type arrangement struct {
	word   algebra.Word
	latest int
}

// descentCounts holds, for each arrangement and each d, the number of permutations with d descents that give it.
// Where letters repeat, there are far fewer arrangements than permutations.
type descentCounts map[arrangement][]algebra.Number

func eulerianOfWord(m *budget.Meter, w algebra.Word) poly {
	before := m.Held()
	defer m.ReleaseTo(before)
	counts := descentCounts{{w.Slice(0, 1), 0}: {algebra.Int(1)}}
	for i := 1; i < w.Len() && !m.Stopped(); i++ {
		oldBytes := m.Held() - before
		counts = counts.inserting(m, w.Slice(i, i+1), i == w.Len()-1)
		m.ReleaseTo(m.Held() - oldBytes)
	}
	weights := descentWeights(m, w.Len())
	image, err := algebra.Collect(m.Context(), func(yield func(algebra.Word, algebra.Number) bool) {
		for a, byDescents := range counts {
			var total algebra.Number
			for d := 0; d < len(byDescents) && !m.Stopped(); d++ {
				total = total.Add(m, byDescents[d].Mul(m, weights[d]))
			}
			if m.Stopped() || !yield(a.word, total) {
				return
			}
		}
	})
	m.Fail(err)
	return image
}

// inserting puts the next letter at each place of each arrangement. The place of the final letter need not be kept.
func (counts descentCounts) inserting(m *budget.Meter, letter algebra.Word, isFinal bool) descentCounts {
	const bytesPerArrangement, bytesPerLetter = 96, 2 + 24 // in the word, and as a count
	longer := descentCounts{}
	for a, byDescents := range counts {
		length := a.word.Len()
		for place := 0; place <= length; place++ {
			next := arrangement{word: a.word.Slice(0, place).Concat(letter).Concat(a.word.Slice(place, length))}
			if !isFinal {
				next.latest = place
			}
			target := longer[next]
			if target == nil {
				m.Reserve("the permutations of this word", float64(bytesPerArrangement+bytesPerLetter*(length+1)))
				target = make([]algebra.Number, length+1)
				longer[next] = target
			}
			if place <= a.latest {
				target = target[1:] // one more descent
			}
			for d, count := range byDescents {
				target[d] = target[d].Add(m, count)
			}
			if m.Stopped() {
				return nil
			}
		}
	}
	return longer
}

// descentWeights returns (−1)^d d! (n − 1 − d)!/n! for d from 0 to n − 1.
func descentWeights(m *budget.Meter, n int) []algebra.Number {
	weights := []algebra.Number{algebra.Frac(1, int64(n))}
	for d := 1; d < n && !m.Stopped(); d++ {
		weights = append(weights, weights[d-1].Mul(m, algebra.Frac(int64(-d), int64(n-d))))
	}
	return weights
}
