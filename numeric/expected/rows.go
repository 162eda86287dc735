package expected

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
)

type poly = algebra.Poly[algebra.Number]

// rewriting gives a coordinate as a linear combination of others. Several threads call it.
type rewriting func(algebra.Word) poly

const rowsInTask = 16

// wordSet numbers distinct words. Its zero value is empty.
type wordSet struct {
	words []algebra.Word
	index map[algebra.Word]int
}

// add returns the number of a word.
func (s *wordSet) add(w algebra.Word) int {
	if s.index == nil {
		s.index = map[algebra.Word]int{}
	}
	k, ok := s.index[w]
	if !ok {
		k = len(s.words)
		s.index[w] = k
		s.words = append(s.words, w)
	}
	return k
}

// throughRows evaluates each word that the rewritten ones mention once, and combines the results.
func throughRows[V algebra.Scalar[V]](p *problem, a arithmetic[V], words []algebra.Word, rewrite rewriting, inner func([]algebra.Word) []V) []V {
	m := p.m
	rows := p.rows(words, rewrite)
	var needed wordSet
	for _, row := range rows {
		for w := range row.Terms() {
			if m.Stopped() {
				return nil
			}
			needed.add(w)
		}
	}
	known, values := inner(needed.words), make([]V, len(words))
	parallel.Range(m, len(rows), rowsInTask, func(i int) {
		for w, c := range rows[i].Terms() {
			values[i] = values[i].Add(m, a.from(c).Mul(m, known[needed.index[w]]))
		}
	})
	return values
}

func (p *problem) rows(words []algebra.Word, rewrite rewriting) []poly {
	rows := make([]poly, len(words))
	parallel.Range(p.m, len(words), rowsInTask, func(i int) {
		rows[i] = rewrite(words[i])
		p.m.Reserve("the change of coordinates", 2*float64(rows[i].Bytes()))
	})
	return rows
}

// checked stops the meter on an error.
func (p *problem) checked(result poly, err error) poly {
	p.m.Fail(err)
	return result
}

// monomial returns c times a word, or times its class.
func (p *problem) monomial(c algebra.Number, w algebra.Word, symmetric bool) poly {
	if symmetric {
		return p.checked(algebra.Monomial(c, w).Class(p.m.Context(), p.Split))
	}
	return algebra.Monomial(c, w)
}

// concat multiplies polynomials, of which there is at least one.
func (p *problem) concat(factors ...poly) poly {
	product := factors[0]
	for _, factor := range factors[1:] {
		if product.IsZero() || factor.IsZero() {
			return poly{}
		}
		product = p.checked(product.Concat(p.m.Context(), factor))
	}
	return product
}

// otherCoordinates writes a Ψ-coordinate in standard ones, or the reverse.
func (p *problem) otherCoordinates(in coordinates) rewriting {
	return func(w algebra.Word) poly {
		row := p.monomial(algebra.Int(1), w, in.symmetric)
		if in.psi {
			return p.checked(row.Psi(p.m.Context(), p.Split))
		}
		return p.checked(row.PsiInv(p.m.Context(), p.Split))
	}
}
