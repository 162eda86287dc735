package expected

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/numeric/internal/model"
)

// offerImage serves every word of a linear image, as far as the process that it maps is served.
func offerImage(p *problem, _ algebra.Word, q question) offer {
	_, isImage := model.AsImage(p.model)
	return offer{standard: isImage, psi: isImage, asClass: q.isClass}
}

// byImage puts a row of the matrix in the place of each rough letter.
func byImage[V algebra.Scalar[V]](p *problem, a arithmetic[V], words []algebra.Word, in coordinates) []V {
	image, _ := model.AsImage(p.model)
	if p.inner == nil {
		p.inner = p.newInner(image.Of, p.channels, p.noise)
	}
	if p.m.Stopped() {
		return nil
	}
	rewrite := func(w algebra.Word) poly {
		blocks, regular := p.Split.Decompose(w)
		var factors []poly
		for j, block := range blocks {
			if in.symmetric {
				factors = append(factors, p.classImage(image, block))
			} else {
				factors = append(factors, p.wordImage(image, block))
			}
			if j < regular.Len() {
				letter := p.inner.alphabet.Regular[p.alphabet.Channel(regular.At(j))]
				factors = append(factors, algebra.Monomial(algebra.Int(1), algebra.NewWord(letter)))
			}
		}
		return p.concat(factors...)
	}
	return throughRows(p, a, words, rewrite, func(words []algebra.Word) []V { return evaluate(p.inner, a, words, in) })
}

// classImage returns the sorted blocks that stand for the classes in the image of a block's class.
func (p *problem) classImage(image model.Image, block algebra.Word) poly {
	return p.checked(algebra.Collect(p.m.Context(), func(yield func(algebra.Word, algebra.Number) bool) {
		for _, monomial := range image.Expand(p.m, p.alphabet.Powers(block)) {
			if !yield(p.inner.alphabet.Block(monomial.Powers), monomial.Coefficient) {
				return
			}
		}
	}))
}

func (p *problem) wordImage(image model.Image, block algebra.Word) poly {
	product := algebra.Monomial(algebra.Int(1), algebra.Word{})
	for i := range block.Len() {
		row := image.Matrix[p.alphabet.Channel(block.At(i))]
		letters := p.checked(algebra.Collect(p.m.Context(), func(yield func(algebra.Word, algebra.Number) bool) {
			for j, entry := range row {
				if !yield(algebra.NewWord(p.inner.alphabet.Rough[j]), entry.Unrounded()) {
					return
				}
			}
		}))
		product = p.concat(product, letters)
	}
	return product
}
