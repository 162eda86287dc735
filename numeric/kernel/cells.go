package kernel

import (
	"fmt"
	"slices"
	"unsafe"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/goursat"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
	"github.com/sigcalc/sigcalc/numeric/internal/precise"
	"github.com/sigcalc/sigcalc/numeric/path"
)

// leastTol is the tolerance below which longer numbers cannot help, since the result is a float.
const leastTol = 0x1p-51

func exactByCells(m *budget.Meter, paths []path.Path[algebra.Number], pairs pairing, o Options) table {
	level, _ := o.totalLevel()
	steps := mapPaths(m, paths, func(p path.Path[algebra.Number]) goursat.Increments[algebra.Number] { return incrementsOf(m, p) })
	return exactTable(m, pairs, func() func(x, y int) algebra.Number {
		series := goursat.NewTruncated[algebra.Number](m, level)
		return func(x, y int) algebra.Number {
			return series.Kernel(steps[x].Steps(), steps[y].Steps(), func(i, j int) algebra.Number {
				return steps[x].Product(m, i, steps[y], j)
			})
		}
	})
}

func floatsByCells[T algebra.Scalar[T]](m *budget.Meter, paths []path.Path[T], pairs pairing, o Options) table {
	polygons := mapPaths(m, paths, func(p path.Path[T]) *goursat.Polygon { return polygonOf(m, p, paths[0], o.RBF) })
	hasFewPairs := pairs.count() < float64(m.Limits().Threads)
	return floatTable(m, pairs, func() func(x, y int) goursat.Estimate {
		solver := goursat.NewSolver(m, hasFewPairs)
		solve := func(x, y int) goursat.Estimate { return solver.Untruncated(polygons[x], polygons[y], o.Tol) }
		refine := solver.RefineUntruncated
		if o.Level != nil {
			level, _ := o.totalLevel()
			solve = func(x, y int) goursat.Estimate { return solver.Truncated(polygons[x], polygons[y], level) }
			refine = solver.RefineTruncated
		}
		return func(x, y int) goursat.Estimate {
			e := solve(x, y)
			if m.Stopped() || e.Relative() <= max(o.Tol, leastTol) {
				return e
			}
			return refine(e, func(m *budget.Meter, p *goursat.Polygon) goursat.Increments[precise.Ball] {
				if p == polygons[x] {
					return incrementsOf(m, inBalls(m, paths[x]))
				}
				return incrementsOf(m, inBalls(m, paths[y]))
			})
		}
	})
}

// mapPaths returns what f gives for each path, on all threads if there are many.
func mapPaths[P, R any](m *budget.Meter, paths []P, f func(P) R) []R {
	const chunk = 16
	results := make([]R, len(paths))
	parallel.Range(m, len(paths), chunk, func(i int) { results[i] = f(paths[i]) })
	return results
}

func incrementsOf[T algebra.Scalar[T]](m *budget.Meter, p path.Path[T]) goursat.Increments[T] {
	var item T
	steps := goursat.Increments[T]{Dim: 1}
	if m.Stopped() || !m.Reserve("this path", float64(unsafe.Sizeof(item))*float64(p.Len()*p.Dim())) {
		return steps
	}
	steps.Dim, steps.Coords = p.Dim(), slices.Grow(steps.Coords, (p.Len()-1)*p.Dim())
	for point := 1; point < p.Len() && !m.Stopped(); point++ {
		for channel := range p.Dim() {
			steps.Coords = append(steps.Coords, p.At(point, channel).Add(m, p.At(point-1, channel).Neg()))
		}
	}
	return steps
}

// polygonOf rounds a path. Exact points are subtracted first, so that an offset costs them no digits:
// from their neighbours or, if they are lifted, from the start of the reference, which all paths share.
func polygonOf[T algebra.Scalar[T]](m *budget.Meter, p, reference path.Path[T], sigma float64) *goursat.Polygon {
	if !m.Reserve("this path", floatBytes*float64(p.Len()*p.Dim())) {
		return nil
	}
	coords := make([]float64, 0, p.Len()*p.Dim())
	floats, isFloat := any(p).(path.Path[algebra.Float])
	for point := 0; point < p.Len() && !m.Stopped(); point++ {
		for channel := range p.Dim() {
			switch {
			case sigma != 0 && isFloat:
				coords = append(coords, float64(floats.At(point, channel)))
			case sigma != 0:
				coords = append(coords, rounded(m, p.At(point, channel).Add(m, reference.At(0, channel).Neg())))
			case point > 0 && isFloat:
				coords = append(coords, float64(floats.At(point, channel)-floats.At(point-1, channel)))
			case point > 0:
				coords = append(coords, rounded(m, p.At(point, channel).Add(m, p.At(point-1, channel).Neg())))
			}
		}
	}
	switch {
	case m.Stopped():
		return nil
	case sigma != 0:
		return goursat.NewLifted(m, p.Dim(), coords, sigma)
	}
	return goursat.NewPolygon(m, p.Dim(), coords)
}

func rounded[T algebra.Scalar[T]](m *budget.Meter, x T) float64 {
	if symbols := x.Number().Symbols(); len(symbols) > 0 {
		m.Fail(fmt.Errorf("a path with the symbol %s has a kernel only with a level, and without rbf", symbols[0]))
		return 0
	}
	return x.Number().Float64(m)
}

// inBalls returns a path in double-doubles. An exact one is first moved to the origin.
func inBalls[T algebra.Scalar[T]](m *budget.Meter, p path.Path[T]) path.Path[precise.Ball] {
	balls, err := path.Build(m.Context(), p.Len(), p.Dim(), func(m *budget.Meter, point, channel int) precise.Ball {
		x := p.At(point, channel).Number()
		if !x.IsFloat() {
			x = x.Sub(m, p.At(0, channel).Number())
		}
		return precise.Ball{}.From(m, x)
	})
	m.Fail(err)
	return balls
}
