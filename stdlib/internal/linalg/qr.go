package linalg

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/dense"
)

// qr is the decomposition A·P = Q·R by Householder reflections. Each step takes the column that is
// farthest from the span of those before, so that the dependent columns are left over.
// Unlike gonum's own, it can stop between any two columns.
type qr struct {
	// columns holds R down to the diagonal, and below it the vector of a reflection, without its leading 1.
	columns [][]float64
	// weights holds the τ of each reflection 1 − τ·v·vᵀ.
	weights []float64
	// order says which column of A stands in each place.
	order []int
	rank  int
}

// rankTolerance is the share of the longest column below which the rest of a column counts as rounding.
func rankTolerance(shape dense.Shape) float64 {
	const margin = 4
	return margin * epsilon * float64(max(shape.Rows, shape.Columns))
}

// newQR decomposes the matrix whose entries, of size at most about 1, at gives. Check the meter afterwards.
func newQR(m *budget.Meter, shape dense.Shape, tolerance float64, at func(row, column int) float64) qr {
	entries := dense.BuildFloats(m, dense.Matrix(shape.Columns, shape.Rows), func(column, row int) float64 { return at(row, column) })
	if m.Stopped() {
		return qr{}
	}
	f := qr{columns: slices.Collect(slices.Chunk(entries.Floats(), shape.Rows))}
	var squares []float64 // of the lengths of the columns below the finished rows
	for j, column := range f.columns {
		f.order = append(f.order, j)
		squares = append(squares, floats.Dot(column, column))
	}
	negligible := tolerance * tolerance * floats.Max(squares)
	for k := range min(shape.Rows, shape.Columns) {
		farthest := k + floats.MaxIdx(squares[k:])
		if squares[farthest] <= negligible || m.Stopped() {
			break
		}
		f.columns[k], f.columns[farthest] = f.columns[farthest], f.columns[k]
		f.order[k], f.order[farthest] = f.order[farthest], f.order[k]
		pivot := f.columns[k]
		diagonal, weight := gonum.Implementation{}.Dlarfg(shape.Rows-k, pivot[k], pivot[k+1:], 1)
		pivot[k] = diagonal
		f.weights = append(f.weights, weight)
		f.rank++
		for j := k + 1; j < shape.Columns && !m.Stopped(); j++ {
			f.reflect(k, f.columns[j])
			rest := f.columns[j][k+1:]
			squares[j] = floats.Dot(rest, rest)
		}
	}
	return f
}

// reflect applies reflection k to x.
func (f qr) reflect(k int, x []float64) {
	v := f.columns[k][k+1:]
	share := f.weights[k] * (x[k] + floats.Dot(v, x[k+1:]))
	x[k] -= share
	floats.AddScaled(x[k+1:], -share, v)
}

// backSubstitute returns R⁻¹·y, for the part of R and of y that belongs to the independent columns.
func (f qr) backSubstitute(y []float64) []float64 {
	x := slices.Clone(y[:f.rank])
	for k := f.rank - 1; k >= 0; k-- {
		x[k] /= f.columns[k][k]
		floats.AddScaled(x[:k], -x[k], f.columns[k][:k])
	}
	return x
}

// fit returns the coefficients of the independent columns that come closest to b. It overwrites b.
func (f qr) fit(b []float64) []float64 {
	for k := range f.rank {
		f.reflect(k, b)
	}
	return f.backSubstitute(b)
}

// leastNorm returns the shortest x with Aᵀ·x = y, which is Q·R⁻ᵀ·Pᵀ·y. The columns of A must be independent.
func (f qr) leastNorm(y []float64) []float64 {
	x := make([]float64, len(f.columns[0]))
	for k := range f.rank {
		x[k] = (y[f.order[k]] - floats.Dot(f.columns[k][:k], x[:k])) / f.columns[k][k]
	}
	for k := f.rank - 1; k >= 0; k-- {
		f.reflect(k, x)
	}
	return x
}

// reciprocalCondition estimates that of the independent columns from the diagonal of R.
func (f qr) reciprocalCondition() float64 {
	if f.rank == 0 {
		return 1
	}
	last := f.rank - 1
	return math.Abs(f.columns[last][last] / f.columns[0][0])
}

// dependencies returns, for each column that was left over, its coefficients in the independent ones.
// Those that are mere rounding become 0, since undoing the scaling could make them large.
func (f qr) dependencies(m *budget.Meter) [][]float64 {
	const largestNoise = 1e-11
	if m.Stopped() {
		return nil
	}
	shape := dense.Matrix(len(f.columns[0]), len(f.columns))
	noise := min(rankTolerance(shape)/f.reciprocalCondition(), largestNoise)
	var all [][]float64
	for _, column := range f.columns[f.rank:] {
		if !m.Reserve("this matrix", floatBytes*float64(f.rank)) {
			return nil
		}
		coefficients := f.backSubstitute(column)
		for k, x := range coefficients {
			if math.Abs(x) < noise {
				coefficients[k] = 0
			}
		}
		all = append(all, coefficients)
	}
	return all
}
