package generator

import (
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

const what = "the linear system of this diffusion"

// basis lists the monomials in some variables by degree, so that those up to a degree come first.
type basis struct {
	m         *budget.Meter
	monomials [][]int // sorted variables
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
	b := &basis{m: m, monomials: [][]int{nil}, index: map[algebra.Word]int{{}: 0}, upTo: []int{1}}
	size := 1.0
	for k := range variables {
		size *= float64(degree+k+1) / float64(k+1)
	}
	if !m.Reserve(what, size*float64(100+10*degree)) {
		return b
	}
	for first := 0; len(b.upTo) <= degree; b.upTo = append(b.upTo, len(b.monomials)) {
		lower := b.monomials[first:]
		first = len(b.monomials)
		for _, monomial := range lower {
			for _, i := range variables {
				if (len(monomial) == 0 || i >= monomial[len(monomial)-1]) && !m.Stopped() {
					longer := append(slices.Clip(monomial), i)
					b.index[monomialKey(longer)], b.monomials = len(b.monomials), append(b.monomials, longer)
				}
			}
		}
	}
	return b
}

type entry[T any] struct {
	row   int
	value T
}

// operator is a sparse linear map: the image of each monomial.
type operator[T any] [][]entry[T]

// summand is the map p ↦ weight·factor·∂p, with one derivative for each variable in by.
type summand struct {
	weight algebra.Number
	factor Polynomial
	by     []int
}

// operator tabulates a sum of maps, without what they send beyond the basis.
func (b *basis) operator(summands ...summand) operator[algebra.Number] {
	op := make(operator[algebra.Number], len(b.monomials))
	for _, s := range summands {
		for column := 0; column < len(op) && len(s.factor) > 0 && !b.m.Stopped(); column++ {
			rest, weight := slices.Clone(b.monomials[column]), s.weight
			for _, i := range s.by {
				at, _ := slices.BinarySearch(rest, i)
				end, _ := slices.BinarySearch(rest, i+1)
				if weight = weight.Mul(b.m, algebra.Int(int64(end-at))); end > at {
					rest = slices.Delete(rest, at, at+1)
				}
			}
			for k := 0; k < len(s.factor) && !weight.IsZero(); k++ {
				if row, ok := b.index[monomialKey(slices.Concat(rest, s.factor[k].Variables))]; ok && b.m.Reserve(what, 128) {
					op[column] = append(op[column], entry[algebra.Number]{row, weight.Mul(b.m, s.factor[k].Coefficient)})
				}
			}
		}
	}
	return op
}

// generator returns G = Σ bᵢ ∂ᵢ + ½ Σ aᵢⱼ ∂ᵢ ∂ⱼ.
func (b *basis) generator(c Coefficients, variables []int) operator[algebra.Number] {
	var summands []summand
	for _, i := range variables {
		summands = append(summands, summand{algebra.Int(1), c.Drift[i], []int{i}})
		for _, j := range variables {
			summands = append(summands, summand{algebra.Frac(1, 2), c.Cov[i][j], []int{i, j}})
		}
	}
	return b.operator(summands...)
}

// halvings returns how often to halve a time until G, over that time, has norm
// at most ½. Only the part of G that keeps the degree counts: the rest is
// nilpotent, and costs a Taylor series one more term for each degree.
func (b *basis) halvings(g operator[algebra.Number], time float64) int {
	norm := 0.0
	for column, image := range g {
		sum := 0.0
		for _, e := range image {
			if len(b.monomials[e.row]) == len(b.monomials[column]) {
				sum += math.Abs(e.value.Float64(b.m))
			}
		}
		norm = max(norm, sum)
	}
	return int(math.Ceil(min(2048, math.Log2(max(1, 2*norm*time)))))
}

// taylorTerms returns the number of terms that exp(x) needs for |x| ≤ ½, to that many bits.
func taylorTerms(bits uint) int {
	terms := 1
	for gained := 0.0; gained < float64(bits); terms++ {
		gained += math.Log2(float64(2 * terms))
	}
	return terms
}

func convert[T any](op operator[algebra.Number], from func(algebra.Number) T) operator[T] {
	converted := make(operator[T], len(op))
	for column, image := range op {
		for _, e := range image {
			converted[column] = append(converted[column], entry[T]{e.row, from(e.value)})
		}
	}
	return converted
}

// isNilpotent reports whether some power of g is exactly 0.
func (b *basis) isNilpotent(g operator[algebra.Number]) bool {
	for column := range g {
		image := map[int]algebra.Number{column: algebra.Int(1)}
		for power := 0; len(image) > 0; power++ {
			if power > b.upTo[len(b.monomials[column])] || b.m.Stopped() {
				return false
			}
			next := map[int]algebra.Number{}
			for from, x := range image {
				for _, e := range g[from] {
					if next[e.row] = next[e.row].Add(b.m, x.Mul(b.m, e.value)); next[e.row].IsZero() {
						delete(next, e.row)
					}
				}
			}
			image = next
		}
	}
	return true
}
