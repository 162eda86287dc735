package expected

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
)

type poly = algebra.Poly[algebra.Number]

// rewriting gives a coordinate as a linear combination of others. Several threads call it.
type rewriting func(algebra.Word) poly

// throughRows evaluates each word that the rewritten ones mention once, and combines the results.
func throughRows[V algebra.Scalar[V]](p *problem, a arithmetic[V], words []algebra.Word, rewrite rewriting, inner func([]algebra.Word) []V) []V {
	m := p.m
	rows := p.rows(words, rewrite)
	var needed []algebra.Word
	index := map[algebra.Word]int{}
	for _, row := range rows {
		for w := range row.Terms() {
			if _, ok := index[w]; !ok {
				index[w], needed = len(needed), append(needed, w)
			}
			if m.Stopped() {
				return nil
			}
		}
	}
	known, values := inner(needed), make([]V, len(words))
	parallel.Range(m, len(rows), 16, func(i int) {
		for w, c := range rows[i].Terms() {
			values[i] = values[i].Add(m, a.from(c).Mul(m, known[index[w]]))
		}
	})
	return values
}

func (p *problem) rows(words []algebra.Word, rewrite rewriting) []poly {
	rows := make([]poly, len(words))
	parallel.Range(p.m, len(words), 16, func(i int) {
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

func (p *problem) monomial(c algebra.Number, w algebra.Word, symmetric bool) poly {
	if symmetric {
		return p.checked(algebra.Monomial(c, w).Class(p.m.Context(), p.Split))
	}
	return algebra.Monomial(c, w)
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

// collapseBrownian writes a Ψ-coordinate for an independent Brownian augmentation in those for time.
// Given X, a letter i integrates against drift[i] dt; or it pairs off with the next letter j into one
// time point of weight ½ cov[i][j] dt, where the blocks before both letters are evaluated.
func (p *problem) collapseBrownian(symmetric bool) rewriting {
	m, ctx, one := p.m, p.m.Context(), algebra.Int(1)
	time := algebra.NewWord(p.alphabet.Regular[0])
	return func(w algebra.Word) poly {
		if p.alphabet.Unused(w) != 0 {
			return poly{}
		}
		blocks, regular := p.Split.Decompose(w)
		channel := func(j int) int { return p.alphabet.Channel(regular.At(j)) }
		// from[j] is the result for the part of w that starts with block j.
		from := make([]poly, len(blocks))
		from[regular.Len()] = p.monomial(one, blocks[regular.Len()], symmetric)
		point := func(weight algebra.Number, first, second algebra.Word, rest poly) poly {
			if weight.IsZero() || rest.IsZero() {
				return poly{}
			}
			block := p.checked(p.monomial(one, first, symmetric).Shuffle(ctx, p.monomial(one, second, symmetric)))
			return p.checked(p.checked(block.Concat(ctx, p.monomial(weight, time, symmetric))).Concat(ctx, rest))
		}
		for j := regular.Len() - 1; j >= 0 && !m.Stopped(); j-- {
			from[j] = point(p.driver.Drift[channel(j)].At(m, p.driver.Start), blocks[j], algebra.Word{}, from[j+1])
			if j+1 < regular.Len() {
				weight := p.driver.Cov[channel(j)][channel(j+1)].At(m, p.driver.Start).Quo(m, algebra.Int(2))
				from[j] = p.checked(algebra.Sum(ctx, from[j], point(weight, blocks[j], blocks[j+1], from[j+2])))
			}
		}
		return from[0]
	}
}
