package linalg

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/lapack/lapack64"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/dense"
)

// panelWidth is the number of columns that gonum, which cannot be interrupted, gets at a time.
const panelWidth = 32

// lu is the decomposition P·L·U of a scaled square matrix, in LAPACK's form.
type lu struct {
	scaling
	factors   blas64.General
	exchanges []int
	// isMirrored says that the columns stand in the opposite order.
	isMirrored bool
	// growth is the largest entry of the factors, and so the most by which rounding errors have grown.
	growth float64
	// reciprocalCondition is 0 if a pivot is.
	reciprocalCondition float64
}

// bestLU decomposes a under one scaling and, if that leaves it ill-conditioned, under the other too.
func bestLU(m *budget.Meter, a dense.Array) lu {
	const goodEnough = 1e-8
	first := newLU(m, a, rowsFirst(m, a))
	if first.reciprocalCondition > goodEnough {
		return first
	}
	second := newLU(m, a, columnsFirst(m, a))
	if second.reciprocalCondition > first.reciprocalCondition {
		return second
	}
	return first
}

// newLU tries the other order of the columns if the entries grow. They can double in every step, even for a
// well-conditioned matrix, as for those of boundary value problems. Growth that remains counts as ill condition.
func newLU(m *budget.Meter, a dense.Array, s scaling) lu {
	usualGrowth := 8 * float64(a.Rows)
	f := decompose(m, a, s, false)
	if f.growth > usualGrowth {
		if mirrored := decompose(m, a, s, true); mirrored.growth < f.growth {
			f = mirrored
		}
	}
	f.reciprocalCondition /= max(1, f.growth/usualGrowth)
	return f
}

// place returns where a column stands among n, and the other way round.
func (f lu) place(column, n int) int {
	if f.isMirrored {
		return n - 1 - column
	}
	return column
}

func decompose(m *budget.Meter, a dense.Array, s scaling, isMirrored bool) lu {
	n := a.Rows
	f := lu{scaling: s, isMirrored: isMirrored}
	scaled := dense.BuildFloats(m, a.Shape, func(row, column int) float64 { return s.entry(a, row, f.place(column, n)) })
	if m.Stopped() {
		return lu{}
	}
	f.factors, f.exchanges = dense.General(a.Shape, scaled.Floats()), make([]int, n)
	work := make([]float64, 4*n) // as much as Gecon asks for
	norm := lapack64.Lange(lapack.MaxColumnSum, f.factors, work)
	hasPivots := true
	for k := 0; k < n && hasPivots && !m.Stopped(); k += panelWidth {
		hasPivots = f.eliminatePanel(m, k)
	}
	f.growth = lapack64.Lange(lapack.MaxAbs, f.factors, nil)
	if math.IsNaN(f.growth) {
		f.growth = math.Inf(1)
	}
	if !hasPivots || m.Stopped() || math.IsInf(f.growth, 0) {
		return f
	}
	f.reciprocalCondition = lapack64.Gecon(lapack.MaxColumnSum, f.factors, norm, work, make([]int, n))
	return f
}

// eliminatePanel is one step of LAPACK's blocked decomposition, from column k on. It reports whether it found pivots.
func (f lu) eliminatePanel(m *budget.Meter, k int) bool {
	a, n := f.factors, f.factors.Rows
	panel := dense.Block(a, k, k, n, panelWidth)
	next := k + panel.Cols
	if !lapack64.Getrf(panel, f.exchanges[k:next]) {
		return false
	}
	for i := k; i < next; i++ {
		f.exchanges[i] += k
	}
	gonum.Implementation{}.Dlaswp(k, a.Data, a.Stride, k, next-1, f.exchanges[:next], 1)
	if next == n {
		return true
	}
	gonum.Implementation{}.Dlaswp(n-next, a.Data[next:], a.Stride, k, next-1, f.exchanges[:next], 1)
	lower := blas64.Triangular{Uplo: blas.Lower, Diag: blas.Unit, N: panel.Cols, Stride: a.Stride, Data: panel.Data}
	beside := dense.Block(a, k, next, panel.Cols, n)
	blas64.Trsm(blas.Left, blas.NoTrans, 1, lower, beside)
	dense.AddProduct(m, dense.Block(a, next, next, n, n), -1, dense.Block(a, next, k, n, panel.Cols), beside)
	return true
}

func (f lu) isSingular() bool { return f.reciprocalCondition < epsilon*float64(f.factors.Rows) }

// scalingOfSides scales the rows of b as those of the matrix. It makes each column
// as large as is safe, which leaves the most room for its small entries.
func (f lu) scalingOfSides(m *budget.Meter, b dense.Array) scaling {
	const largestExponent = 800
	sides := unscaled(m, b)
	sides.rows = f.rows
	sides.level(m, b, sides.columns, func(_, column int) int { return column })
	for j := range sides.columns {
		sides.columns[j] -= largestExponent
	}
	return sides
}

func (s Solver) solveFloats(a, b dense.Array) dense.Array {
	m := s.Meter
	f := bestLU(m, a)
	if !m.Stopped() && f.isSingular() {
		m.Fail(fmt.Errorf("%w to working precision", ErrSingular))
	}
	sides := f.scalingOfSides(m, b)
	scaled := dense.BuildFloats(m, b.Shape, func(row, column int) float64 { return sides.entry(b, row, column) }).Floats()
	for j := 0; j < b.Columns && !m.Stopped(); j += panelWidth {
		lapack64.Getrs(blas.NoTrans, f.factors, dense.Block(dense.General(b.Shape, scaled), 0, j, b.Rows, panelWidth), f.exchanges)
	}
	s.warnOfLostDigits(f.reciprocalCondition)
	return dense.BuildFloats(m, b.Shape, func(row, column int) float64 {
		return math.Ldexp(scaled[f.place(row, b.Rows)*b.Columns+column], sides.columns[column]-f.columns[row])
	})
}

func (s Solver) floatDeterminant(a dense.Array) float64 {
	f := bestLU(s.Meter, a)
	if s.Meter.Stopped() {
		return 0
	}
	if f.isSingular() {
		s.Warn("the matrix is singular to working precision, so its determinant cannot be told from 0")
	} else {
		s.warnOfLostDigits(f.reciprocalCondition)
	}
	if f.reciprocalCondition == 0 {
		return 0
	}
	// The product of the pivots is fraction·2^exponent, which cannot overflow on the way.
	fraction, exponent := 1.0, 0
	if f.isMirrored && a.Rows/2%2 == 1 { // an odd number of pairs have changed places
		fraction = -1
	}
	for i, exchanged := range f.exchanges {
		var carry int
		fraction, carry = math.Frexp(fraction * f.factors.Data[i*a.Columns+i])
		exponent += carry + f.rows[i] + f.columns[i]
		if exchanged != i {
			fraction = -fraction
		}
	}
	const smallestNormal = 0x1p-1022
	determinant := math.Ldexp(fraction, exponent)
	if math.IsInf(determinant, 0) || math.Abs(determinant) < smallestNormal {
		decade := math.Log10(math.Abs(fraction)) + float64(exponent)*math.Log10(2)
		s.Meter.Fail(fmt.Errorf("the determinant is about 10^%.0f in size, beyond the range of floats", decade))
	}
	return determinant
}
