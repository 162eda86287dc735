package eval_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/eval"
)

// BenchmarkLanguage times the evaluator alone. Each script takes about a million steps.
func BenchmarkLanguage(b *testing.B) {
	for _, work := range []struct{ name, setup, code string }{
		{"float loop", "", "x = one; for i in 1..1000000 { x = x*0.999 + 0.5 }"},
		{"float loop in a function", "fn f(x) { for i in 1..1000000 { x = x*0.999 + 0.5 }; return x }", "f(one)"},
		{"while loop", "fn f() { i = 0; s = 0; while i < 1000000 { i = i + 1; if i % 3 == 0 { s = s + i } }; return s }", "f()"},
		{"recursive calls", "fn fib(n) { if n < 2 { return n }; return fib(n - 1) + fib(n - 2) }", "fib(28)"},
		{"closure calls", "fn adder(a) = fn(x) = x + a; fn f(g, x) { for i in 1..1000000 { x = g(x) }; return x }", "f(adder(one), one)"},
		{"comprehension", "", "[i*i for i in 1..1000000]"},
		{"filtered comprehension", "", "[one*i*j for i in 1..1000 for j in 1..1000 if (i + j) % 2 == 0]"},
		{"indexing", "xs = [one*i for i in 1..1000]; fn f(xs) { s = 0; for k in 1..1000 { for i in 1..1000 { s = s + xs[i] } }; return s }", "f(xs)"},
		{"nested indexing", "A = [[one*i*j for j in 1..1000] for i in 1..1000]; fn f(A) { s = 0; for i in 1..1000 { for j in 1..1000 { s = s + A[i][j] } }; return s }", "f(A)"},
		{"builtin calls", "fn f(x) { for i in 1..1000000 { x = same(x) }; return x }", "f(one)"},
	} {
		b.Run(work.name, func(b *testing.B) {
			in := eval.New(eval.Builtins(
				eval.Builtin{Name: "one", Constant: eval.Float(1)},
				eval.Builtin{Name: "same", Params: "x", Strict: true, Func: func(c *eval.Call) (eval.Value, error) { return c.Value("x"), nil }},
			))
			_, err := in.Eval(b.Context(), work.setup)
			require.NoError(b, err)
			b.ReportAllocs()
			for b.Loop() {
				_, err := in.Eval(b.Context(), work.code)
				require.NoError(b, err)
			}
		})
	}
}
