package model

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/panels"
)

// Image is a matrix times a process that is not itself an image.
type Image struct {
	Matrix [][]algebra.Number
	Of     Model
}

const theImage = "this linear image"

// numberBytes is the memory of a small number in a matrix.
const numberBytes = 24

// wordBytes is the size of a float or an int, and monomialBytes that of a monomial without its powers.
const wordBytes, monomialBytes = 8, 8 * numberBytes

// NewImage returns matrix·x. The matrix has a column for each component of x.
func NewImage(m *budget.Meter, matrix [][]algebra.Number, x Model) Image {
	inner, ok := AsImage(x)
	if !ok {
		return Image{matrix, x}
	}
	product := zeroMatrix(m, len(matrix), inner.Of.Dim())
	for i := 0; i < len(product) && !m.Stopped(); i++ {
		for k, entry := range matrix[i] {
			algebra.AddScaled(m, product[i], entry, inner.Matrix[k])
		}
	}
	return Image{product, inner.Of}
}

// zeroMatrix returns nil if the meter stops.
func zeroMatrix(m *budget.Meter, rows, columns int) [][]algebra.Number {
	if !m.Reserve(theImage, numberBytes*float64(rows)*float64(columns)) {
		return nil
	}
	return slices.Collect(slices.Chunk(make([]algebra.Number, rows*columns), columns))
}

// imageOfProduct writes independent images as one block-diagonal matrix times independent processes.
func imageOfProduct(m *budget.Meter, parts Product) Model {
	sources := make(Product, len(parts))
	for k, part := range parts {
		sources[k] = Source(part)
	}
	matrix := zeroMatrix(m, parts.Dim(), sources.Dim())
	row, column := 0, 0
	for k := 0; k < len(parts) && !m.Stopped(); k++ {
		image, isImage := AsImage(parts[k])
		for i := range parts[k].Dim() {
			if isImage {
				copy(matrix[row+i][column:], image.Matrix[i])
			} else {
				matrix[row+i][column+i] = algebra.Int(1)
			}
		}
		row += parts[k].Dim()
		column += sources[k].Dim()
	}
	return Image{matrix, Independent(m, sources)}
}

// Dim returns the number of rows.
func (x Image) Dim() int { return len(x.Matrix) }

// Parameters returns the entries, and the parameters of the process.
func (x Image) Parameters() []algebra.Number {
	return append(slices.Concat(x.Matrix...), x.Of.Parameters()...)
}

// Check tests the process.
func (x Image) Check(m *budget.Meter, start, end float64) { x.Of.Check(m, start, end) }

// Resolve cuts for all components of the process.
func (x Image) Resolve(m *budget.Meter, plan *panels.Plan, _ []bool) {
	x.Of.Resolve(m, plan, slices.Repeat([]bool{true}, x.Of.Dim()))
}

func (x Image) image() Image { return x }

// Monomial is Coefficient·∏ (Xⁱ)^p/p!, where p is Powers[i].
type Monomial struct {
	Coefficient algebra.Number
	Powers      []int
}

// Expand writes ∏ (Yⁱ)^p/p!, for the image Y and p = powers[i], in the components of the process.
func (x Image) Expand(m *budget.Meter, powers []int) []Monomial {
	product := []Monomial{{algebra.Int(1), make([]int, x.Of.Dim())}}
	for i, power := range powers {
		for k := 1; k <= power && !m.Stopped(); k++ {
			product = multiplyByRow(m, product, x.Matrix[i], k)
		}
	}
	return product
}

// multiplyByRow multiplies by (Σ row[j] Xʲ)/divisor.
func multiplyByRow(m *budget.Meter, monomials []Monomial, row []algebra.Number, divisor int) (product []Monomial) {
	index := map[string]int{}
	for _, monomial := range monomials {
		for j, entry := range row {
			if entry.IsZero() || !m.Fits(theImage, float64(len(product))*float64(monomialBytes+wordBytes*len(row))) {
				continue
			}
			powers := slices.Clone(monomial.Powers)
			powers[j]++
			key := keyOf(powers)
			if _, ok := index[key]; !ok {
				index[key] = len(product)
				product = append(product, Monomial{Powers: powers})
			}
			weight := entry.Unrounded().Mul(m, algebra.Frac(int64(powers[j]), int64(divisor)))
			sum := &product[index[key]].Coefficient
			*sum = sum.Add(m, monomial.Coefficient.Mul(m, weight))
		}
	}
	return product
}

// Correlators combines those of the process.
func (x Image) Correlators(m *budget.Meter, q Query) Correlators {
	var distinct PatternSet
	sums := make([][]term, len(q.Patterns))
	for p, pattern := range q.Patterns {
		x.eachTerm(m, pattern.Powers, nil, 1, func(weight float64, powers [][]int) {
			if q.Magnitudes {
				weight = math.Abs(weight)
			}
			sums[p] = append(sums[p], term{weight, distinct.Add(Pattern{Powers: powers}), oneRow})
		})
	}
	program := newProgram(m, q)
	results := slices.Repeat([]int{zeroRow}, len(sums))
	if len(distinct.Patterns) == 0 || m.Stopped() {
		return program.correlators(results, nil)
	}
	q.Patterns = distinct.Patterns
	inner := x.Of.Correlators(m, q)
	first := program.addInner(inner)
	for p, terms := range sums {
		for k := range terms {
			terms[k].left += first
		}
		results[p] = program.addSum(terms)
	}
	return program.correlators(results, &inner)
}

// eachTerm expands the powers at each time that is left, after those that are done.
func (x Image) eachTerm(m *budget.Meter, left, done [][]int, weight float64, visit func(float64, [][]int)) {
	if len(left) == 0 {
		visit(weight, done)
		return
	}
	for _, monomial := range x.Expand(m, left[0]) {
		if m.Reserve(theImage, monomialBytes) {
			x.eachTerm(m, left[1:], append(slices.Clip(done), monomial.Powers), weight*monomial.Coefficient.Float64(m), visit)
		}
	}
}

// Samplers maps the paths of the process.
func (x Image) Samplers(m *budget.Meter, grid Grid) func() Sampler {
	return x.mapped(m, grid, x.Of.Samplers(m, grid))
}

// mapped applies the matrix to the first channels of some samplers, and passes on any further ones.
func (x Image) mapped(m *budget.Meter, grid Grid, samplers func() Sampler) func() Sampler {
	matrix := FloatMatrix(m, x.Matrix)
	m.Reserve(theImage, wordBytes*float64(grid.Steps+1)*float64(x.Of.Dim()*m.Limits().Threads))
	return func() Sampler {
		sample, source := samplers(), NewSample(x.Of.Dim(), grid.Steps)
		return func(r *rand.Rand, out [][]float64) {
			sample(r, slices.Concat(source, out[len(matrix):]))
			for i, row := range matrix {
				clear(out[i])
				for j, entry := range row {
					floats.AddScaled(out[i], entry, source[j])
				}
			}
		}
	}
}

// FloatMatrix rounds a matrix.
func FloatMatrix(m *budget.Meter, matrix [][]algebra.Number) [][]float64 {
	rounded := make([][]float64, len(matrix))
	for i, row := range matrix {
		for _, entry := range row {
			rounded[i] = append(rounded[i], entry.Float64(m))
		}
	}
	return rounded
}
