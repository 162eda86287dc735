package stdlib

import (
	"context"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/numeric/expected"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

type (
	exactTensor = algebra.Tensor[algebra.Number]
	floatTensor = algebra.Tensor[algebra.Float]
)

func productBuiltins() []eval.Builtin {
	return []eval.Builtin{{
		Name: "psi", Params: "p", Func: shear(false),
		Help:    "The coordinate change Ψ: of a word or class, the row Ψ_w, extended linearly; of a tensor a, Ψ(a), so that pair(w, psi(a)) == pair(psi(w), a).",
		Example: "psi(1 2)", Result: "1 2 + 2 1",
	}, {
		Name: "psi_inv", Params: "p", Func: shear(true),
		Help:    "The inverse of psi, for words, classes and tensors.",
		Example: "psi_inv(1 2)", Result: "1 2 - 2 1",
	}, {
		Name: "shuffle", Params: "factors...", Func: product("⧢"),
		Help:    "The shuffle product ⧢ of any number of polynomials.",
		Example: "shuffle(1, 1, 2)", Result: "2*(1 1 2) + 2*(1 2 1) + 2*(2 1 1)",
	}, {
		Name: "gshuffle", Params: "factors...", Func: product("•"),
		Help:    "The γ-shuffle • of any number of polynomials: the product of Ψ-coordinates.",
		Example: "gshuffle(2 1, 3)", Result: "2 1 3",
	}, {
		Name: "concat", Params: "factors...", Func: concat,
		Help:    "The concatenation of any number of polynomials, the product of tensors, or lists joined end to end.",
		Example: "concat(1 2, 3)", Result: "1 2 3",
	}, {
		Name: "shuffle_pow", Params: "p, n", Func: power("⧢"),
		Help:    "The n-th power under ⧢.",
		Example: "shuffle_pow(2, 3)", Result: "6*(2 2 2)",
	}, {
		Name: "gshuffle_pow", Params: "p, n", Func: power("•"),
		Help:    "The n-th power under •.",
		Example: "gshuffle_pow(2 1, 2)", Result: "2*(2 1 2 1)",
	}, {
		Name: "half_shuffle", Params: "p, q", Func: binary("p", "q", poly.HalfShuffle),
		Help:    "The terms of p ⧢ q that end with the last letter of q: the integral of p against q.",
		Example: "half_shuffle(1, 2 3)", Result: "1 2 3 + 2 1 3",
	}, {
		Name: "lie", Params: "p, q", Func: lie,
		Help:    "The commutator p*q - q*p of polynomials or tensors.",
		Example: "lie(1, 2)", Result: "1 2 - 2 1",
	}, {
		Name: "lquot", Params: "u, p", Func: binary("p", "u", poly.LeftQuotient),
		Help:    "Strips the prefix u from each word of p. Words without it drop out.",
		Example: "lquot(1, 1 2 3 + 2 1)", Result: "2 3",
	}, {
		Name: "rquot", Params: "p, u", Func: binary("p", "u", poly.RightQuotient),
		Help:    "Strips the suffix u from each word of p. Words without it drop out.",
		Example: "rquot(1 2 3 + 2 1, 1)", Result: "e2",
	}}
}

func shear(inverse bool) func(*eval.Call) (eval.Value, error) {
	return func(c *eval.Call) (eval.Value, error) {
		if t, ok := c.Value("p").(eval.Tensor); ok {
			return shearTensor(c, t, inverse)
		}
		p := eval.Arg(c, "p", eval.AsPoly)
		if inverse {
			return polyValue(p.PsiInv(c.Context(), c.Split()))
		}
		return polyValue(p.Psi(c.Context(), c.Split()))
	}
}

func shearTensor(c *eval.Call, t eval.Tensor, inverse bool) (result eval.Tensor, err error) {
	exact, float, estimate := exactTensor.Psi, floatTensor.Psi, expected.Estimate.Psi
	if inverse {
		exact, float, estimate = exactTensor.PsiInv, floatTensor.PsiInv, expected.Estimate.PsiInv
	}
	if _, isExact := t.Exact(); isExact || t.Info.Errors == nil {
		result, err = t.Map(c.Context(),
			func(a exactTensor, ctx context.Context) (exactTensor, error) { return exact(a, ctx, c.Split()) },
			func(a floatTensor, ctx context.Context) (floatTensor, error) { return float(a, ctx, c.Split()) })
	} else {
		e := expected.Estimate{Errors: *t.Info.Errors}
		if e.Values, err = t.Floats(c.Context()); err == nil {
			e, err = estimate(e, c.Context(), c.Split())
		}
		result = estimateValue(e)
	}
	result.Info.Method, result.Info.Psi = t.Info.Method, !inverse && !t.Info.Psi
	return result, err
}

func estimateValue(e expected.Estimate) eval.Tensor {
	t := eval.NewTensor(e.Values)
	t.Info.Errors = &e.Errors
	return t
}

// factor makes a letter a word, and passes on what the operators know better.
func factor(v eval.Value) (eval.Value, error) {
	switch v.(type) {
	case eval.Tensor, eval.Operand:
		return v, nil
	}
	return polyValue(eval.AsPoly(v))
}

func foldFactors(c *eval.Call, op string, factors []eval.Value) (eval.Value, error) {
	switch len(factors) {
	case 0:
		return eval.NewWord(algebra.Word{}), nil
	case 1:
		return factor(factors[0])
	}
	return c.Fold(op, factors[0], factors[1:]...)
}

func product(op string) func(*eval.Call) (eval.Value, error) {
	return func(c *eval.Call) (eval.Value, error) { return foldFactors(c, op, c.Rest()) }
}

func concat(c *eval.Call) (eval.Value, error) {
	parts := c.Rest()
	if len(parts) == 0 || parts[0].Type() != "list" && parts[0].Type() != "path" {
		return foldFactors(c, "⊗", parts)
	}
	var items []eval.Value
	for _, part := range parts {
		list, err := eval.AsSequence(part)
		if err != nil {
			return nil, err
		}
		for i := 0; i < list.Len() && values.Book(c, list.At(i)); i++ {
			items = budget.Append(c.Meter(), items, list.At(i))
		}
	}
	return eval.NewList(items...), nil
}

func power(op string) func(*eval.Call) (eval.Value, error) {
	return func(c *eval.Call) (eval.Value, error) {
		p, n := eval.Arg(c, "p", factor), eval.Arg(c, "n", values.AtLeast(0))
		if err := c.Err(); err != nil {
			return nil, err
		}
		if n == 0 {
			return values.WordOrClass(c, algebra.Word{}, p.Type() == "class")
		}
		result, err := p, c.Err()
		for ; n > 1 && err == nil; n-- {
			result, err = c.Fold(op, result, p)
		}
		return result, err
	}
}

func binary(first, second string, f func(poly, context.Context, poly) (poly, error)) func(*eval.Call) (eval.Value, error) {
	return func(c *eval.Call) (eval.Value, error) {
		return polyValue(f(eval.Arg(c, first, eval.AsPoly), c.Context(), eval.Arg(c, second, eval.AsPoly)))
	}
}

func lie(c *eval.Call) (eval.Value, error) {
	p, q := eval.Arg(c, "p", factor), eval.Arg(c, "q", factor)
	forward, err := c.Fold("⊗", p, q)
	if err != nil {
		return nil, err
	}
	backward, err := c.Fold("⊗", q, p)
	if err != nil {
		return nil, err
	}
	return c.Fold("-", forward, backward)
}
