package generator

import (
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

const theSystem = "the linear system of this diffusion"

// basis lists the monomials in some variables by degree, so that those up to a degree come first.
type basis struct {
	m         *budget.Meter
	variables []int
	monomials [][]int // each as its variables, sorted
	index     map[algebra.Word]int
	upTo      []int // the number of monomials up to each degree
}

func monomialKey(variables []int) algebra.Word {
	letters := make([]algebra.Letter, len(variables))
	for k, i := range variables {
		letters[k] = algebra.Letter(i)
	}
	slices.Sort(letters)
	return algebra.NewWord(letters...)
}

func newBasis(m *budget.Meter, variables []int, degree int) *basis {
	const bytesPerMonomial, bytesPerFactor = 100, 10
	b := &basis{m: m, variables: variables, monomials: [][]int{nil}, index: map[algebra.Word]int{{}: 0}, upTo: []int{1}}
	size := 1.0
	for k := range variables {
		size *= float64(degree+k+1) / float64(k+1)
	}
	if !m.Reserve(theSystem, size*float64(bytesPerMonomial+bytesPerFactor*degree)) {
		return b
	}
	highest := b.monomials
	for range degree {
		first := len(b.monomials)
		for _, monomial := range highest {
			b.addMultiples(monomial)
		}
		highest = b.monomials[first:]
		b.upTo = append(b.upTo, len(b.monomials))
	}
	return b
}

// addMultiples adds a monomial times each variable that is not below its own.
func (b *basis) addMultiples(monomial []int) {
	for _, i := range b.variables {
		if len(monomial) > 0 && i < monomial[len(monomial)-1] || b.m.Stopped() {
			continue
		}
		longer := append(slices.Clip(monomial), i)
		b.index[monomialKey(longer)] = len(b.monomials)
		b.monomials = append(b.monomials, longer)
	}
}
