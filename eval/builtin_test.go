package eval_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
)

func TestAskingForAnUnlistedParameter(t *testing.T) {
	byArg := func(c *eval.Call) (eval.Value, error) { return eval.Int(eval.Arg(c, "tyop", eval.AsInt)), nil }
	byValue := func(c *eval.Call) (eval.Value, error) { return c.Value("tyop"), nil }
	byGiven := func(c *eval.Call) (eval.Value, error) { return eval.Bool(c.Given("tyop")), nil }
	for _, c := range []struct {
		ask          func(*eval.Call) (eval.Value, error)
		lenient      string
		strictAllows bool
	}{{byArg, "0", false}, {byValue, "nothing", false}, {byGiven, "false", true}} {
		b := eval.Builtin{Name: "f", Params: "typo=1", Func: c.ask}
		assert.Equal(t, c.lenient, value(t, eval.New(eval.Builtins(b)), "f(5)"))

		b.Strict = true
		_, err := eval.New(eval.Builtins(b)).Eval(t.Context(), "f(5)")
		if c.strictAllows {
			assert.NoError(t, err)
			continue
		}
		var defect *budget.InternalError
		require.ErrorAs(t, err, &defect)
		assert.EqualError(t, err, `<input>:1:1: f: internal error: it asks for the argument "tyop", which its Params do not list`)
	}
}

func TestMalformedParams(t *testing.T) {
	for params, fault := range map[string]string{
		"x, mode=fast": `"mode=fast" in its Params has a default that is not`,
		`x, mode="a`:   `"mode=\"a" in its Params has a default that is not`,
		"x, x=1":       `"x=1" in its Params repeats a name`,
		"x,":           `"" in its Params has no name`,
		"x, a b=1":     `"a b=1" in its Params does not start with a name`,
	} {
		b := eval.Builtin{Name: "f", Params: params, Func: func(c *eval.Call) (eval.Value, error) { return c.Value("x"), nil }}
		assert.Equal(t, "5", value(t, eval.New(eval.Builtins(b)), "f(5)"), params)

		b.Strict = true
		_, err := eval.New(eval.Builtins(b)).Eval(t.Context(), "f(5)")
		assert.ErrorContains(t, err, fault)
	}
}

// holey is a faulty sequence whose items are nil.
type holey struct{ eval.List }

func (holey) At(int) eval.Value { return nil }

func TestAHostsNilIsNeverTakenForANumber(t *testing.T) {
	in := eval.New()
	require.NoError(t, in.Set("xs", holey{eval.NewList(eval.Int(1))}))
	for _, code := range []string{"xs[1] + 1", "[x + 1 for x in xs]"} {
		_, err := in.Eval(t.Context(), code)
		assert.Error(t, err, code)
	}
}

// impostor is a host's value that takes the name of another kind.
type impostor struct{ name string }

func (impostor) String() string { return "impostor" }
func (i impostor) Type() string { return i.name }

func TestTheNameOfAKindDecidesNothing(t *testing.T) {
	for _, c := range []struct{ name, code string }{
		{"class", "for i in x { }"}, {"missing result", "if x { }"}, {"polynomial", "x[1]"}, {"tensor", "x[1]"}, {"truth value", "true == x"},
	} {
		in := eval.New()
		require.NoError(t, in.Set("x", impostor{c.name}))
		_, err := in.Eval(t.Context(), c.code)
		var failure *eval.Error
		require.ErrorAs(t, err, &failure, c.code)
		assert.Empty(t, failure.Hint, c.code)
	}
}
