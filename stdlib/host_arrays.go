package stdlib

import (
	"fmt"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/numeric/path"
	"github.com/sigcalc/sigcalc/stdlib/internal/dense"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

// NewArray returns a host's numbers as a vector, a matrix or, if the shape has three axes, a list of paths.
// The function entry gives them row after row, and all must be finite.
// With names for its columns, a matrix is a path too.
func NewArray[T float64 | eval.Number](c *eval.Call, shape []int, names []string, entry func(i int) T) (eval.Value, error) {
	var entries hostEntries
	switch entry := any(entry).(type) {
	case func(int) float64:
		entries = hostFloats(entry)
	case func(int) eval.Number:
		entries = hostNumbers(entry)
	}
	const batchAxes = 3
	switch {
	case len(shape) == 0 || len(shape) > batchAxes:
		return nil, fmt.Errorf("an array has 1 or 2 axes, and a list of paths 3, not %d", len(shape))
	case names != nil && (len(shape) == 1 || len(names) != shape[len(shape)-1]):
		return nil, fmt.Errorf("%d names do not fit the columns of an array of shape %v", len(names), shape)
	case len(shape) == 1:
		return arrayValue(entries.array(c, dense.Vector(shape[0]), 0)), c.Err()
	case len(shape) == 2 && names == nil:
		return arrayValue(entries.array(c, dense.Matrix(shape[0], shape[1]), 0)), c.Err()
	case len(shape) == 2:
		p, err := entries.path(c, dense.Matrix(shape[0], shape[1]), 0)
		p.Names = names
		return p, err
	}
	if values.IsTooWide(shape[1], shape[2]) {
		c.Warn(fmt.Sprintf("an array of shape %v is read as (paths, points, channels), which gives far more channels than points: "+
			"transpose its last two axes if they are channels and time, or else pass each path through path", shape))
	}
	paths, each := values.NewListBuilder(c), dense.Matrix(shape[1], shape[2])
	for i := 0; i < shape[0] && c.Err() == nil; i++ {
		held := c.Meter().Held()
		p, err := entries.path(c, each, i*each.Size())
		if err != nil {
			return nil, err
		}
		p.Names = names
		c.Meter().ReleaseTo(held) // the list books it again
		paths.Add(p)
	}
	return paths.List()
}

// hostEntries makes values of a host's numbers, from number first on.
type hostEntries interface {
	array(c *eval.Call, shape dense.Shape, first int) dense.Array
	path(c *eval.Call, shape dense.Shape, first int) (values.Path, error)
}

type hostFloats func(i int) float64

func (entry hostFloats) array(c *eval.Call, shape dense.Shape, first int) dense.Array {
	if shape.Rows == 0 || shape.Columns == 0 {
		return dense.Array{Shape: shape}
	}
	return dense.BuildFloats(c.Meter(), shape, func(row, column int) float64 { return entry(first + row*shape.Columns + column) })
}

func (entry hostFloats) path(c *eval.Call, shape dense.Shape, first int) (values.Path, error) {
	if !c.Meter().Reserve("this path", values.FloatBytes*float64(shape.Rows)*float64(shape.Columns)) {
		return values.Path{}, c.Err()
	}
	coords := budget.Make[algebra.Float](c.Meter(), shape.Size())
	for i := range coords {
		coords[i] = algebra.Float(entry(first + i))
	}
	p, err := path.New(shape.Columns, coords)
	return values.Path{Float: &p}, err
}

type hostNumbers func(i int) eval.Number

func (entry hostNumbers) array(c *eval.Call, shape dense.Shape, first int) dense.Array {
	return dense.Build(c.Meter(), shape, func(row, column int) algebra.Number {
		x, _ := eval.AsNumber(entry(first + row*shape.Columns + column)) // it is one
		return x
	})
}

func (entry hostNumbers) path(c *eval.Call, shape dense.Shape, first int) (values.Path, error) {
	return values.OnePathIn(c)(arrayValue(entry.array(c, shape, first)))
}
