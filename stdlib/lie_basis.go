package stdlib

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/eval"
)

func isHall(c *eval.Call) bool { return eval.Arg(c, "basis", oneOf("lyndon", "hall")) == "hall" }

// inChosenBasis marks Lie series of one shape and kind with their brackets, as the argument basis says.
func inChosenBasis(c *eval.Call, series ...eval.Tensor) ([]eval.Tensor, error) {
	wantsHall := isHall(c)
	if err := c.Err(); err != nil {
		return series, err
	}
	series, err := withBrackets(c, series...)
	if err != nil || !wantsHall {
		return series, err
	}
	if _, isExact := series[0].Exact(); !isExact {
		return series, addHall(c, series, func(t eval.Tensor) (floatTensor, error) { return t.Floats(c.Context()) })
	}
	return series, addHall(c, series, func(t eval.Tensor) (exactTensor, error) {
		exact, _ := t.Exact() // all are of one kind
		return exact, nil
	})
}

// addHall gives each series its coefficients in the Hall basis.
func addHall[T algebra.Scalar[T]](c *eval.Call, series []eval.Tensor, unwrap func(eval.Tensor) (algebra.Tensor[T], error)) error {
	tensors := make([]algebra.Tensor[T], len(series))
	for i, t := range series {
		a, err := unwrap(t)
		if err != nil {
			return err
		}
		tensors[i] = a
	}
	all, err := algebra.HallCoefficients(c.Context(), tensors...)
	if err != nil {
		return err
	}
	for i, coefficients := range all {
		numbers, err := coefficients.Numbers(c.Context())
		if err != nil {
			return err
		}
		c.Meter().Reserve("the Hall basis", float64(numbers.Bytes()))
		series[i].Info.Hall = &numbers
	}
	return c.Err()
}

// carryBrackets returns the image of a tensor under a map, with what that map makes of its coefficients in each basis of brackets.
func carryBrackets(original, image eval.Tensor, f func(poly) (poly, error)) (eval.Tensor, error) {
	if original.Info.Brackets != nil {
		lyndon, err := f(*original.Info.Brackets)
		if err != nil {
			return image, err
		}
		image.Info.Brackets = &lyndon
	}
	if original.Info.Hall != nil {
		hall, err := f(*original.Info.Hall)
		if err != nil {
			return image, err
		}
		image.Info.Hall = &hall
	}
	return image, nil
}
