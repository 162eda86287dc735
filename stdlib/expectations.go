package stdlib

import (
	"errors"
	"fmt"
	"math"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/numeric/expected"
	"github.com/sigcalc/sigcalc/numeric/path"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

func expectationBuiltins() []eval.Builtin {
	return []eval.Builtin{{
		Name: "esig", Params: `X, level, coords="standard", symmetric=false, ` + expectationParams + ", tol=1e-10, exact=false", Func: esig,
		Help: "The expected signature of (A, X) from start to T, with an error estimate. A is time, or augment: fn(t), a list of those, a path, or bm(…). " +
			`The method is "auto", "closed", "quadrature", "qmc" or "mc"; paths and steps size the last. ` +
			"If X is a list of paths, the result is the mean of their signatures, with nothing added.",
		Example: "pair(2 2 1, esig(fbm(0.25), level=3, exact=true))", Result: "1/3",
	}, {
		Name: "expect", Params: `p, X, coords="standard", ` + expectationParams + ", tol=1e-10, exact=false, details=false", Func: expect,
		Help: "The expectation of one functional of the signature, from the coordinates it needs alone. It has the options of esig. " +
			"With details=true it gives a record of the value, its error and the method.",
		Example: "symbol H; expect(2 1 2, fbm(H))", Result: "(2*H - 1)/(4*H + 2)",
	}, {
		Name: "correlator", Params: "w, X, times, T=1, start=0", Func: correlator,
		Help:    "The expected product of the blocks of w, each a monomial in the increments of X over its factorial, at one time for each regular letter and at T.",
		Example: "correlator(2 1 2 1, bm(), [0.25, 0.5])", Result: "0.25",
	}, {
		Name: "alphabet", Params: "X", Func: alphabet,
		Help:    "The letters of the augmentation, .A, and of the components of a process, .X, under the current split.",
		Example: "alphabet(bm(2))", Result: "record(A=[e1,], X=[e2, e3])",
	}}
}

func warn(c *eval.Call, message string) {
	if message != "" {
		c.Warn(message)
	}
}

func esig(c *eval.Call) (eval.Value, error) {
	shape := shapeArg(c)
	if _, ok := c.Value("X").(eval.Sequence); ok {
		return meanSignature(c, shape)
	}
	x, o := eval.Arg(c, "X", processIn(c)), optionsArg(c)
	if err := c.Err(); err != nil {
		return nil, err
	}
	result, err := expected.Signature(c.Context(), x, shape.Level, shape.Symmetric, o)
	if err != nil {
		return nil, err
	}
	var t eval.Tensor
	if result.Exact != nil {
		t = eval.NewTensor(*result.Exact)
	} else {
		t = estimateValue(result.Estimate)
	}
	t.Info.Method, t.Info.Psi = result.Method, o.Psi
	warn(c, result.Warning)
	return t, nil
}

// meanSignature is esig for a list of paths.
func meanSignature(c *eval.Call, shape algebra.Shape) (eval.Tensor, error) {
	for _, name := range []string{"start", "T", "augment", "method", "paths", "steps", "seed", "tol"} {
		if c.Given(name) {
			return eval.Tensor{}, eval.Hint(fmt.Errorf("%s applies to a process, not to a list of paths", name), "with_time(paths) adds time to each path")
		}
	}
	if list, ok := c.Value("X").(eval.List); !ok || list.Len() == 0 || list.At(0).Type() == "number" {
		return eval.Tensor{}, eval.Hint(errors.New("expected a process or a list of at least one path"), "the signature of one path is sig(path, level)")
	}
	paths, psi := eval.Arg(c, "X", pathsIn(c)), eval.Arg(c, "coords", asPsi)
	exact, floats := sameKind(c, paths)
	if floats != nil && eval.Arg(c, "exact", eval.AsBool) {
		c.Meter().Fail(errors.New("an exact result needs exact points, but these are floats"))
	}
	if err := c.Err(); err != nil {
		return eval.Tensor{}, err
	}
	if shape.Dim = paths[0].Dim(); floats != nil {
		return meanOf(c, floats, shape, psi, eval.NewTensor)
	}
	return meanOf(c, exact, shape, psi, eval.NewTensor)
}

func meanOf[T algebra.Scalar[T]](c *eval.Call, paths []path.Path[T], shape algebra.Shape, psi bool,
	wrap func(algebra.Tensor[T]) eval.Tensor) (eval.Tensor, error) {
	mean, err := path.MeanSignature(c.Context(), paths, shape, psi)
	t := wrap(mean.Value)
	t.Info = eval.TensorInfo{Psi: psi, Errors: mean.StandardErrors, Method: fmt.Sprintf("mean of %d paths, with standard errors", len(paths))}
	if mean.StandardErrors == nil {
		t.Info.Method = fmt.Sprintf("mean of %d paths", len(paths))
	}
	return t, err
}

func expect(c *eval.Call) (eval.Value, error) {
	p, details := eval.Arg(c, "p", eval.AsPoly), eval.Arg(c, "details", eval.AsBool)
	result, err := functional(c, p)
	switch {
	case err != nil:
		return nil, err
	case c.Value("method") == eval.String(expected.MonteCarlo):
		c.Warn(fmt.Sprintf("the standard error is %.2g; %s", result.Error, result.Warning))
	default:
		warn(c, result.Warning)
	}
	if !details {
		return eval.NewNumber(result.Number), nil
	}
	return eval.NewRecord(eval.Field{Name: "value", Value: eval.NewNumber(result.Number)},
		eval.Field{Name: "error", Value: eval.Float(result.Error)}, eval.Field{Name: "method", Value: eval.String(result.Method)}), nil
}

func functional(c *eval.Call, p poly) (result expected.Value, err error) {
	if _, ok := c.Value("X").(eval.Sequence); !ok {
		x, o := eval.Arg(c, "X", processIn(c)), optionsArg(c)
		if err := c.Err(); err != nil {
			return result, err
		}
		return expected.Functional(c.Context(), p, x, o)
	}
	_, isClass := p.Symmetric()
	level := algebra.MixedLevel(mixedDegree(c, p)).Meet(algebra.TotalLevel(max(0, p.Degree())))
	mean, err := meanSignature(c, algebra.Shape{Level: level, Symmetric: isClass, Split: c.Split()})
	if err != nil {
		return result, err
	}
	value, err := c.Fold("⟨⟩", eval.NewPoly(p), mean)
	if err != nil {
		return result, err
	}
	result.Number, _ = eval.AsNumber(value)
	result.Method, result.Error = mean.Info.Method, errorBound(c, p, mean)
	return result, nil
}

// errorBound adds up the errors of the coordinates that p reads; it is 0 if t has none.
func errorBound(c *eval.Call, p poly, t eval.Tensor) float64 {
	if t.Info.Errors == nil {
		return 0
	}
	sizes, err := algebra.MapPoly(c.Context(), p, func(m *budget.Meter, _ algebra.Word, x algebra.Number) algebra.Float {
		return algebra.Float(math.Abs(x.Float64(m)))
	})
	c.Meter().Fail(err)
	bound, err := t.Info.Errors.Pair(c.Context(), sizes)
	c.Meter().Fail(err)
	return float64(bound)
}

func correlator(c *eval.Call) (eval.Value, error) {
	p, x, o := eval.Arg(c, "w", eval.AsPoly), eval.Arg(c, "X", processIn(c)), optionsArg(c)
	times, sum := eval.Arg(c, "times", values.OneOrMany(values.FloatIn(c))), 0.0
	for w, coefficient := range p.Terms() {
		if err := c.Err(); err != nil {
			return nil, err
		}
		value, err := expected.Correlator(c.Context(), w, x, times, o)
		c.Meter().Fail(err)
		sum += coefficient.Float64(c.Meter()) * value
	}
	return eval.Float(sum), nil
}

// lettersFor returns the letters of the augmentation and of a process of that dimension.
func lettersFor(s algebra.Split, dim int) (regular, rough []algebra.Letter) {
	for letter := algebra.Letter(1); len(rough) < dim && letter > 0; letter++ {
		if !s.IsRegular(letter) {
			rough = append(rough, letter)
		}
	}
	return s.Regular(), rough
}

func alphabet(c *eval.Call) (eval.Value, error) {
	x := eval.Arg(c, "X", processIn(c))
	if err := c.Err(); err != nil {
		return nil, err
	}
	list := func(letters []algebra.Letter) eval.Value {
		items := make([]eval.Value, len(letters))
		for i, l := range letters {
			items[i] = eval.NewWord(algebra.NewWord(l))
		}
		return eval.NewList(items...)
	}
	regular, rough := lettersFor(c.Split(), x.Dim())
	return eval.NewRecord(eval.Field{Name: "A", Value: list(regular)}, eval.Field{Name: "X", Value: list(rough)}), nil
}
