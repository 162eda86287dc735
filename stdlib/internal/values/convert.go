package values

import (
	"context"
	"fmt"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/eval"
)

// Any accepts every value.
func Any(v eval.Value) (eval.Value, error) { return v, nil }

// ListOf returns the conversion of a list, item by item.
func ListOf[T any](convert func(eval.Value) (T, error)) func(eval.Value) ([]T, error) {
	return func(v eval.Value) ([]T, error) {
		list, err := eval.AsSequence(v)
		if err != nil {
			return nil, err
		}
		items := make([]T, list.Len())
		for i := range items {
			if items[i], err = convert(list.At(i)); err != nil {
				return nil, fmt.Errorf("item %d: %w", i+1, err)
			}
		}
		return items, nil
	}
}

// OneOrMany is [ListOf], but takes a single item for the list of it.
func OneOrMany[T any](convert func(eval.Value) (T, error)) func(eval.Value) ([]T, error) {
	return func(v eval.Value) ([]T, error) {
		if _, isList := v.(eval.Sequence); isList || v.Type() == "class" {
			return ListOf(convert)(v)
		}
		item, err := convert(v)
		return []T{item}, err
	}
}

// FloatIn returns the conversion of a number to a float.
func FloatIn(c *eval.Call) func(eval.Value) (float64, error) {
	return func(v eval.Value) (float64, error) {
		n, err := eval.AsNumber(v)
		if err == nil && len(n.Symbols()) > 0 {
			err = fmt.Errorf("expected a numeric value, not a formula in %s", n.Symbols()[0])
		}
		if err != nil {
			return 0, err
		}
		return n.Float64(c.Meter()), c.Err()
	}
}

// Rounded returns the coordinates of t as a tensor of floats, without its Info.
func Rounded(ctx context.Context, t eval.Tensor) (eval.Tensor, error) {
	floats, err := t.Floats(ctx)
	return eval.NewTensor(floats), err
}

// AtLeast returns the conversion of an integer that must be at least low.
func AtLeast(low int) func(eval.Value) (int, error) {
	return func(v eval.Value) (int, error) {
		n, err := eval.AsInt(v)
		if err == nil && n < low {
			err = fmt.Errorf("expected an integer of at least %d, not %d", low, n)
		}
		return n, err
	}
}

// AsLevel converts a total degree, 4, or a mixed degree, [21, 2].
func AsLevel(v eval.Value) (algebra.Level, error) {
	degrees, err := OneOrMany(AtLeast(0))(v)
	_, isList := v.(eval.List)
	switch {
	case err == nil && !isList && len(degrees) == 1:
		return algebra.TotalLevel(degrees[0]), nil
	case err == nil && len(degrees) == 2:
		return algebra.MixedLevel(degrees[0], degrees[1]), nil
	case err == nil:
		err = fmt.Errorf("a mixed degree has 2 entries, not %d", len(degrees))
	}
	return algebra.Level{}, eval.Hint(err, "a level is a total degree, 4, or the regular and the rough degree, [21, 2]")
}

// MapList applies f to each item, and books the results.
func MapList[T any](c *eval.Call, items []T, f func(T) (eval.Value, error)) (eval.Value, error) {
	results := make([]eval.Value, len(items))
	for i, item := range items {
		var err error
		if results[i], err = f(item); err != nil {
			return nil, err
		}
		if !Book(c, results[i]) {
			return nil, c.Err()
		}
	}
	return eval.NewList(results...), nil
}

// Book counts a value that a builtin holds on to against the memory limit, and reports whether to go on.
func Book(c *eval.Call, v eval.Value) bool {
	bytes := 64
	if sized, ok := v.(eval.Sized); ok {
		bytes += sized.Bytes()
	}
	return c.Meter().Reserve("this result", float64(bytes))
}

// WordOrClass returns a word, or its class, as a value.
func WordOrClass(c *eval.Call, w algebra.Word, isClass bool) (eval.Value, error) {
	if !isClass {
		return eval.NewWord(w), nil
	}
	class, err := algebra.Monomial(algebra.Int(1), w).Class(c.Context(), c.Split())
	return eval.NewPoly(class), err
}
