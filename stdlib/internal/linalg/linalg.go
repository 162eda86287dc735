package linalg

import (
	"errors"
	"fmt"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/dense"
)

// ErrSingular reports a matrix without an inverse.
var ErrSingular = errors.New("the matrix is singular")

// Solver does linear algebra within the limits of a meter.
type Solver struct {
	Meter *budget.Meter
	// Warn is told when a result in floats may be inaccurate.
	Warn func(message string)
}

// isMatrix fails unless a is a matrix with entries.
func (s Solver) isMatrix(a dense.Array) bool {
	if a.IsVector || a.Size() == 0 {
		s.Meter.Fail(fmt.Errorf("expected a matrix with at least one entry, not the shape %v", a.Shape))
	}
	return !s.Meter.Stopped()
}

// isSquare fails unless a is a square matrix with entries.
func (s Solver) isSquare(a dense.Array) bool {
	if s.isMatrix(a) && a.Rows != a.Columns {
		s.Meter.Fail(fmt.Errorf("expected a square matrix, not the shape %v", a.Shape))
	}
	return !s.Meter.Stopped()
}

// isRightSide fails unless b has a row for each row of a.
func (s Solver) isRightSide(a, b dense.Array) bool {
	if a.Rows != b.Rows || b.Columns == 0 {
		s.Meter.Fail(fmt.Errorf("the shapes %v and %v do not match: b needs a row for each row of A", a.Shape, b.Shape))
	}
	return !s.Meter.Stopped()
}

// solutionShape returns that of x in a·x = b.
func solutionShape(a, b dense.Array) dense.Shape {
	shape := b.Shape
	shape.Rows = a.Columns
	return shape
}

// Solve returns the x with a·x = b, for a vector or a matrix b.
func (s Solver) Solve(a, b dense.Array) dense.Array {
	if !s.isSquare(a) || !s.isRightSide(a, b) {
		return dense.Array{}
	}
	if a.IsFloat() || b.IsFloat() {
		return s.solveFloats(a.Rounded(s.Meter), b.Rounded(s.Meter))
	}
	if hasFormulas(a) || hasFormulas(b) {
		return solveExactly(s.Meter, formulas{s.Meter}, a, b)
	}
	return solveExactly(s.Meter, newIntegers(s.Meter), a, b)
}

// Inverse returns the inverse of a square matrix.
func (s Solver) Inverse(a dense.Array) dense.Array {
	if !s.isSquare(a) {
		return dense.Array{}
	}
	one := algebra.Int(1)
	if a.IsFloat() {
		one = algebra.FromFloat(1)
	}
	return s.Solve(a, dense.Diagonal(s.Meter, a.Rows, one))
}

// Determinant returns that of a square matrix.
func (s Solver) Determinant(a dense.Array) algebra.Number {
	switch {
	case !s.isSquare(a):
		return algebra.Number{}
	case a.IsFloat():
		return algebra.FromFloat(s.floatDeterminant(a))
	case hasFormulas(a):
		return exactDeterminant(s.Meter, formulas{s.Meter}, a)
	}
	return exactDeterminant(s.Meter, newIntegers(s.Meter), a)
}

// Rank returns the number of independent columns of a matrix.
func (s Solver) Rank(a dense.Array) int {
	switch {
	case !s.isMatrix(a):
		return 0
	case a.IsFloat():
		factors, _ := s.revealRank(a)
		return factors.rank
	}
	return s.RankOf(sparseColumns(s.Meter, a))
}

// Nullspace returns a basis of the vectors x with a·x = 0. In floats it is orthonormal.
func (s Solver) Nullspace(a dense.Array) []dense.Array {
	switch {
	case !s.isMatrix(a):
		return nil
	case a.IsFloat():
		return s.floatNullspace(a)
	}
	return s.Relations(sparseColumns(s.Meter, a))
}

// LeastSquares returns the x of least norm among those that minimise ‖a·x − b‖² + ridge·‖x‖².
func (s Solver) LeastSquares(a, b dense.Array, ridge algebra.Number) dense.Array {
	m := s.Meter
	if len(ridge.Symbols()) == 0 && ridge.Cmp(m, algebra.Number{}) < 0 {
		m.Fail(errors.New("ridge must not be negative"))
	}
	if !s.isMatrix(a) || !s.isRightSide(a, b) {
		return dense.Array{}
	}
	if a.IsFloat() || b.IsFloat() || ridge.IsFloat() {
		return s.floatLeastSquares(a.Rounded(m), b.Rounded(m), ridge.Float64(m))
	}
	return s.exactLeastSquares(a, b, ridge)
}

// exactLeastSquares solves the normal equations (aᵀa + ridge + NᵀN)·x = aᵀb. The rows of N span
// the null space of the rest, so that the term NᵀN picks the solution that is orthogonal to it.
func (s Solver) exactLeastSquares(a, b dense.Array, ridge algebra.Number) dense.Array {
	m := s.Meter
	transposed := a.Transposed(m)
	normal := dense.Combine(m, dense.Add, dense.Product(m, transposed, a), dense.Diagonal(m, a.Columns, ridge))
	basis := s.Nullspace(normal)
	null := dense.Build(m, dense.Matrix(len(basis), a.Columns), func(row, column int) algebra.Number {
		return basis[row].Flat(column)
	})
	normal = dense.Combine(m, dense.Add, normal, dense.Product(m, null.Transposed(m), null))
	return s.Solve(normal, dense.Product(m, transposed, b))
}
