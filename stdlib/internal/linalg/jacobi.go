package linalg

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// jacobi diagonalises a symmetric matrix by plane rotations, and overwrites it. It returns the eigenvalues in
// increasing order, with their vectors as columns. It is far slower than gonum's method, but the small
// eigenvalues of a definite matrix keep their digits, whatever the units of its rows and columns.
func jacobi(m *budget.Meter, a *mat.Dense) (values []float64, vectors *mat.Dense) {
	const mostSweeps = 100
	n, _ := a.Dims()
	basis := mat.NewDense(n, n, nil) // a vector in each row
	order := make([]int, n)
	for i := range n {
		basis.Set(i, i, 1)
		order[i] = i
	}
	for sweep, rotated := 0, true; rotated && !m.Stopped(); sweep++ {
		if sweep == mostSweeps {
			m.Fail(errNoEigenvalues)
		}
		rotated = false
		for p := 0; p < n && !m.Stopped(); p++ {
			for q := p + 1; q < n; q++ {
				if math.Abs(a.At(p, q)) > epsilon*math.Sqrt(math.Abs(a.At(p, p)))*math.Sqrt(math.Abs(a.At(q, q))) {
					rotate(a, basis, p, q)
					rotated = true
				}
			}
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(a.At(i, i), a.At(j, j)) })
	vectors = mat.NewDense(n, n, nil)
	for place, i := range order {
		values = append(values, a.At(i, i))
		vectors.SetCol(place, basis.RawRowView(i))
	}
	return values, vectors
}

var errNoEigenvalues = errors.New("the eigenvalues did not converge")

// rotate makes the entry [p, q] of a zero, and turns the rows p and q of the basis with it.
func rotate(a, basis *mat.Dense, p, q int) {
	first, second, across := a.At(p, p), a.At(q, q), a.At(p, q)
	halfGap := second/2 - first/2
	tangent := across / (halfGap + math.Copysign(math.Hypot(halfGap, across), halfGap))
	cosine := 1 / math.Hypot(1, tangent)
	for _, matrix := range []*mat.Dense{a, basis} {
		row := func(i int) blas64.Vector {
			return blas64.Vector{N: len(matrix.RawRowView(i)), Inc: 1, Data: matrix.RawRowView(i)}
		}
		blas64.Rot(row(p), row(q), cosine, -tangent*cosine)
	}
	a.Set(p, p, first-tangent*across)
	a.Set(q, q, second+tangent*across)
	a.Set(p, q, 0)
	a.Set(q, p, 0)
	a.SetCol(p, a.RawRowView(p))
	a.SetCol(q, a.RawRowView(q))
}
