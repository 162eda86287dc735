package linalg

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/dense"
)

// maxEigenOrder bounds the work that goes on after a cancellation, since gonum cannot be interrupted.
const maxEigenOrder = 1024

// Eigen returns the eigenvalues of a symmetric matrix in increasing order, and the matrix
// whose columns are orthonormal eigenvectors. The largest entry of each is positive.
func (s Solver) Eigen(a dense.Array) (values, vectors dense.Array) {
	const copies = 3
	m, n := s.Meter, a.Rows
	if s.isSquare(a) && n > maxEigenOrder {
		m.Fail(fmt.Errorf("the matrix has %d rows, and eigenvalues are computed for at most %d", n, maxEigenOrder))
	}
	symmetric := symmetrised(m, a.Rounded(m))
	if !m.Reserve("this matrix", copies*floatBytes*float64(a.Size())) {
		return values, vectors
	}
	var decomposition mat.EigenSym
	inBackground(m, func() {
		if !decomposition.Factorize(mat.NewSymDense(n, symmetric.Floats()), true) {
			m.Fail(errors.New("the eigenvalues did not converge"))
		}
	})
	if m.Stopped() {
		return values, vectors
	}
	var basis mat.Dense
	decomposition.VectorsTo(&basis)
	signs := make([]float64, n)
	for j := range signs {
		column := mat.Col(nil, j, &basis)
		signs[j] = math.Copysign(1, floats.Max(column)+floats.Min(column))
	}
	values = dense.OfFloats(m, dense.Vector(n), decomposition.Values(nil))
	vectors = dense.BuildFloats(m, a.Shape, func(row, column int) float64 { return signs[column] * basis.At(row, column) })
	return values, vectors
}

// symmetrised returns (a + aᵀ)/2, and fails if that differs from a by more than rounding.
func symmetrised(m *budget.Meter, a dense.Array) dense.Array {
	const tolerance = 1e-12
	entries := a.Floats()
	largest := floats.Norm(entries, math.Inf(1))
	return dense.BuildFloats(m, a.Shape, func(row, column int) float64 {
		x, mirrored := entries[row*a.Columns+column], entries[column*a.Columns+row]
		if math.Abs(x-mirrored) > tolerance*largest {
			m.Fail(fmt.Errorf("the matrix must be symmetric, but the entries [%d, %d] and [%[2]d, %[1]d] differ", row+1, column+1))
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
