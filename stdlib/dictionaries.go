package stdlib

import "github.com/sigcalc/sigcalc/eval"

func dictionaryBuiltins() []eval.Builtin {
	return []eval.Builtin{{
		Name: "dict", Params: "pairs=", Func: newDict,
		Help: "A dictionary from a list of [key, value]. d[key] reads it, key in d asks, and for walks its keys. " +
			"Keys are numbers, strings, truth values, words, polynomials, arrays, paths, and lists of those.",
		Example: `dict([[1 2, "area"], [e1, "time"]])[1 2]`, Result: "area",
	}, {
		Name: "put", Params: "d, key, value", Func: unary("d", asDict, putEntry),
		Help:    "The dictionary d with that value for the key; d itself stays as it is.",
		Example: `put(dict(), "H", 0.1)`, Result: `dict([["H", 1/10]])`,
	}, {
		Name: "keys", Params: "d", Func: unary("d", asDict, listKeys),
		Help:    "The keys of a dictionary, in the order in which they were first put.",
		Example: `keys(dict([["b", 1], ["a", 2]]))`, Result: `["b", "a"]`,
	}, {
		Name: "values", Params: "d", Func: unary("d", asDict, listValues),
		Help:    "The values of a dictionary, in the order of its keys.",
		Example: `values(dict([["b", 1], ["a", 2]]))`, Result: "[1, 2]",
	}, {
		Name: "memo", Params: "f", Func: func(c *eval.Call) (eval.Value, error) { return eval.Memo(c.Value("f")) },
		Help: "The function f, made to remember its results. Its arguments must be fit for keys of a dictionary, " +
			"and it should depend on nothing else: it does not notice when a variable changes.",
		Example: "fib = memo(fn(n) = n if n < 2 else fib(n - 1) + fib(n - 2)); fib(80)", Result: "23416728348467685",
	}}
}

func asDict(v eval.Value) (eval.Dict, error) {
	d, ok := v.(eval.Dict)
	if !ok {
		return eval.Dict{}, eval.Mismatch("a dictionary", v)
	}
	return d, nil
}

func newDict(c *eval.Call) (eval.Value, error) {
	if !c.Given("pairs") {
		return eval.Dict{}, nil
	}
	return eval.NewDict(c.Meter(), c.Value("pairs"))
}

func putEntry(c *eval.Call, d eval.Dict) (eval.Value, error) {
	return d.Put(c.Meter(), c.Value("key"), c.Value("value")), nil
}

func listKeys(c *eval.Call, d eval.Dict) (eval.Value, error)   { return d.Keys(c.Meter()), nil }
func listValues(c *eval.Call, d eval.Dict) (eval.Value, error) { return d.Values(c.Meter()), nil }
