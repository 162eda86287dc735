package values

import (
	"errors"
	"fmt"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/numeric/path"
	"github.com/sigcalc/sigcalc/stdlib/internal/dense"
)

// PathIn returns the conversion of a path, or of a list of points, to a Path.
func PathIn(c *eval.Call) func(eval.Value) (Path, error) {
	return func(v eval.Value) (Path, error) {
		switch v := v.(type) {
		case Path:
			return v, nil
		case Slice:
			return v.path, nil
		case Array:
			return pathOfArray(c, v.Array)
		case eval.List:
			return pathThrough(c, v)
		}
		return Path{}, eval.MismatchList("a path or a list of points", v)
	}
}

// pathOfArray returns the path whose points are the rows of a matrix, or the numbers of a vector.
func pathOfArray(c *eval.Call, a dense.Array) (Path, error) {
	if err := c.Err(); err != nil {
		return Path{}, err
	}
	if a.IsFloat() {
		return pathOfFloats(c.Meter(), a.Columns, a.Floats())
	}
	exact, err := path.Build(c.Context(), a.Rows, a.Columns, func(_ *budget.Meter, point, channel int) algebra.Number {
		return a.Entry(point, channel)
	})
	return Path{Exact: &exact}, err
}

func pathOfFloats(m *budget.Meter, dim int, entries []float64) (Path, error) {
	if !m.Reserve("this path", FloatBytes*float64(len(entries))) {
		return Path{}, m.Err()
	}
	coords := budget.Make[algebra.Float](m, len(entries))
	for i := range coords {
		coords[i] = algebra.Float(entries[i])
	}
	floats, err := path.New(dim, coords)
	return Path{Float: &floats}, err
}

func pathThrough(c *eval.Call, points eval.List) (Path, error) {
	if points.Len() == 0 {
		return Path{}, errors.New("a path needs at least one point")
	}
	var coords []algebra.Number
	dim := 0
	for i := range points.Len() {
		point, err := OneOrMany(eval.AsNumber)(points.At(i))
		if err != nil {
			return Path{}, fmt.Errorf("point %d: %w", i+1, err)
		}
		if i == 0 {
			dim = len(point)
		}
		if len(point) != dim {
			return Path{}, fmt.Errorf("point %d has %d coordinates, but point 1 has %d", i+1, len(point), dim)
		}
		const copies = 2 // while the slice grows, the old one is alive too
		if !c.Meter().Reserve("this path", copies*NumberBytes*float64(dim)) {
			return Path{}, c.Err()
		}
		coords = append(coords, point...)
	}
	return NewPath(c.Context(), dim, coords)
}

// IsBatch reports whether v is a list of paths, not of points.
func IsBatch(v eval.Value) bool {
	list, ok := v.(eval.List)
	if !ok || list.Len() == 0 {
		return false
	}
	if _, isPath := list.At(0).(Path); isPath {
		return true
	}
	first, isList := AsList(list.At(0))
	return isList && first.Len() > 0 && isPoint(first.At(0))
}

// isPoint reports whether v is a sequence, and not one of rows.
func isPoint(v eval.Value) bool {
	if a, isArray := v.(Array); isArray {
		return a.IsVector
	}
	_, err := eval.AsSequence(v)
	_, hasRows := v.(eval.Tabular)
	return err == nil && !hasRows
}
