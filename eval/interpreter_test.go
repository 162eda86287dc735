package eval_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/lang"
)

func value(t *testing.T, in *eval.Interpreter, code string) string {
	t.Helper()
	v, err := in.Eval(t.Context(), code)
	require.NoError(t, err)
	return v.String()
}

func TestEvalReturnsTheLastValueAndPrintsTheOthers(t *testing.T) {
	var out strings.Builder
	in := eval.New(eval.Output(&out))
	require.Equal(t, "3", value(t, in, "1; x = 2; x + 1"))
	require.Equal(t, "1\n", out.String())
	v, err := in.Eval(t.Context(), "y = x")
	require.NoError(t, err)
	require.Equal(t, eval.None{}, v)
}

func TestReportShowsTheLineTheHintAndTheStack(t *testing.T) {
	err := eval.New().Run(t.Context(), "a.sig", "fn f(κ) = κ + 1 2\nfn g(x) {\n\treturn f(x)\n}\ng(3)")
	var failure *eval.Error
	require.ErrorAs(t, err, &failure)
	require.Equal(t, `a.sig:1:13: the number 3 does not mix with words
    fn f(κ) = κ + 1 2
                ^
hint: write e3 for the letter, or 3*∅ for the constant
in f, called at a.sig:3:9
in g, called at a.sig:5:1`, failure.Report())

	var syntax *lang.Error
	require.ErrorAs(t, eval.New().Run(t.Context(), "a.sig", "(1"), &syntax)
	require.True(t, syntax.Incomplete)
}

func TestHostFunctions(t *testing.T) {
	broken := errors.New("broken")
	in := eval.New(eval.Builtins(
		eval.Builtin{Name: "describe", Params: `a, b=1/2, c="x", d=, rest..., name=...`, Func: func(c *eval.Call) (eval.Value, error) {
			return eval.NewList(c.Value("b"), c.Value("c"), eval.Bool(c.Given("d")), eval.NewList(c.Rest()...), eval.NewRecord(c.Keywords()...)), nil
		}},
		eval.Builtin{Name: "twice", Params: "f, x", Func: func(c *eval.Call) (eval.Value, error) {
			once, err := c.Apply(c.Value("f"), c.Value("x"))
			if err != nil {
				return nil, err
			}
			return c.Apply(c.Value("f"), once)
		}},
		eval.Builtin{Name: "fail", Func: func(*eval.Call) (eval.Value, error) { return nil, broken }},
		eval.Builtin{Name: "explode", Func: func(*eval.Call) (eval.Value, error) { panic("boom") }},
	))
	assert.Equal(t, `[1/2, "x", false, [], record()]`, value(t, in, "describe(0)"))
	assert.Equal(t, `[1, 2, true, [4,], record(z=5)]`, value(t, in, "describe(0, 1, 2, 3, 4, z=5)"))
	assert.Equal(t, "81", value(t, in, "twice(fn(x) = x^2, 3)"))

	_, err := in.Eval(t.Context(), "twice(fn(x) = fail(), 1)")
	require.ErrorIs(t, err, broken)
	_, err = in.Eval(t.Context(), "1 + twice(fn(x) = explode(), 1)")
	require.EqualError(t, err, "<input>:1:19: explode: internal error: boom")
	assert.Equal(t, "2", value(t, in, "1 + 1"))
}

// hostile is a host's value that panics when it is printed.
type hostile struct{}

func (hostile) String() string { panic("boom") }
func (hostile) Type() string   { return "hostile" }

func TestNoPanicCrossesTheAPI(t *testing.T) {
	in := eval.New(eval.Output(&strings.Builder{}))
	require.NoError(t, in.Set("x", hostile{}))
	require.ErrorContains(t, in.Run(t.Context(), "t", "x"), "boom")
	require.Error(t, in.Set("e1", eval.Int(1)))
	_, err := in.Call(t.Context(), "missing", nil)
	require.ErrorContains(t, err, "unknown name missing")
}

func TestInterpretersShareNothing(t *testing.T) {
	first, second := eval.New(), eval.New()
	value(t, first, "regular 2; x = 1")
	_, found := second.Get("x")
	require.False(t, found)
	require.Equal(t, "[2 3]", value(t, second, "[3 2]"))
	require.Equal(t, "[3 2]", value(t, first, "[3 2]"))
}

func TestOverrides(t *testing.T) {
	var out strings.Builder
	in := eval.New(eval.Output(&out))
	const script = "a = 1; n = 1/0; n; n = n + 1; n; free"
	require.NoError(t, in.Run(t.Context(), "t", script, eval.Override{Name: "n", Code: "a + 4"}, eval.Override{Name: "free", Code: "1 2"}))
	require.Equal(t, "5\n6\n1 2\n", out.String())
	for _, o := range []eval.Override{{Name: "m", Code: "1"}, {Name: "n", Code: "1 +"}, {Name: "n", Code: "1; 2"}, {Name: "n", Code: "=1"}, {Name: "e1", Code: "1"}} {
		assert.ErrorIs(t, in.Run(t.Context(), "t", script, o), eval.ErrOverride, o)
	}
}

func TestDepthAndSizeLimits(t *testing.T) {
	recurse := eval.Builtin{Name: "again"}
	in := eval.New(eval.WithLimits(eval.Limits{SourceBytes: 1 << 20, Digits: 100}))
	recurse.Func = func(c *eval.Call) (eval.Value, error) { return in.Eval(c.Context(), "again()") }
	in.Register(recurse)
	for code, want := range map[string]string{
		"fn f(n) = f(n + 1); f(1)": "call depth",
		"fn f(n) = " + strings.Repeat("[1, ", 400) + "f(n)" + strings.Repeat("]", 400) + "; f(1)": "call depth",
		"again()":                              "call depth",
		"x = []; for i in 1..999 { x = [x,] }": "nesting",
		strings.Repeat(" ", 1<<20+1):           "source size",
		"10^101":                               "digits",
		"1/3^60":                               "digits",
	} {
		_, err := in.Eval(t.Context(), code)
		var limit *budget.Error
		require.ErrorAs(t, err, &limit, "%.40s", code)
		assert.Equal(t, want, limit.Limit, "%.40s", code)
	}
}

func TestLongFlatInputIsNoProblem(t *testing.T) {
	in := eval.New()
	require.Equal(t, "100001", value(t, in, strings.Repeat("1 + ", 100_000)+"1"))
	printed := value(t, in, "p = (e1 - 2*e2)^14; p")
	require.Equal(t, "true", value(t, in, printed+" == p"))
	require.Equal(t, "3", value(t, in, "fn f() { for i in 1..10^15 { if i == 3 { return i } } }; f()"))
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	in := eval.New(eval.Builtins(eval.Builtin{Name: "stop", Func: func(*eval.Call) (eval.Value, error) { cancel(); return nil, nil }}))
	_, err := in.Eval(ctx, "x = 1; stop(); x = 2")
	require.ErrorIs(t, err, context.Canceled)
	require.Equal(t, "1", value(t, in, "x"))
}
