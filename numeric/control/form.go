package control

import (
	"context"
	"slices"
	"unsafe"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Form is a sum of terms in a compact shape that knows nothing of a process, so that one
// form serves many problems. It is immutable, and its zero value is 0.
type Form struct {
	parts []weightedPart
}

type weightedPart struct {
	*part
	weight algebra.Number
}

// part is a list of terms with their words numbered.
type part struct {
	terms []term
	words []algebra.Word
	split algebra.Split
	// hasClasses and hasWords say what the words stand for.
	hasClasses, hasWords bool
	// inexact is set if a coefficient has been rounded to a float.
	inexact bool
	bytes   int
}

// term is a [Term]. Its machine integers, which are the usual coefficients, lie apart from the others.
type term struct {
	i, j     int
	weight   algebra.Number
	integers []summand[int64]
	others   []summand[algebra.Number]
}

// summand is a coefficient times the word of that number.
type summand[C int64 | algebra.Number] struct {
	word        int32
	coefficient C
}

const (
	theForm = "the terms of this cost"
	// bytesPerWord is the memory of a word in a list and an index, without its letters.
	bytesPerWord, bytesPerLetter = 64, 2
)

// NewForm returns the sum of terms, whose classes must be those of the split.
func NewForm(ctx context.Context, terms []Term, split algebra.Split) (Form, error) {
	return budget.Run(ctx, func(m *budget.Meter) Form { return newForm(m, terms, split) })
}

func newForm(m *budget.Meter, terms []Term, split algebra.Split) Form {
	p := &part{split: split}
	if !p.reserve(m, len(terms)*int(unsafe.Sizeof(term{}))) {
		return Form{}
	}
	p.terms = make([]term, len(terms))
	index := map[algebra.Word]int32{}
	for k := 0; k < len(terms) && !m.Stopped(); k++ {
		m.Fail(terms[k].Poly.CheckSplit(split))
		p.terms[k] = p.number(m, terms[k], index)
	}
	return Form{[]weightedPart{{p, algebra.Int(1)}}}
}

func (p *part) reserve(m *budget.Meter, bytes int) bool {
	p.bytes += bytes
	return m.Reserve(theForm, float64(bytes))
}

// number returns a term with its words numbered, and adds those that are new to the part and its index.
func (p *part) number(m *budget.Meter, t Term, index map[algebra.Word]int32) term {
	if !p.reserve(m, t.Weight.Bytes()+t.Poly.Len()*int(unsafe.Sizeof(summand[int64]{}))) {
		return term{}
	}
	_, isClass := t.Poly.Symmetric()
	p.hasClasses = p.hasClasses || isClass
	p.hasWords = p.hasWords || !isClass && !t.Poly.IsZero()
	result := term{i: t.I, j: t.J, weight: t.Weight, integers: make([]summand[int64], 0, t.Poly.Len())}
	for w, c := range t.Poly.Terms() {
		word, isKnown := index[w]
		if !isKnown {
			word = int32(len(p.words))
			own := algebra.NewWord(w.Letters()...) // w would keep its whole polynomial alive
			index[own] = word
			p.words = append(p.words, own)
			p.reserve(m, bytesPerWord+bytesPerLetter*w.Len())
		}
		p.inexact = p.inexact || c.IsFloat()
		if n, isInteger := c.Int64(); isInteger {
			result.integers = append(result.integers, summand[int64]{word, n})
		} else {
			result.others = append(result.others, summand[algebra.Number]{word, c})
			p.reserve(m, c.Bytes()+int(unsafe.Sizeof(summand[algebra.Number]{})))
		}
		if m.Stopped() {
			break
		}
	}
	return result
}

// Scale returns weight·f, which shares the terms of f.
func (f Form) Scale(m *budget.Meter, weight algebra.Number) Form {
	parts := slices.Clone(f.parts)
	for k := range parts {
		parts[k].weight = parts[k].weight.Mul(m, weight)
	}
	return Form{parts}
}

// Sum returns the sum of forms, which shares their terms.
func Sum(forms ...Form) (sum Form) {
	for _, f := range forms {
		sum.parts = append(sum.parts, f.parts...)
	}
	return sum
}

// Bytes estimates the memory that f holds.
func (f Form) Bytes() (total int) {
	for _, p := range f.parts {
		total += int(unsafe.Sizeof(part{})) + p.bytes
	}
	return total
}
