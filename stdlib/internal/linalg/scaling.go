package linalg

import (
	"fmt"
	"math"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/dense"
)

// epsilon is the distance from 1 to the next float.
const epsilon = 0x1p-52

const floatBytes = 8

// scaling says by which power of 2 to divide each row and each column of a matrix. That rounds nothing.
type scaling struct {
	rows, columns []int
}

// unscaled returns the scaling that changes nothing. Check the meter afterwards.
func unscaled(m *budget.Meter, a dense.Array) scaling {
	const bytesPerLine = 64 // with the other slices that a decomposition has for it
	if !m.Reserve("this matrix", bytesPerLine*float64(a.Rows+a.Columns)) {
		return scaling{}
	}
	return scaling{make([]int, a.Rows), make([]int, a.Columns)}
}

// byColumns returns the scaling that brings the largest entry of each column to about 1.
func byColumns(m *budget.Meter, a dense.Array) scaling {
	s := unscaled(m, a)
	s.level(m, a, s.columns, func(_, column int) int { return column })
	return s
}

// columnsFirst levels the columns, and then the rows. It undoes any change of the units of the columns.
func columnsFirst(m *budget.Meter, a dense.Array) scaling {
	s := byColumns(m, a)
	s.level(m, a, s.rows, func(row, _ int) int { return row })
	return s
}

// rowsFirst levels the rows, and then the columns. It undoes any change of the units of the rows.
func rowsFirst(m *budget.Meter, a dense.Array) scaling {
	s := unscaled(m, a)
	s.level(m, a, s.rows, func(row, _ int) int { return row })
	s.level(m, a, s.columns, func(_, column int) int { return column })
	return s
}

// level sets the exponents of the rows or of the columns, which are still 0, to those of their largest scaled entries.
func (s scaling) level(m *budget.Meter, a dense.Array, exponents []int, lineOf func(row, column int) int) {
	const none = math.MinInt
	largest := make([]int, len(exponents))
	for line := range largest {
		largest[line] = none
	}
	for row := 0; row < a.Rows && !m.Stopped(); row++ {
		for column, x := range a.Floats()[row*a.Columns : (row+1)*a.Columns] {
			if x != 0 {
				_, exponent := math.Frexp(x)
				line := lineOf(row, column)
				largest[line] = max(largest[line], exponent-s.rows[row]-s.columns[column])
			}
		}
	}
	for line, exponent := range largest {
		if exponent != none {
			exponents[line] = exponent
		}
	}
}

// entry returns an entry of the scaled matrix.
func (s scaling) entry(a dense.Array, row, column int) float64 {
	return math.Ldexp(a.Floats()[row*a.Columns+column], -s.rows[row]-s.columns[column])
}

// warnOfLostDigits takes the reciprocal of a condition number.
func (s Solver) warnOfLostDigits(reciprocalCondition float64) {
	const doubtful = 1e-10
	if reciprocalCondition < doubtful && !s.Meter.Stopped() {
		digits := max(0, math.Floor(math.Log10(reciprocalCondition/epsilon)))
		s.Warn(fmt.Sprintf("the matrix is ill-conditioned, so the result may have as few as %.0f correct digits", digits))
	}
}
