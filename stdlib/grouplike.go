package stdlib

import (
	"context"

	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

// tensorTest is a property of tensors, which floats may have within a tolerance.
type tensorTest struct {
	exact func(exactTensor, context.Context, float64) (bool, error)
	float func(floatTensor, context.Context, float64) (bool, error)
}

func grouplikeTest() tensorTest { return tensorTest{exactTensor.IsGrouplike, floatTensor.IsGrouplike} }

func lieTest() tensorTest { return tensorTest{exactTensor.IsLie, floatTensor.IsLie} }

func (test tensorTest) holds(c *eval.Call, t eval.Tensor, tol float64) (bool, error) {
	if a, ok := t.Exact(); ok {
		return test.exact(a, c.Context(), tol)
	}
	a, err := t.Floats(c.Context())
	if err != nil {
		return false, err
	}
	if t.Info.Errors != nil {
		// An expectation is not the signature of a loop, so a variance must not be taken for the rounding errors of one.
		a = a.WithExtents(make([]float64, a.Shape().Dim))
	}
	return test.float(a, c.Context(), tol)
}

func isGrouplike(c *eval.Call) (eval.Value, error) {
	t := eval.Arg(c, "a", eval.AsTensor)
	inPsi := eval.Arg(c, "coords", asPsi)
	tol := eval.Arg(c, "tol", values.FloatIn(c))
	err := c.Err()
	if err == nil && inPsi {
		t, err = fromPsi(c, t)
	}
	if err != nil {
		return nil, err
	}
	truth, err := grouplikeTest().holds(c, t, tol)
	return eval.Bool(truth), err
}
