package values

import (
	"fmt"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/dense"
)

// arrayOfTensors has a row for each tensor: its coordinates in print order, or the brackets of a Lie series.
// The list starts with a tensor.
func arrayOfTensors(c *eval.Call, list eval.Sequence) (dense.Array, error) {
	first := list.At(0).(eval.Tensor)
	if err := first.Layout().Shape().CheckSplit(c.Split()); err != nil {
		return dense.Array{}, err
	}
	rows := tensorRows{call: c, list: list, first: first, columns: printedRows(c, first)}
	if err := c.Err(); err != nil {
		return dense.Array{}, err
	}
	shape := dense.Matrix(list.Len(), len(rows.columns))
	if _, isExact := first.Exact(); !isExact {
		return rows.floats(shape)
	}
	var t eval.Tensor
	return buildArray(c, shape, func(i, j int) (x algebra.Number, err error) {
		if j == 0 {
			t, err = rows.tensor(i)
		}
		if err != nil {
			return x, err
		}
		return rows.entry(t, j), nil
	})
}

// tensorRows reads tensors that should be like the first.
type tensorRows struct {
	call    *eval.Call
	list    eval.Sequence
	first   eval.Tensor
	columns []eval.Row
}

func (r *tensorRows) tensor(i int) (eval.Tensor, error) {
	t, err := eval.AsTensor(r.list.At(i))
	if err != nil {
		return t, fmt.Errorf("item %d: %w", i+1, err)
	}
	if t.Layout().Shape() != r.first.Layout().Shape() || t.Info.Psi != r.first.Info.Psi || !HaveOneBasis(t, r.first) {
		return t, eval.Hint(fmt.Errorf("tensor %d differs from tensor 1 in shape", i+1),
			"all need the same dimension, level, basis and coordinates")
	}
	return t, nil
}

func (r *tensorRows) entry(t eval.Tensor, column int) algebra.Number {
	switch {
	case t.Info.Brackets == nil:
		return t.At(r.columns[column].Index)
	case t.Info.Hall != nil:
		return t.Info.Hall.Coefficient(r.columns[column].Word)
	}
	return t.Info.Brackets.Coefficient(r.columns[column].Word)
}

func (r *tensorRows) floats(shape dense.Shape) (dense.Array, error) {
	m := r.call.Meter()
	entries := dense.NewFloats(m, shape)
	for i := 0; i < shape.Rows && !m.Stopped(); i++ {
		t, err := r.tensor(i)
		if err != nil {
			return dense.Array{}, err
		}
		r.fill(entries[i*shape.Columns:][:shape.Columns], t)
	}
	return dense.OfFloats(m, shape, entries), m.Err()
}

// fill writes the row of a tensor, without a search where its order is that of the columns.
func (r *tensorRows) fill(row []float64, t eval.Tensor) {
	m := r.call.Meter()
	_, isExact := t.Exact()
	switch {
	case !isExact && t.Info.Brackets == nil:
		coords, _ := t.Floats(m.Context()) // they are floats already
		for j := range row {
			row[j] = float64(coords.At(r.columns[j].Index))
		}
	case !isExact && t.Info.Hall == nil && t.Info.Brackets.Len() == len(row):
		j := 0
		for _, x := range t.Info.Brackets.Terms() {
			row[j] = x.Float64(m)
			j++
		}
	default:
		for j := 0; j < len(row) && !m.Stopped(); j++ {
			row[j] = r.entry(t, j).Add(m, algebra.FromFloat(0)).Float64(m) // a formula fails as it does with any float
		}
	}
}

// printedRows books and returns the printed rows of a tensor. Check the meter afterwards.
func printedRows(c *eval.Call, t eval.Tensor) []eval.Row {
	const bytesPerRow = 128 // with its word, and spare room
	var rows []eval.Row
	for row := range t.Rows() {
		if !c.Meter().Reserve("this array", bytesPerRow) {
			break
		}
		rows = append(rows, row)
	}
	return rows
}
