package goursat

import (
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/precise"
)

// MostPreciseWork is the most products of double-doubles that are spent on one kernel: some seconds.
const MostPreciseWork = 3e8

// gain is the ratio of the rounding errors of double-doubles to those of floats.
const gain = 0x1p-48

// Refined returns the estimate that the same computation gave in double-doubles. The radius of
// a ball is certain, but grows as if no terms ever had opposite signs, so it counts only if it is smaller.
func (e Estimate) Refined(ball precise.Ball) Estimate {
	value, radius := ball.Float()
	if !isFinite(value) {
		return e
	}
	refined := Estimate{value, gain*e.Error + roundoff*math.Abs(value)}
	if radius < refined.Error {
		refined.Error = radius
	}
	return refined
}

// Increments are the steps of a path, one after another.
type Increments[T algebra.Scalar[T]] struct {
	Dim    int
	Coords []T
}

// Steps returns the number of steps.
func (x Increments[T]) Steps() int { return len(x.Coords) / x.Dim }

// Product returns the inner product of step i of x and step j of y.
func (x Increments[T]) Product(m *budget.Meter, i int, y Increments[T], j int) (sum T) {
	for channel := range x.Dim {
		sum = sum.Add(m, x.Coords[i*x.Dim+channel].Mul(m, y.Coords[j*x.Dim+channel]))
	}
	return sum
}

// Unrounded returns the steps of one of the last two polygons in double-doubles.
type Unrounded func(*budget.Meter, *Polygon) Increments[precise.Ball]

// RefineUntruncated repeats the last call of [Solver.Untruncated], which gave rough, in double-doubles.
// It returns rough if that would take too long, or if the polygons are lifted, so that g itself is rounded.
func (s *Solver) RefineUntruncated(rough Estimate, unrounded Unrounded) Estimate {
	const negligible = 0x1p-112 // the truncation then stays below the rounding
	terms := 2
	for s.predicted(terms, s.swing) > negligible {
		terms++
	}
	if s.grid.x.isLifted() || s.grid.cells*float64(2*terms*(terms+3)+s.grid.x.dim) > MostPreciseWork {
		return rough
	}
	m := budget.Start(s.m.Context())
	defer m.Release()
	x, y := unrounded(m, s.grid.x), unrounded(m, s.grid.y)
	if m.Stopped() {
		s.m.Fail(m.Err())
		return rough
	}
	isPadding := func(p piece) bool { return p.parts == 0 }
	rows, columns := slices.DeleteFunc(s.grid.rows, isPadding), slices.DeleteFunc(s.grid.columns, isPadding)
	value, _ := newSeries[precise.Ball](m, terms, false).Kernel(len(rows), len(columns), func(i, j int) precise.Ball {
		parts := precise.NewBall(float64(rows[i].parts)*float64(columns[j].parts), 0)
		return x.Product(m, rows[i].step, y, columns[j].step).Quo(m, parts)
	}).Float()
	s.m.Fail(m.Err())
	if !isFinite(value) {
		return rough
	}
	return Estimate{value, gain*s.rounding + roundoff*math.Abs(value)}
}

// RefineTruncated repeats the last call of [Solver.Truncated], which gave rough, in double-doubles.
// It returns rough if that would take too long.
func (s *Solver) RefineTruncated(rough Estimate, unrounded Unrounded) Estimate {
	level, rows, columns := s.levels.terms, s.grid.x.steps, s.grid.y.steps
	if float64(rows)*float64(columns)*(Work(level)+float64(s.grid.x.dim)) > MostPreciseWork {
		return rough
	}
	m := budget.Start(s.m.Context())
	defer m.Release()
	g := func(i, j int) precise.Ball { return precise.NewBall(s.grid.product(i, j), 0) }
	if !s.grid.x.isLifted() {
		x, y := unrounded(m, s.grid.x), unrounded(m, s.grid.y)
		g = func(i, j int) precise.Ball { return x.Product(m, i, y, j) }
	}
	refined := rough.Refined(NewTruncated[precise.Ball](m, level).Kernel(rows, columns, g))
	s.m.Fail(m.Err())
	const safety = 16
	if s.grid.x.isLifted() { // the rounding of g remains, and does as much as that of the recursion did
		refined.Error += safety*math.Abs(refined.Value-rough.Value) + s.grid.tableNoise*max(1, math.Abs(refined.Value))
	}
	return refined
}
