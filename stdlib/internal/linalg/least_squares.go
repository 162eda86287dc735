package linalg

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/dense"
)

// floatLeastSquares turns a ridge λ into a plain problem, in the way that makes the smaller matrix.
func (s Solver) floatLeastSquares(a, b dense.Array, ridge float64) dense.Array {
	m := s.Meter
	if ridge == 0 {
		return s.plainLeastSquares(a, b)
	}
	diagonal := func(row, column int) float64 {
		if row == column {
			return math.Sqrt(ridge)
		}
		return 0
	}
	if a.Rows < a.Columns { // x is the start of the shortest z with [a, √λ]·z = b
		wide := dense.BuildFloats(m, dense.Matrix(a.Rows, a.Columns+a.Rows), func(row, column int) float64 {
			if column >= a.Columns {
				return diagonal(row, column-a.Columns)
			}
			return a.Floats()[row*a.Columns+column]
		})
		z := s.plainLeastSquares(wide, b).Floats()
		return dense.BuildFloats(m, solutionShape(a, b), func(row, column int) float64 { return z[row*b.Columns+column] })
	}
	// x also has to fit √λ·x = 0.
	zero := func(int, int) float64 { return 0 }
	return s.plainLeastSquares(withRowsAbove(m, a, a.Columns, diagonal), withRowsAbove(m, b, a.Columns, zero))
}

// withRowsAbove returns a below so many further rows, whose entries at gives.
func withRowsAbove(m *budget.Meter, a dense.Array, rows int, at func(row, column int) float64) dense.Array {
	shape := a.Shape
	shape.Rows += rows
	return dense.BuildFloats(m, shape, func(row, column int) float64 {
		if row < rows {
			return at(row, column)
		}
		return a.Floats()[(row-rows)*a.Columns+column]
	})
}

func (s Solver) plainLeastSquares(a, b dense.Array) dense.Array {
	m := s.Meter
	p := newFitting(m, a)
	sides := byColumns(m, b)
	shape := solutionShape(a, b)
	solution := dense.NewFloats(m, shape)
	side := dense.NewFloats(m, dense.Vector(b.Rows))
	for column := 0; column < b.Columns && !m.Stopped(); column++ {
		for row := range side {
			side[row] = sides.entry(b, row, column)
		}
		x, isShortest := p.solve(side)
		if !isShortest {
			s.Warn("the columns are dependent and differ too much in size: this is a best fit, but not that of least norm")
		}
		for place, row := range p.order {
			solution[row*b.Columns+column] = math.Ldexp(x[place], sides.columns[column]-p.exponents[place])
		}
	}
	s.warnOfLostDigits(p.reciprocalCondition())
	return dense.OfFloats(m, shape, solution)
}

// fitting is a matrix that is ready for any right-hand side. Its unknowns are those
// of the scaled columns, in the order of the decomposition.
type fitting struct {
	qr
	// exponents holds the scaling of each column.
	exponents []int
	// dependent holds the W for which the best fits are the x with [1, W]·x = y, where y uses only independent columns.
	dependent [][]float64
	// constraints decomposes the transpose of [1, W] in the caller's units, in which the norm is measured.
	constraints qr
	// bySize lists the unknowns from the largest column to the smallest. Reflections are accurate in that order.
	bySize []int
}

func newFitting(m *budget.Meter, a dense.Array) fitting {
	units := byColumns(m, a) // scaling the rows would change the problem
	p := fitting{qr: scaledQR(m, a, units)}
	for place, column := range p.order {
		p.exponents = append(p.exponents, units.columns[column])
		p.bySize = append(p.bySize, place)
	}
	if p.rank == 0 || p.rank == a.Columns {
		return p
	}
	slices.SortStableFunc(p.bySize, func(i, j int) int { return cmp.Compare(p.exponents[j], p.exponents[i]) })
	p.dependent = p.dependencies(m)
	p.constraints = newQR(m, dense.Matrix(a.Columns, p.rank), 0, func(row, constraint int) float64 {
		place := p.bySize[row]
		switch {
		case place >= p.rank:
			return p.dependent[place-p.rank][constraint] * p.relativeSize(place)
		case place == constraint:
			return p.relativeSize(place)
		}
		return 0
	})
	return p
}

// relativeSize returns the size of a column before scaling, beside that of the largest.
func (p fitting) relativeSize(place int) float64 {
	return math.Ldexp(1, p.exponents[place]-p.exponents[p.bySize[0]])
}

// solve returns a best fit to b, which it overwrites, and reports whether it is that of least norm.
func (p fitting) solve(b []float64) (x []float64, isShortest bool) {
	length := floats.Norm(b, 2)
	basic := make([]float64, len(p.order))
	copy(basic, p.fit(b))
	if p.dependent == nil {
		return basic, true
	}
	if p.constraints.rank < p.rank {
		return basic, false
	}
	shortest := make([]float64, len(p.order))
	for row, entry := range p.constraints.leastNorm(basic[:p.rank]) {
		place := p.bySize[row]
		shortest[place] = entry * p.relativeSize(place)
	}
	const allowedChange = 1e-8
	if p.distanceOfFits(basic, shortest) <= allowedChange*length {
		return shortest, true
	}
	return basic, false
}

// distanceOfFits returns ‖A·(x − y)‖, which is ‖R·(x − y)‖.
func (p fitting) distanceOfFits(x, y []float64) float64 {
	difference := make([]float64, p.rank)
	for place, column := range p.columns {
		height := min(place+1, p.rank)
		floats.AddScaled(difference[:height], x[place]-y[place], column[:height])
	}
	return floats.Norm(difference, 2)
}
