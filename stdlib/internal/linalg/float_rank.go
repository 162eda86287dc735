package linalg

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/dense"
)

func scaledQR(m *budget.Meter, a dense.Array, s scaling) qr {
	return newQR(m, a.Shape, rankTolerance(a.Shape), func(row, column int) float64 { return s.entry(a, row, column) })
}

// revealRank decomposes a under the scaling that shows more independent columns.
func (s Solver) revealRank(a dense.Array) (qr, scaling) {
	m := s.Meter
	units := columnsFirst(m, a)
	f := scaledQR(m, a, units)
	if f.rank < min(a.Rows, a.Columns) {
		otherUnits := rowsFirst(m, a)
		if other := scaledQR(m, a, otherUnits); other.rank > f.rank {
			f, units = other, otherUnits
		}
	}
	if hasTinyLine(m, a) {
		s.Warn("a row or column is so small beside the others that it may be a rounded 0, but it counts as it stands")
	}
	return f, units
}

// hasTinyLine reports whether a row or a column is not 0, but within the rounding of the largest entry.
func hasTinyLine(m *budget.Meter, a dense.Array) bool {
	if m.Stopped() {
		return false
	}
	largest := make([]float64, a.Rows+a.Columns)
	ofRows, ofColumns := largest[:a.Rows], largest[a.Rows:]
	for i, x := range a.Floats() {
		row, column := i/a.Columns, i%a.Columns
		ofRows[row] = max(ofRows[row], math.Abs(x))
		ofColumns[column] = max(ofColumns[column], math.Abs(x))
	}
	rounding := rankTolerance(a.Shape) * floats.Max(largest)
	return floats.Count(func(size float64) bool { return 0 < size && size < rounding }, largest) > 0
}

func (s Solver) floatNullspace(a dense.Array) []dense.Array {
	m := s.Meter
	f, units := s.revealRank(a)
	var basis []dense.Array
	for j, coefficients := range f.dependencies(m) {
		x := dense.NewFloats(m, dense.Vector(a.Columns))
		if m.Stopped() {
			return nil
		}
		dependent := f.order[f.rank+j]
		x[dependent] = 1
		for k, coefficient := range coefficients {
			independent := f.order[k]
			x[independent] = -math.Ldexp(coefficient, units.columns[dependent]-units.columns[independent])
		}
		orthonormalise(x, basis)
		basis = append(basis, dense.OfFloats(m, dense.Vector(a.Columns), x))
	}
	return basis
}

// orthonormalise makes x a unit vector that is orthogonal to an orthonormal basis. It
// repeats Gram–Schmidt for as long as cancellation takes more than half of the length.
func orthonormalise(x []float64, basis []dense.Array) {
	floats.Scale(1/floats.Norm(x, 2), x)
	for length := 0.0; length < 0.5; {
		for _, b := range basis {
			floats.AddScaled(x, -floats.Dot(x, b.Floats()), b.Floats())
		}
		length = floats.Norm(x, 2)
		floats.Scale(1/length, x)
	}
}
