package algebra

import (
	"context"
	"errors"
	"iter"
	"slices"
	"sort"
	"strings"
	"unsafe"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Poly is an immutable linear combination of words, or of classes.
// Its zero value is the zero polynomial, which counts as either.
type Poly[T Scalar[T]] struct {
	basis
	grades []grade[T] // by increasing length; none is empty
}

// basis says whether the words of a polynomial stand for classes, and under which split.
type basis struct {
	symmetric bool
	split     Split
}

// grade holds the terms of one length, sorted, with non-zero coefficients.
type grade[T Scalar[T]] struct {
	length int
	words  Word // all words, end to end
	coefs  []T
}

func (g grade[T]) word(i int) Word { return g.words.Slice(i*g.length, (i+1)*g.length) }

func sizeOf[T Scalar[T]]() float64 {
	var x T
	return float64(unsafe.Sizeof(x))
}

// termBytes is the storage of one term, without what its coefficient holds.
func termBytes[T Scalar[T]](length int) float64 { return bytesPerLetter*float64(length) + sizeOf[T]() }

// Monomial returns c·w.
func Monomial[T Scalar[T]](c T, w Word) Poly[T] {
	if c.IsZero() {
		return Poly[T]{}
	}
	return Poly[T]{grades: []grade[T]{{w.Len(), w, []T{c}}}}
}

// unit returns the empty word, or its class, in the basis of p.
func (p Poly[T]) unit(m *budget.Meter) Poly[T] {
	return Poly[T]{p.basis, Monomial(scalarOf[T](m, 1), Word{}).grades}
}

// Len returns the number of terms.
func (p Poly[T]) Len() int {
	n := 0
	for _, g := range p.grades {
		n += len(g.coefs)
	}
	return n
}

// IsZero reports whether p has no terms.
func (p Poly[T]) IsZero() bool { return len(p.grades) == 0 }

// Degree returns the length of the longest word, or −1 for the zero polynomial.
func (p Poly[T]) Degree() int {
	if p.IsZero() {
		return -1
	}
	return p.grades[len(p.grades)-1].length
}

// Symmetric reports whether p is a combination of classes, and under which split.
func (p Poly[T]) Symmetric() (Split, bool) { return p.split, p.symmetric && !p.IsZero() }

// Terms yields the words and their coefficients in print order. A class comes as its representative.
func (p Poly[T]) Terms() iter.Seq2[Word, T] {
	return func(yield func(Word, T) bool) {
		for _, g := range p.grades {
			for i, c := range g.coefs {
				if !yield(g.word(i), c) {
					return
				}
			}
		}
	}
}

// Coefficient returns the coefficient of w, or of its class.
func (p Poly[T]) Coefficient(w Word) T {
	if p.symmetric {
		w = p.split.representative(w)
	}
	k := sort.Search(len(p.grades), func(k int) bool { return p.grades[k].length >= w.Len() })
	if k < len(p.grades) {
		g := p.grades[k]
		if i, found := sort.Find(len(g.coefs), func(i int) int { return w.Compare(g.word(i)) }); found {
			return g.coefs[i]
		}
	}
	var zero T
	return zero
}

// Bytes estimates the memory that p holds.
func (p Poly[T]) Bytes() int {
	total := 0
	for _, g := range p.grades {
		total += int(unsafe.Sizeof(g)) + len(g.coefs)*int(termBytes[T](g.length))
		for _, c := range g.coefs {
			total += c.Bytes()
		}
	}
	return total
}

// CheckSplit returns an error if p is a combination of classes under another split.
func (p Poly[T]) CheckSplit(s Split) error {
	if own, ok := p.Symmetric(); ok && own != s {
		return splitMismatch("class", own, s)
	}
	return nil
}

var errMixedBases = errors.New("classes and words do not mix: take the class of the words with [p], or expand the class with lift(c)")

// commonBasis returns the basis that all non-zero polynomials share.
func commonBasis[T Scalar[T]](m *budget.Meter, polys ...Poly[T]) basis {
	var common *basis
	for i := range polys {
		switch p := &polys[i]; {
		case p.IsZero():
		case common == nil:
			common = &p.basis
		case common.symmetric != p.symmetric:
			m.Fail(errMixedBases)
		default:
			m.Fail(p.CheckSplit(common.split))
		}
	}
	if common == nil {
		return basis{}
	}
	return *common
}

// Equal reports whether p = q.
func (p Poly[T]) Equal(ctx context.Context, q Poly[T]) (bool, error) {
	return budget.Run(ctx, func(m *budget.Meter) bool {
		commonBasis(m, p, q)
		for _, side := range [][2]Poly[T]{{p, q}, {q, p}} {
			for w, c := range side[0].Terms() {
				if m.Stopped() || !equal(m, c, side[1].Coefficient(w)) {
					return false
				}
			}
		}
		return true
	})
}

// Dot returns the pairing of p and q, in which the words, or the classes, are orthonormal.
func (p Poly[T]) Dot(ctx context.Context, q Poly[T]) (T, error) {
	return budget.Run(ctx, func(m *budget.Meter) (sum T) {
		commonBasis(m, p, q)
		if q.Len() < p.Len() {
			p, q = q, p
		}
		for w, c := range p.Terms() {
			if m.Stopped() {
				break
			}
			sum = sum.Add(m, c.Mul(m, q.Coefficient(w)))
		}
		return sum
	})
}

// WithCoefficients returns the polynomial with the words of p and these coefficients,
// of which there must be one for each term, in print order. It keeps the slice.
func (p Poly[T]) WithCoefficients(coefficients []T) Poly[T] {
	result := Poly[T]{p.basis, make([]grade[T], 0, len(p.grades))}
	for _, g := range p.grades {
		g.coefs, coefficients = coefficients[:len(g.coefs):len(g.coefs)], coefficients[len(g.coefs):]
		if slices.ContainsFunc(g.coefs, T.IsZero) {
			g = g.withoutZeros()
		}
		if len(g.coefs) > 0 {
			result.grades = append(result.grades, g)
		}
	}
	return result
}

func (g grade[T]) withoutZeros() grade[T] {
	var words strings.Builder
	var coefs []T
	for i, c := range g.coefs {
		if !c.IsZero() {
			words.WriteString(g.word(i).packed)
			coefs = append(coefs, c)
		}
	}
	return grade[T]{g.length, Word{words.String()}, coefs}
}
