package eval_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/eval"
)

// around calls f on n, and then reads n again. A failure of f gives the result "failed".
func around(c *eval.Call) (eval.Value, error) {
	inner, err := c.Apply(c.Value("f"), c.Value("n"))
	if err != nil {
		inner = eval.String("failed")
	}
	return eval.NewList(c.Value("n"), inner), nil
}

func TestCallsThatShareStorageKeepTheirArguments(t *testing.T) {
	in := eval.New(eval.Builtins(
		eval.Builtin{Name: "around", Params: "f, n", Strict: true, Func: around},
		eval.Builtin{Name: "explode", Params: "n", Strict: true, Func: func(*eval.Call) (eval.Value, error) { panic("boom") }},
	))
	v, err := in.Eval(t.Context(), `
		fn down(n) = explode(n) if n == 0 else around(down, n - 1)
		fn flat(v) = 0 if "failed" in v else v[1] + flat(v[2])
		[flat(down(40)) for i in 1..2]`)
	require.NoError(t, err)
	assert.Equal(t, "[780, 780]", v.String()) // 39 + 38 + … + 1
}

func TestABuiltinThatIsNotStrictKeepsItsCall(t *testing.T) {
	var kept *eval.Call
	in := eval.New(eval.Builtins(
		eval.Builtin{Name: "around", Params: "f, n", Strict: true, Func: around},
		eval.Builtin{Name: "keep", Params: "x", Func: func(c *eval.Call) (eval.Value, error) {
			kept = c
			return nil, nil
		}},
	))
	_, err := in.Eval(t.Context(), "around(fn(n) = n, 1); keep(2); around(fn(n) = n, 3)")
	require.NoError(t, err)
	assert.Equal(t, "2", kept.Value("x").String())
}
