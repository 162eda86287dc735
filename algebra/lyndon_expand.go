package algebra

import "github.com/sigcalc/sigcalc/algebra/budget"

const theLyndonBasis = "the Lyndon basis"

// bracketTerm is a multiple of the word at an index.
type bracketTerm struct {
	index  int
	weight Number
}

// expansion is a bracket in words, all of one section.
type expansion struct {
	section *section
	terms   []bracketTerm
	letters []Letter // of the terms, end to end
}

// bracketExpander fills a basis. It expands the brackets, the shorter first.
type bracketExpander struct {
	*LyndonBasis
	m          *budget.Meter
	layout     *Layout
	expansions []expansion // of the brackets that longer ones are made of
	// By index, bracketAt is 1 more than the number of a Lyndon word, and termAt than that of a term of the product. Otherwise they are 0.
	bracketAt, termAt []int32
	product           expansion
}

// listWords finds the Lyndon words.
func (e *bracketExpander) listWords() {
	const bytesPerCoordinate = 8
	m, size := e.m, e.layout.Len()
	if !m.Reserve(theLyndonBasis, bytesPerCoordinate*float64(size)) {
		return
	}
	e.bracketAt, e.termAt = budget.Make[int32](m, size), budget.Make[int32](m, size)
	words := polyWriter[Number]{m: m}
	for index, letters := range e.layout.lettersInOrder() {
		if m.Stopped() {
			break
		}
		if isLyndon(letters) && m.Reserve(theLyndonBasis, bytesPerBracket) {
			words.addLetters(letters, Int(1))
			e.indices = budget.Append(m, e.indices, index)
			e.bracketAt[index] = int32(len(e.indices))
		}
	}
	e.words = words.poly(basis{})
}

// expand finds the later words of bracket k, and keeps its expansion unless it has the greatest length.
func (e *bracketExpander) expand(k int, w Word) {
	p, length := &e.product, w.Len()
	if length == 1 {
		letters := w.Letters()
		e.expansions = append(e.expansions, expansion{e.layout.sectionOf(letters), []bracketTerm{{e.indices[k], Int(1)}}, letters})
		return
	}
	u, v := w.standardFactors()
	left, right := e.expansionOf(u), e.expansionOf(v)
	p.section = e.layout.section(left.section.regular+right.section.regular, left.section.rough+right.section.rough)
	p.terms, p.letters = p.terms[:0], p.letters[:0]
	if length == e.layout.shape.Level.total {
		e.addLyndonProducts(left, right, Int(1), w.At(0))
		e.addLyndonProducts(right, left, Int(-1), w.At(0))
	} else {
		e.addProducts(left, right, Int(1))
		e.addProducts(right, left, Int(-1))
		e.keepProduct()
	}
	known := len(e.steps)
	for _, t := range p.terms {
		e.termAt[t.index] = 0
		if later := e.bracketAt[t.index] - 1; int(later) > k && !t.weight.IsZero() {
			e.addStep(int32(k), later, t.weight)
		}
	}
	e.m.Reserve(theLyndonBasis, float64(bytesPerStep*(len(e.steps)-known)))
}

func (e *bracketExpander) addStep(bracket, later int32, weight Number) {
	rounded := Float(weight.Float64(e.m))
	if max(rounded, -rounded) >= largestExactWeight {
		e.large[len(e.steps)] = weight
		e.m.Reserve(theLyndonBasis, float64(bytesPerLargeWeight+weight.Bytes()))
	}
	e.steps = budget.Append(e.m, e.steps, lyndonStep{bracket, later, rounded})
}

// keepProduct adds the product, less its zero terms, to the expansions.
func (e *bracketExpander) keepProduct() {
	const bytesPerExpansion, bytesPerTerm = 100, 32
	p := &e.product
	kept := expansion{p.section, make([]bracketTerm, 0, len(p.terms)), make([]Letter, 0, len(p.letters))}
	for i, t := range p.terms {
		if !t.weight.IsZero() {
			kept.terms = append(kept.terms, t)
			kept.letters = append(kept.letters, p.lettersOf(i)...)
		}
	}
	e.expansions = append(e.expansions, kept)
	e.m.Reserve(theLyndonBasis, float64(bytesPerExpansion+bytesPerTerm*cap(kept.terms)+bytesPerLetter*cap(kept.letters)))
}

func (e *bracketExpander) expansionOf(w Word) *expansion {
	var short [32]Letter
	index, _ := e.layout.find(w.appendTo(short[:0]))
	return &e.expansions[e.bracketAt[index]-1]
}

// lettersOf returns the word of term i.
func (x *expansion) lettersOf(i int) []Letter {
	length := x.section.regular + x.section.rough
	return x.letters[i*length:][:length]
}

// offset returns what to add to the index of a word of right, to put a prefix before it.
// The words of the product that start with the prefix form a copy of the section of right.
func (e *bracketExpander) offset(prefix []Letter, right *expansion) int {
	return e.layout.indexIn(e.product.section, prefix) - right.section.start
}

// addProducts adds sign·left·right to the product.
func (e *bracketExpander) addProducts(left, right *expansion, sign Number) {
	m, p := e.m, &e.product
	for i := 0; i < len(left.terms) && !m.Stopped(); i++ {
		prefix := left.lettersOf(i)
		offset, factor := e.offset(prefix, right), sign.Mul(m, left.terms[i].weight)
		for k, t := range right.terms {
			if isNew := e.addTerm(offset+t.index, factor.Mul(m, t.weight)); isNew {
				p.letters = append(append(p.letters, prefix...), right.lettersOf(k)...)
			}
		}
	}
}

// addLyndonProducts adds only the Lyndon words of sign·left·right, which all start with its least letter, and does not spell them.
func (e *bracketExpander) addLyndonProducts(left, right *expansion, sign Number, least Letter) {
	m := e.m
	for i := 0; i < len(left.terms) && !m.Stopped(); i++ {
		prefix := left.lettersOf(i)
		if prefix[0] != least {
			continue
		}
		offset, factor := e.offset(prefix, right), sign.Mul(m, left.terms[i].weight)
		for _, t := range right.terms {
			if e.bracketAt[offset+t.index] != 0 {
				e.addTerm(offset+t.index, factor.Mul(m, t.weight))
			}
		}
	}
}

// addTerm adds a multiple of a word to the product, and reports whether it is the first.
func (e *bracketExpander) addTerm(index int, weight Number) (isNew bool) {
	p := &e.product
	if known := e.termAt[index]; known != 0 {
		sum := &p.terms[known-1].weight
		*sum = sum.Add(e.m, weight)
		return false
	}
	p.terms = append(p.terms, bracketTerm{index, weight})
	e.termAt[index] = int32(len(p.terms))
	return true
}
