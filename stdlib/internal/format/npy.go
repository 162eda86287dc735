package format

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

// Array is a value as floats in C order.
type Array struct {
	Shape  []int
	Values []float64
	// LostConstant is set if a tensor's coefficient of ∅, which is left out, is not the usual one.
	LostConstant bool
}

// ArrayOf flattens numbers, paths, tensors, and lists of those with one shape. A tensor gives its
// rows in print order without ∅, which for a full signature or log-signature is iisignature's order.
func ArrayOf(m *budget.Meter, v eval.Value) Array {
	var a Array
	a.Shape = a.add(m, v)
	return a
}

// add appends the floats of v, and returns its shape.
func (a *Array) add(m *budget.Meter, v eval.Value) []int {
	push := func(x algebra.Number) bool {
		a.Values = append(a.Values, x.Float64(m))
		return m.Reserve("this array", 16)
	}
	before := len(a.Values)
	switch v := v.(type) {
	case eval.Number:
		x, _ := eval.AsNumber(v)
		push(x)
		return nil
	case eval.Tensor:
		for row := range v.Rows() {
			if row.Word.Len() == 0 {
				a.LostConstant = a.LostConstant || !row.Value.Equal(m, algebra.Int(1))
			} else if !push(row.Value) {
				break
			}
		}
		return []int{len(a.Values) - before}
	case values.Path:
		for i := 0; i < v.Len()*v.Dim() && push(v.Coordinate(i/v.Dim(), i%v.Dim())); i++ { //nolint:revive // the condition does the work
		}
		return []int{v.Len(), v.Dim()}
	case eval.Sequence:
		var inner []int
		for i := 0; i < v.Len() && !m.Stopped(); i++ {
			shape := a.add(m, v.At(i))
			if i > 0 && !slices.Equal(shape, inner) {
				m.Fail(errors.New("a NumPy array needs items of one shape: save a ragged list as JSON or CSV"))
			}
			inner = shape
		}
		return append([]int{v.Len()}, inner...)
	}
	m.Fail(fmt.Errorf("a %s cannot be saved as a NumPy array: use JSON or CSV", v.Type()))
	return nil
}

// Tensor is the inverse of [ArrayOf] for a tensor whose coefficient of ∅ is 1.
func (r *Reader) Tensor(shape algebra.Shape, flat []algebra.Number) (eval.Tensor, error) {
	layout, err := algebra.NewLayout(r.m.Context(), shape)
	if err == nil && layout.Len() != len(flat)+1 {
		err = fmt.Errorf("dimension %d at level %v needs %d values, without that of ∅, but the file has %d", shape.Dim, shape.Level, layout.Len()-1, len(flat))
	}
	if r.m.Fail(err); r.m.Stopped() {
		return eval.Tensor{}, r.m.Err()
	}
	var words []algebra.Word
	for _, w := range layout.WordsInOrder() {
		if words = append(words, w); r.m.Stopped() {
			break
		}
	}
	t, _ := r.tensorOf(shape, words, append([]algebra.Number{algebra.Int(1)}, flat...), nil)
	return t, r.m.Err()
}
