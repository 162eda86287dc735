package algebra

import (
	"context"
	"errors"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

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
	later []bracketTerm
}

// bracketTerm is a multiple of a word, which a number stands for.
type bracketTerm struct {
	number int
	weight Number
}

// NewLyndonBasis expands the brackets of a layout, which must not be symmetric.
func NewLyndonBasis(ctx context.Context, layout *Layout) (*LyndonBasis, error) {
	return budget.Run(ctx, func(m *budget.Meter) *LyndonBasis {
		if layout.shape.Symmetric {
			m.Fail(errors.New("a symmetrised tensor has no Lyndon basis"))
		}
		e := newBracketExpander(m, layout)
		for k := 0; k < len(e.brackets) && !m.Stopped(); k++ {
			e.expand(k)
		}
		return &LyndonBasis{layout.shape, e.brackets}
	})
}

// expansion is a bracket in words, all of one section.
type expansion struct {
	section *section
	terms   []bracketTerm // numbered by their indices
	letters []Letter      // of the terms, end to end
}

// bracketExpander expands brackets, the shorter first.
type bracketExpander struct {
	m          *budget.Meter
	layout     *Layout
	brackets   []lyndonBracket
	expansions []expansion // of the brackets that longer ones are made of
	// By index, bracketAt is 1 more than the number of a Lyndon word, and termAt than that of a term of the product. Otherwise they are 0.
	bracketAt, termAt []int32
	product           expansion
}

func newBracketExpander(m *budget.Meter, l *Layout) *bracketExpander {
	const bytesPerCoordinate = 8
	e := &bracketExpander{m: m, layout: l}
	if !m.Reserve("the Lyndon basis", bytesPerCoordinate*float64(l.Len())) {
		return e
	}
	e.bracketAt, e.termAt = budget.Make[int32](m, l.Len()), budget.Make[int32](m, l.Len())
	for index, letters := range l.lettersInOrder() {
		if m.Stopped() {
			break
		}
		if isLyndon(letters) && m.Reserve("the Lyndon basis", float64(bytesPerBracket+bytesPerLetter*len(letters))) {
			e.brackets = budget.Append(m, e.brackets, lyndonBracket{word: NewWord(letters...), index: index})
			e.bracketAt[index] = int32(len(e.brackets))
		}
	}
	return e
}

// expand finds the later words of bracket k, and keeps its expansion unless it has the greatest length.
func (e *bracketExpander) expand(k int) {
	const bytesPerTerm = 32
	b, p := &e.brackets[k], &e.product
	isLongest := b.word.Len() == e.layout.shape.Level.total
	if b.word.Len() == 1 {
		letters := b.word.Letters()
		e.expansions = append(e.expansions, expansion{e.sectionOf(letters[0]), []bracketTerm{{b.index, Int(1)}}, letters})
		return
	}
	u, v := b.word.standardFactors()
	left, right := e.expansionOf(u), e.expansionOf(v)
	p.section = e.layout.section(left.section.regular+right.section.regular, left.section.rough+right.section.rough)
	p.terms, p.letters = p.terms[:0], p.letters[:0]
	e.addProduct(left, right, Int(1), isLongest)
	e.addProduct(right, left, Int(-1), isLongest)

	kept := expansion{section: p.section}
	for i, t := range p.terms {
		e.termAt[t.number] = 0
		if t.weight.IsZero() {
			continue
		}
		if number := int(e.bracketAt[t.number]) - 1; number > k {
			b.later = append(b.later, bracketTerm{number, t.weight})
		}
		if !isLongest {
			kept.terms = append(kept.terms, t)
			kept.letters = append(kept.letters, p.letters[i*b.word.Len():][:b.word.Len()]...)
		}
	}
	if !isLongest {
		e.expansions = append(e.expansions, kept)
	}
	e.m.Reserve("the Lyndon basis", float64(bytesPerTerm*(cap(b.later)+cap(kept.terms))+bytesPerLetter*cap(kept.letters)))
}

func (e *bracketExpander) sectionOf(letter Letter) *section {
	if e.layout.place[letter] < 0 {
		return e.layout.section(1, 0)
	}
	return e.layout.section(0, 1)
}

func (e *bracketExpander) expansionOf(w Word) *expansion {
	var short [32]Letter
	index, _ := e.layout.find(w.appendTo(short[:0]))
	return &e.expansions[e.bracketAt[index]-1]
}

// addProduct adds sign·left·right to the product, or only its Lyndon words.
// The words that start with a given prefix form a copy of the section of right.
func (e *bracketExpander) addProduct(left, right *expansion, sign Number, onlyLyndon bool) {
	m, p := e.m, &e.product
	leftLength, rightLength := len(left.letters)/len(left.terms), len(right.letters)/len(right.terms)
	for i := 0; i < len(left.terms) && !m.Stopped(); i++ {
		prefix := left.letters[i*leftLength:][:leftLength]
		offset, factor := e.layout.indexIn(p.section, prefix)-right.section.start, sign.Mul(m, left.terms[i].weight)
		for k, t := range right.terms {
			index := offset + t.number
			if onlyLyndon && e.bracketAt[index] == 0 {
				continue
			}
			if e.termAt[index] == 0 {
				p.terms = append(p.terms, bracketTerm{number: index})
				p.letters = append(append(p.letters, prefix...), right.letters[k*rightLength:][:rightLength]...)
				e.termAt[index] = int32(len(p.terms))
			}
			sum := &p.terms[e.termAt[index]-1].weight
			*sum = sum.Add(m, factor.Mul(m, t.weight))
		}
	}
}

// BracketCoefficients writes a Lie series in the Lyndon basis: in the result,
// the coefficient of a Lyndon word is that of its standard bracket. It reads
// only the Lyndon coordinates of a, and does not check [Tensor.IsLie].
func (a Tensor[T]) BracketCoefficients(ctx context.Context, b *LyndonBasis) (Poly[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Poly[T] {
		if a.Shape() != b.shape {
			m.Fail(errors.New("the Lyndon basis is for another shape of tensor"))
		}
		if !m.Reserve("the Lyndon basis", sizeOf[T]()*float64(len(b.brackets))) {
			return Poly[T]{}
		}
		residual, out := budget.Make[T](m, len(b.brackets)), polyWriter[T]{m: m}
		for k := range residual {
			residual[k] = a.coords[b.brackets[k].index]
		}
		// The bracket of w is w plus later words, so the system is triangular in print order.
		for k := 0; k < len(residual) && out.add(b.brackets[k].word, residual[k]); k++ {
			c := residual[k]
			for _, t := range b.brackets[k].later {
				residual[t.number] = residual[t.number].Add(m, c.Mul(m, c.From(m, t.weight.Neg())))
			}
		}
		return out.poly(basis{})
	})
}
