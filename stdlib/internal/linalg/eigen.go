package linalg

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/dense"
)

// maxEigenOrder bounds the work that goes on after a cancellation, since gonum cannot be interrupted.
const maxEigenOrder = 1024

// maxJacobiOrder bounds the matrices that are worth some seconds, to keep the digits of their small eigenvalues.
const maxJacobiOrder = 512

// Eigen returns the eigenvalues of a symmetric matrix in increasing order, and the matrix
// whose columns are orthonormal eigenvectors. The largest entry of each is positive.
func (s Solver) Eigen(a dense.Array) (values, vectors dense.Array) {
	const copies = 3
	m, n := s.Meter, a.Rows
	if s.isSquare(a) && n > maxEigenOrder {
		m.Fail(fmt.Errorf("the matrix has %d rows, and eigenvalues are computed for at most %d", n, maxEigenOrder))
	}
	symmetric := s.symmetrised(a.Rounded(m))
	if !m.Reserve("this matrix", copies*floatBytes*float64(a.Size())) {
		return values, vectors
	}
	var decomposition mat.EigenSym
	inBackground(m, func() {
		if !decomposition.Factorize(mat.NewSymDense(n, symmetric.Floats()), true) {
			m.Fail(errNoEigenvalues)
		}
	})
	if m.Stopped() {
		return values, vectors
	}
	eigenvalues, basis := decomposition.Values(nil), new(mat.Dense)
	decomposition.VectorsTo(basis)
	if unitsHideSome(symmetric, eigenvalues) {
		if n <= maxJacobiOrder {
			eigenvalues, basis = jacobi(m, mat.NewDense(n, n, symmetric.Floats()))
		} else {
			s.Warn("the rows differ so much in size that the small eigenvalues may be mere rounding of the largest")
		}
	}
	signs := make([]float64, n)
	for j := range signs {
		column := mat.Col(nil, j, basis)
		signs[j] = math.Copysign(1, floats.Max(column)+floats.Min(column))
	}
	values = dense.OfFloats(m, dense.Vector(n), eigenvalues)
	vectors = dense.BuildFloats(m, a.Shape, func(row, column int) float64 { return signs[column] * basis.At(row, column) })
	return values, vectors
}

// unitsHideSome reports whether the rounding of the largest eigenvalue costs others digits that the entries determine.
func unitsHideSome(a dense.Array, eigenvalues []float64) bool {
	const small = 1e-6
	largest := floats.Norm(eigenvalues, math.Inf(1))
	isSmall := func(x float64) bool { return math.Abs(x) < small*largest }
	for i := range a.Rows {
		if diagonal := a.Floats()[i*a.Columns+i]; diagonal != 0 && isSmall(diagonal) {
			return slices.ContainsFunc(eigenvalues, isSmall)
		}
	}
	return false
}

// symmetrised returns (a + aᵀ)/2, and fails if that differs from a by more than rounding.
func (s Solver) symmetrised(a dense.Array) dense.Array {
	const tolerance = 1e-12
	m, entries := s.Meter, a.Floats()
	if m.Stopped() {
		return dense.Array{}
	}
	largest := floats.Norm(entries, math.Inf(1))
	var rowSizes []float64
	for row := range slices.Chunk(entries, a.Columns) {
		rowSizes = append(rowSizes, floats.Norm(row, math.Inf(1)))
	}
	hasWarned := false
	return dense.BuildFloats(m, a.Shape, func(row, column int) float64 {
		x, mirrored := entries[row*a.Columns+column], entries[column*a.Columns+row]
		if math.Abs(x-mirrored) > tolerance*largest {
			m.Fail(fmt.Errorf("the matrix must be symmetric, but the entries [%d, %d] and [%[2]d, %[1]d] differ", row+1, column+1))
		}
		if !hasWarned && !m.Stopped() && math.Abs(x-mirrored) > tolerance*max(rowSizes[row], rowSizes[column]) {
			s.Warn(fmt.Sprintf("the entries [%d, %d] and [%[2]d, %[1]d] differ, by little beside the largest one; their mean is taken", row+1, column+1))
			hasWarned = true
		}
		return x + (mirrored-x)/2
	})
}

// inBackground waits for work, or for a cancellation. After that, the work runs to its end unseen.
func inBackground(m *budget.Meter, work func()) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer func() {
			if problem := recover(); problem != nil {
				m.Fail(budget.Recovered(problem))
			}
		}()
		work()
	}()
	select {
	case <-done:
	case <-m.Context().Done():
	}
}
