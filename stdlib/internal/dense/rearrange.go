package dense

import (
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Reshaped returns the same entries in another shape of the same size.
func (a Array) Reshaped(shape Shape) Array {
	a.Shape = shape
	return a
}

// Row returns a row as a vector. It is a copy, so that it does not keep the whole matrix alive.
func (a Array) Row(i int) Array {
	from, to := i*a.Columns, (i+1)*a.Columns
	row := Array{Shape: Vector(a.Columns)}
	if a.IsFloat() {
		row.floats = slices.Clone(a.floats[from:to])
		return row
	}
	row.exact = slices.Clone(a.exact[from:to])
	for _, x := range row.exact {
		row.largeBytes += x.Bytes()
	}
	return row
}

// Transposed exchanges the rows and the columns of a matrix. A vector stays as it is.
func (a Array) Transposed(m *budget.Meter) Array {
	if a.IsVector {
		return a
	}
	shape := Matrix(a.Columns, a.Rows)
	if a.IsFloat() {
		return BuildFloats(m, shape, func(row, column int) float64 { return a.floats[column*a.Columns+row] })
	}
	return Build(m, shape, func(row, column int) algebra.Number { return a.Entry(column, row) })
}

// Diagonal returns x times the identity matrix of an order.
func Diagonal(m *budget.Meter, order int, x algebra.Number) Array {
	return Build(m, Matrix(order, order), func(row, column int) algebra.Number {
		if row == column {
			return x
		}
		return algebra.Number{}
	})
}
