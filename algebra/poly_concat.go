package algebra

import (
	"context"
	"errors"
	"math"
	"strings"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Concat returns the concatenation product; on classes, [u][v] = [uv].
func (p Poly[T]) Concat(ctx context.Context, q Poly[T]) (Poly[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Poly[T] { return p.concat(m, q) })
}

func (p Poly[T]) concat(m *budget.Meter, q Poly[T]) Poly[T] {
	in := commonBasis(m, p, q)
	if !m.Fits(aPolynomial, float64(p.Len())*float64(q.Len())*sizeOf[T]()) {
		return Poly[T]{}
	}
	if len(p.grades) == 1 && len(q.grades) == 1 && !in.symmetric {
		return concatGrades(m, p.grades[0], q.grades[0])
	}
	const bytesPerProduct = 256
	var parts []Poly[T]
	for _, g := range p.grades {
		for _, h := range q.grades {
			if !m.Reserve(aPolynomial, bytesPerProduct) {
				return Poly[T]{}
			}
			parts = append(parts, concatGrades(m, g, h))
		}
	}
	product := sum(m, parts...)
	if in.symmetric {
		return collect(m, in, product.Terms())
	}
	return product
}

// concatGrades needs no sorting: the products of two sorted grades come in order.
func concatGrades[T Scalar[T]](m *budget.Meter, g, h grade[T]) Poly[T] {
	terms, length := len(g.coefs)*len(h.coefs), g.length+h.length
	if !checkWordLength(m, float64(length)) || !m.Reserve(aPolynomial, float64(terms)*termBytes[T](length)) {
		return Poly[T]{}
	}
	var words strings.Builder
	words.Grow(bytesPerLetter * length * terms)
	coefs := budget.Make[T](m, terms)[:0]
	for i, a := range g.coefs {
		for j, b := range h.coefs {
			c := a.Mul(m, b)
			if !m.Reserve(aPolynomial, float64(c.Bytes())) {
				return Poly[T]{}
			}
			if !c.IsZero() { // floats can underflow
				words.WriteString(g.word(i).packed)
				words.WriteString(h.word(j).packed)
				coefs = append(coefs, c)
			}
		}
	}
	if len(coefs) == 0 {
		return Poly[T]{}
	}
	return Poly[T]{grades: []grade[T]{{length, Word{words.String()}, coefs}}}
}

// Pow returns the n-th power under concatenation.
func (p Poly[T]) Pow(ctx context.Context, n int) (Poly[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Poly[T] {
		if n < 0 {
			m.Fail(errors.New("a polynomial has no negative powers: use inverse(p, level=…)"))
		}
		if n > 0 && !p.IsZero() {
			// The longest words of the power alone need this much; classes may merge.
			terms := 1.0
			if !p.symmetric {
				terms = math.Pow(float64(len(p.grades[len(p.grades)-1].coefs)), float64(n))
			}
			m.Fits(aPolynomial, terms*(bytesPerLetter*float64(n)*float64(p.Degree())+sizeOf[T]()))
			checkWordLength(m, float64(n)*float64(p.Degree()))
		}
		return power(m, p.unit(m), p, n, Poly[T].concat)
	})
}

// power returns result·xⁿ. It squares and multiplies, from the lowest bit of n.
func power[X interface{ Bytes() int }](m *budget.Meter, result, x X, n int, mul func(X, *budget.Meter, X) X) X {
	before := m.Held()
	for ; n > 0 && !m.Stopped(); n /= 2 {
		if n%2 == 1 {
			result = mul(result, m, x)
		}
		if n > 1 {
			x = mul(x, m, x)
		}
		m.ReleaseTo(before + int64(result.Bytes()+x.Bytes()))
	}
	return result
}

// Lie returns the commutator pq − qp.
func (p Poly[T]) Lie(ctx context.Context, q Poly[T]) (Poly[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Poly[T] { return p.lie(m, q) })
}

func (p Poly[T]) lie(m *budget.Meter, q Poly[T]) Poly[T] {
	return sum(m, p.concat(m, q), q.scale(m, scalarOf[T](m, -1)).concat(m, p))
}

// Reverse reverses each word.
func (p Poly[T]) Reverse(ctx context.Context) (Poly[T], error) {
	return p.mapTerms(ctx, func(w Word, c T) (Word, T) { return w.reversed(), c })
}

// Antipode maps each word w to (−1)^|w| times its reverse.
func (p Poly[T]) Antipode(ctx context.Context) (Poly[T], error) {
	return p.mapTerms(ctx, func(w Word, c T) (Word, T) {
		if w.Len()%2 == 1 {
			c = c.Neg()
		}
		return w.reversed(), c
	})
}

func (p Poly[T]) mapTerms(ctx context.Context, f func(Word, T) (Word, T)) (Poly[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Poly[T] {
		return collect(m, p.basis, func(yield func(Word, T) bool) {
			for w, c := range p.Terms() {
				if !yield(f(w, c)) {
					return
				}
			}
		})
	})
}

// LeftQuotient strips the prefix u from each word, and drops the words without it. It is linear in u.
func (p Poly[T]) LeftQuotient(ctx context.Context, u Poly[T]) (Poly[T], error) {
	return p.quotient(ctx, u, func(left, right Word) (Word, Word) { return left, right })
}

// RightQuotient strips the suffix u from each word, and drops the words without it. It is linear in u.
func (p Poly[T]) RightQuotient(ctx context.Context, u Poly[T]) (Poly[T], error) {
	return p.quotient(ctx, u, func(left, right Word) (Word, Word) { return right, left })
}

func (p Poly[T]) quotient(ctx context.Context, u Poly[T], pick func(left, right Word) (stripped, kept Word)) (Poly[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Poly[T] {
		in := commonBasis(m, p, u)
		return collect(m, in, func(yield func(Word, T) bool) {
			for w, c := range p.Terms() {
				for left, right := range in.split.Cuts(w, in.symmetric) {
					stripped, kept := pick(left, right)
					factor := u.Coefficient(stripped)
					if m.Stopped() {
						return
					}
					if !factor.IsZero() && !yield(kept, c.Mul(m, factor)) {
						return
					}
				}
			}
		})
	})
}
