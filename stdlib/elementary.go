package stdlib

import (
	"errors"
	"fmt"
	"math"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/elementary"
	"github.com/sigcalc/sigcalc/stdlib/internal/trace"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

func elementaryBuiltins() []eval.Builtin {
	all := []eval.Builtin{{
		Name: "pi", Constant: eval.Float(math.Pi),
		Help:    "π, as a float. The exact constant is gamma(1/2, exact=true)^2.",
		Example: "pi", Result: "3.141592653589793",
	}, {
		Name: "sqrt", Params: "x", Func: ofOneNumber(elementary.NameSqrt, squareRoot), Shortcut: eval.FloatShortcut(elementary.Sqrt),
		Help:    "The square root; exact if it is rational.",
		Example: "sqrt(9/4)", Result: "3/2",
	}, {
		Name: "abs", Params: "x", Func: ofOneNumber(elementary.NameAbs, absolute), Shortcut: eval.FloatShortcut(math.Abs),
		Help:    "The absolute value.",
		Example: "abs(-2/3)", Result: "2/3",
	}, {
		Name: "gamma", Params: "x, exact=false", Func: withExactOption(ofOneNumber(elementary.NameGamma, gammaFunction)),
		Help:    "The gamma function; exact at integers. With symbols, or with exact=true, it stays a formula.",
		Example: "gamma(5)", Result: "24",
	}, {
		Name: "pow", Params: "x, y, exact=false", Func: pow,
		Help:    "x^y. With exact=true, an irrational power stays a formula.",
		Example: "pow(8, 1/2, exact=true)", Result: "2*pow(2, 1/2, exact=true)",
	}}
	for _, f := range []struct {
		name elementary.Name
		help string
		// At the integer point the value is an exact integer.
		point int64
	}{
		{elementary.NameSin, "The sine.", 0},
		{elementary.NameCos, "The cosine.", 0},
		{elementary.NameTan, "The tangent.", 0},
		{elementary.NameAsin, "The inverse sine.", 0},
		{elementary.NameAcos, "The inverse cosine.", 1},
		{elementary.NameAtan, "The inverse tangent.", 0},
		{elementary.NameSinh, "The hyperbolic sine.", 0},
		{elementary.NameCosh, "The hyperbolic cosine.", 0},
		{elementary.NameTanh, "The hyperbolic tangent.", 0},
		{elementary.NameAsinh, "The inverse hyperbolic sine.", 0},
		{elementary.NameAcosh, "The inverse hyperbolic cosine.", 1},
		{elementary.NameAtanh, "The inverse hyperbolic tangent.", 0},
		{elementary.NameErf, "The error function.", 0},
	} {
		value := f.name.Function().Value
		all = append(all, eval.Builtin{
			Name: string(f.name), Params: "x", Func: ofOneNumber(f.name, exactAt(f.point, value)), Shortcut: eval.FloatShortcut(value),
			Help:    f.help,
			Example: fmt.Sprintf("%s(%d)", f.name, f.point), Result: fmt.Sprint(value(float64(f.point))),
		})
	}
	return all
}

// exactRule gives the value for an argument that is not a float, or reports that floats must do.
type exactRule func(c *eval.Call, x algebra.Number) (algebra.Number, bool)

// ofOneNumber makes a builtin of a function of one number, which compiled kernels may use too.
func ofOneNumber(name elementary.Name, exact exactRule) func(*eval.Call) (eval.Value, error) {
	f := name.Function()
	return func(c *eval.Call) (eval.Value, error) {
		if node, ok := c.Value("x").(*trace.Node); ok {
			return node.Apply(name)
		}
		if result, ok := onFloatArray(c, f); ok {
			return result, nil
		}
		return itemwise(c, func(x algebra.Number) (algebra.Number, error) { return valueAt(c, f, exact, x) })
	}
}

// onFloatArray is the quick way for an argument x that is an array of floats. It leaves failures to the usual way, which names them.
func onFloatArray(c *eval.Call, f elementary.Function) (eval.Value, bool) {
	a, isArray := c.Value("x").(values.Array)
	if !isArray || !a.IsFloat() {
		return nil, false
	}
	mapped, isFinite := a.MapFloats(c.Meter(), f.Value)
	return arrayValue(mapped), isFinite
}

// valueAt returns f(x), by the exact rule where that applies.
func valueAt(c *eval.Call, f elementary.Function, exact exactRule, x algebra.Number) (algebra.Number, error) {
	if !x.IsFloat() {
		if result, ok := exact(c, x); ok {
			return result, nil
		}
	}
	if symbols := x.Symbols(); len(symbols) > 0 {
		return x, eval.Hint(fmt.Errorf("expected a numeric value, not a formula in %s", symbols[0]), "give it a value with subs")
	}
	result := rounded(c.Meter(), x, f.Value, f.Slope)
	if math.IsNaN(result) {
		return x, fmt.Errorf("it has no real value at %.40v", x)
	}
	return algebra.FromFloat(result), nil
}

// rounded returns value(x). An exact x loses digits when it becomes a float; the
// slope makes up for a small loss, and a loss that would spoil the result is an error.
func rounded(m *budget.Meter, x algebra.Number, value, slope func(float64) float64) float64 {
	const (
		tolerance  = 1e-13
		floatError = 0x1p-51 // of value and slope, relative
	)
	near := x.Float64(m)
	result := value(near)
	if x.IsFloat() {
		return result
	}
	lost := x.Sub(m, algebra.FromFloat(near).Unrounded()).Float64(m)
	if lost == 0 || math.IsNaN(result) || math.IsInf(result, 0) {
		return result
	}
	correction := slope(near) * lost
	// The slope changes between near and x, and near a zero the correction cancels the result.
	next := math.Nextafter(near, math.Copysign(math.Inf(1), lost))
	uncertainty := math.Abs((slope(next)-slope(near))*lost) + floatError*math.Abs(correction)
	if math.IsNaN(uncertainty) || math.IsInf(uncertainty, 0) || uncertainty > tolerance*math.Abs(result+correction) {
		m.Fail(fmt.Errorf("a float does not hold enough digits of %.40v to give this value", x))
	}
	return result + correction
}

func exactAt(point int64, value func(float64) float64) exactRule {
	return func(_ *eval.Call, x algebra.Number) (algebra.Number, bool) {
		return algebra.Int(int64(value(float64(point)))), x == algebra.Int(point)
	}
}

func logarithm() func(*eval.Call) (eval.Value, error) {
	exact := func(c *eval.Call, x algebra.Number) (algebra.Number, bool) {
		return formulaOrFloat(c, x, x.ExactLog(c.Meter())), true
	}
	return withExactOption(ofOneNumber(elementary.NameLog, exact))
}

// withExactOption makes a builtin that declares exact= refuse exact=true for a float x.
func withExactOption(f func(*eval.Call) (eval.Value, error)) func(*eval.Call) (eval.Value, error) {
	return func(c *eval.Call) (eval.Value, error) {
		if c.Given("exact") && holdsFloats(c, c.Value("x")) && eval.Arg(c, "exact", eval.AsBool) {
			return nil, errors.New("a float has no exact result: write it as a decimal or a fraction")
		}
		return f(c)
	}
}

// holdsFloats reports whether v is a float, or an array, list or path with one.
func holdsFloats(c *eval.Call, v eval.Value) bool {
	if x, err := eval.AsNumber(v); err == nil {
		return x.IsFloat()
	}
	a, err := values.ArrayIn(c)(v)
	return err == nil && a.IsFloat()
}

// formulaOrFloat keeps a result that is rational, or whose argument was a formula, or that was asked to be exact.
// The builtin must declare exact=.
func formulaOrFloat(c *eval.Call, x, result algebra.Number) algebra.Number {
	if !result.IsSymbolic() || x.IsSymbolic() || eval.Arg(c, "exact", eval.AsBool) {
		return result
	}
	return algebra.FromFloat(result.Float64(c.Meter()))
}

func squareRoot(c *eval.Call, x algebra.Number) (algebra.Number, bool) {
	return x.Pow(c.Meter(), algebra.Frac(1, 2)), true
}

func absolute(c *eval.Call, x algebra.Number) (algebra.Number, bool) {
	if len(x.Symbols()) > 0 {
		return x, false
	}
	if x.Cmp(c.Meter(), algebra.Number{}) < 0 {
		return x.Neg(), true
	}
	return x, true
}

func gammaFunction(c *eval.Call, x algebra.Number) (algebra.Number, bool) {
	return formulaOrFloat(c, x, x.ExactGamma(c.Meter())), true
}

func pow(c *eval.Call) (eval.Value, error) {
	if eval.Arg(c, "exact", eval.AsBool) {
		y := number(c, "y")
		return itemwise(c, func(x algebra.Number) (algebra.Number, error) { return x.ExactPow(c.Meter(), y), nil })
	}
	return c.Fold("^", c.Value("x"), c.Value("y"))
}
