package stdlib

import (
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

func variableBuiltins() []eval.Builtin {
	return []eval.Builtin{{
		Name: "variables", Func: listVariables,
		Help:    "The names of the global variables, sorted.",
		Example: `x = 1; "x" in variables()`, Result: "true",
	}, {
		Name: "forget", Params: "variable", Func: unary("variable", asVariableName, forget),
		Help:    "Removes the global variable of that name, and frees its memory. A function that it hid can be called again.",
		Example: `len = 3; forget("len"); len("ab")`, Result: "2",
	}}
}

func listVariables(c *eval.Call) (eval.Value, error) {
	return eval.NewList(values.Strings(c.Variables())...), nil
}

func asVariableName(v eval.Value) (string, error) {
	name, err := eval.AsString(v)
	if err != nil {
		return "", eval.Hint(err, `the name goes in quotes: forget("x")`)
	}
	return name, nil
}

func forget(c *eval.Call, name string) (eval.Value, error) { return nil, c.Forget(name) }
