package stdlib

import (
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

type numberMap func(*budget.Meter, algebra.Number) algebra.Number

// mapNumbers applies f to every number in a value.
func mapNumbers(c *eval.Call, v eval.Value, f numberMap) (eval.Value, error) {
	each := func(item eval.Value) (eval.Value, error) { return mapNumbers(c, item, f) }
	switch v := v.(type) {
	case eval.Number:
		x, _ := eval.AsNumber(v)
		return eval.NewNumber(f(c.Meter(), x)), c.Err()
	case eval.Poly:
		p, _ := eval.AsPoly(v)
		return polyValue(mapCoefficients(c, p, f))
	case eval.Tensor:
		return mapCoordinates(c, v, f)
	case values.Path:
		var coords []algebra.Number
		for i := 0; i < v.Len()*v.Dim() && c.Meter().Reserve("this path", 32); i++ {
			coords = append(coords, f(c.Meter(), v.Coordinate(i/v.Dim(), i%v.Dim())))
		}
		p, err := values.NewPath(c.Context(), v.Dim(), coords)
		p.Names = v.Names
		return p, err
	case eval.List:
		items, _ := values.ListOf(values.Any)(v)
		return values.MapList(c, items, each)
	case values.Table:
		rows, err := each(v.Rows)
		v.Rows, _ = rows.(eval.List)
		return v, err
	case eval.Record:
		fields := v.Fields()
		for i := range fields {
			var err error
			if fields[i].Value, err = each(fields[i].Value); err != nil {
				return nil, err
			}
		}
		return eval.NewRecord(fields...), nil
	case eval.String, eval.Bool:
		return v, nil // labels inside a collection stay
	}
	return nil, eval.Mismatch("a number, polynomial, tensor, path or list", v)
}

func mapCoefficients(c *eval.Call, p poly, f numberMap) (poly, error) {
	inexact := false
	result, err := algebra.MapPoly(c.Context(), p, func(m *budget.Meter, _ algebra.Word, x algebra.Number) algebra.Number {
		x = f(m, x)
		inexact = inexact || x.IsFloat()
		return x
	})
	if err == nil && inexact {
		return result.Scale(c.Context(), algebra.FromFloat(1))
	}
	return result, err
}

func mapCoordinates(c *eval.Call, t eval.Tensor, f numberMap) (eval.Value, error) {
	if !c.Meter().Reserve("this tensor", 24*float64(t.Layout().Len())) {
		return nil, c.Err()
	}
	coords := make([]algebra.Number, t.Layout().Len())
	for i := 0; i < len(coords) && c.Err() == nil; i++ {
		coords[i] = f(c.Meter(), t.At(i))
		c.Meter().Reserve("this tensor", float64(coords[i].Bytes()))
	}
	a, err := algebra.NewTensor(t.Layout(), coords)
	result := eval.NewTensor(a)
	if err == nil && slices.ContainsFunc(coords, algebra.Number.IsFloat) {
		result, err = values.Rounded(c.Context(), result)
	}
	if result.Info = t.Info; err == nil && t.Info.Brackets != nil {
		var brackets poly
		brackets, err = mapCoefficients(c, *t.Info.Brackets, f)
		result.Info.Brackets = &brackets
	}
	return result, err
}
