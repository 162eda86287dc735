package dense

import (
	"fmt"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Product returns the matrix product. A vector is a row on the left and a column on
// the right, and the result is then a vector. That of two vectors has one entry.
func Product(m *budget.Meter, a, b Array) Array {
	left := a
	if a.IsVector {
		left = a.Reshaped(Matrix(1, a.Rows))
	}
	if left.Columns != b.Rows {
		m.Fail(fmt.Errorf("the shapes %v and %v do not match for @", a.Shape, b.Shape))
		return Array{}
	}
	var product Array
	if a.IsFloat() || b.IsFloat() {
		product = floatProduct(m, left.Rounded(m), b.Rounded(m))
	} else {
		product = exactProduct(m, left, b)
	}
	if a.IsVector || b.IsVector {
		return product.Reshaped(Vector(product.Size()))
	}
	return product
}

func exactProduct(m *budget.Meter, a, b Array) Array {
	return Build(m, Matrix(a.Rows, b.Columns), func(row, column int) algebra.Number {
		var sum algebra.Number
		for k := 0; k < a.Columns && !m.Stopped(); k++ {
			sum = sum.Add(m, a.Entry(row, k).Mul(m, b.Entry(k, column)))
		}
		return sum
	})
}

func floatProduct(m *budget.Meter, a, b Array) Array {
	shape := Matrix(a.Rows, b.Columns)
	if b.Columns == 1 {
		return BuildFloats(m, shape, func(row, _ int) float64 {
			return floats.Dot(a.floats[row*a.Columns:(row+1)*a.Columns], b.floats)
		})
	}
	entries := NewFloats(m, shape)
	if m.Stopped() {
		return Array{}
	}
	AddProduct(m, General(shape, entries), 1, General(a.Shape, a.floats), General(b.Shape, b.floats))
	return OfFloats(m, shape, entries)
}

// General returns gonum's view of the entries of a matrix.
func General(shape Shape, entries []float64) blas64.General {
	return blas64.General{Rows: shape.Rows, Cols: shape.Columns, Stride: shape.Columns, Data: entries}
}

// Block returns a view of a from a row and a column on, with at most so many rows and columns.
func Block(a blas64.General, row, column, rows, columns int) blas64.General {
	return blas64.General{
		Rows:   min(rows, a.Rows-row),
		Cols:   min(columns, a.Cols-column),
		Stride: a.Stride,
		Data:   a.Data[row*a.Stride+column:],
	}
}

// AddProduct adds factor·a·b to sum. It works in tiles, between which it can
// stop, and which are so small that gonum starts no threads for them.
func AddProduct(m *budget.Meter, sum blas64.General, factor float64, a, b blas64.General) {
	const rows, columns, depth = 64, 192, 128
	for i := 0; i < sum.Rows; i += rows {
		for j := 0; j < sum.Cols; j += columns {
			for k := 0; k < a.Cols; k += depth {
				if m.Stopped() {
					return
				}
				left, right := Block(a, i, k, rows, depth), Block(b, k, j, depth, columns)
				blas64.Gemm(blas.NoTrans, blas.NoTrans, factor, left, right, 1, Block(sum, i, j, rows, columns))
			}
		}
	}
}
