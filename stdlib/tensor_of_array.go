package stdlib

import (
	"fmt"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/dense"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

// tensorsOfArray is the inverse of array for full tensors: it gives one for a vector, and a list for a matrix.
func tensorsOfArray(c *eval.Call) (eval.Value, error) {
	a := arrayArg(c, "p")
	shape := shapeArg(c)
	shape.Dim = eval.Arg(c, "dim", values.AtLeast(1))
	if err := c.Err(); err != nil {
		return nil, err
	}
	rows := a
	if a.IsVector {
		rows = a.Reshaped(dense.Matrix(1, a.Size()))
	}
	layout, err := algebra.NewLayout(c.Context(), shape)
	if err != nil {
		return nil, err
	}
	if layout.Len() != rows.Columns {
		err := fmt.Errorf("dimension %d at level %v has %d coordinates, not %d", shape.Dim, shape.Level, layout.Len(), rows.Columns)
		return nil, eval.Hint(err, "the first coordinate is that of ∅, which is 1 in a signature")
	}
	places := placesInPrintOrder(c.Meter(), layout)
	tensorAt := func(row int) eval.Value {
		if rows.IsFloat() {
			return tensorOfRow[algebra.Float](c.Meter(), layout, places, rows.Row(row))
		}
		return tensorOfRow[algebra.Number](c.Meter(), layout, places, rows.Row(row))
	}
	if a.IsVector {
		return tensorAt(0), c.Err()
	}
	tensors := values.NewListBuilder(c)
	for row := 0; row < rows.Rows && c.Err() == nil; row++ {
		tensors.Add(tensorAt(row))
	}
	return tensors.List()
}

// placesInPrintOrder returns the index in a layout of each printed row. Check the meter afterwards.
func placesInPrintOrder(m *budget.Meter, layout *algebra.Layout) []int {
	var places []int
	for index := range layout.WordsInOrder() {
		places = budget.Append(m, places, index)
		if m.Stopped() {
			break
		}
	}
	return places
}

func tensorOfRow[T interface {
	algebra.Number | algebra.Float
	algebra.Scalar[T]
}](m *budget.Meter, layout *algebra.Layout, places []int, row dense.Array) eval.Value {
	if !m.Fits("this tensor", float64(row.Bytes())) {
		return eval.None{}
	}
	coords := make([]T, layout.Len())
	for i, place := range places {
		coords[place] = coords[place].From(m, row.Flat(i))
	}
	t, _ := algebra.NewTensor(layout, coords) // the lengths agree
	return eval.NewTensor(t)
}
