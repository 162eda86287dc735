package stdlib

import (
	"context"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/elementary"
	"github.com/sigcalc/sigcalc/stdlib/internal/trace"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

// seriesBuiltins are the functions that take numbers, and tensors by way of their power series.
func seriesBuiltins() []eval.Builtin {
	return []eval.Builtin{{
		Name: "exp", Params: "x, level=, exact=false", Func: series(expOfNumber, exactTensor.Exp, floatTensor.Exp),
		Shortcut: eval.FloatShortcut(elementary.Exp),
		Help: "The exponential of a number, of a tensor, or of a polynomial up to a level. " +
			"With symbols, or with exact=true, that of a number stays a formula.",
		Example: "poly(exp(e1, level=2))", Result: "∅ + e1 + 1/2*(1 1)",
	}, {
		Name: "log", Params: "x, level=, exact=false", Func: series(logarithm(), exactTensor.Log, floatTensor.Log),
		Shortcut: eval.FloatShortcut(elementary.Log),
		Help: "The natural logarithm of a number, of a tensor, or of a polynomial up to a level. " +
			"With exact=true, that of a number stays a formula.",
		Example: "poly(log(∅ + e1, level=2))", Result: "e1 - 1/2*(1 1)",
	}, {
		Name: "inverse", Params: "x, level=", Func: series(reciprocal, exactTensor.Inverse, floatTensor.Inverse),
		Help:    "The inverse of a square matrix; or of a tensor, or a polynomial up to a level, under the tensor product.",
		Example: "poly(inverse(∅ - e1, level=2))", Result: "∅ + e1 + 1 1",
	}}
}

// series makes a builtin that takes numbers as well as tensors.
func series(
	scalar func(*eval.Call) (eval.Value, error),
	exact func(exactTensor, context.Context) (exactTensor, error),
	float func(floatTensor, context.Context) (floatTensor, error),
) func(*eval.Call) (eval.Value, error) {
	return func(c *eval.Call) (eval.Value, error) {
		switch c.Value("x").(type) {
		case eval.Poly, eval.Tensor:
		default:
			if !c.Given("level") {
				return scalar(c)
			}
		}
		t, err := seriesArg(c, "x")
		if err != nil {
			return nil, err
		}
		return t.Map(c.Context(), exact, float)
	}
}

func reciprocal(c *eval.Call) (eval.Value, error) {
	if values.IsSequence(c.Value("x")) {
		return inverseMatrix(c)
	}
	return c.Fold("/", count(1), c.Value("x"))
}

func expOfNumber(c *eval.Call) (eval.Value, error) {
	mustBeExact := eval.Arg(c, "exact", eval.AsBool)
	f, exactAtZero := elementary.NameExp.Function(), exactAt(0, elementary.Exp)
	if node, ok := c.Value("x").(*trace.Node); ok {
		return node.Apply(f.Name)
	}
	if result, ok := onFloatArray(c, f); ok && !mustBeExact {
		return result, nil
	}
	return itemwise(c, func(x algebra.Number) (algebra.Number, error) {
		if mustBeExact || len(x.Symbols()) > 0 {
			return x.ExactExp(c.Meter()), nil
		}
		return valueAt(c, f, exactAtZero, x)
	})
}
