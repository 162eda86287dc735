package expected_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/numeric/expected"
	"github.com/sigcalc/sigcalc/numeric/process"
)

// must unwraps a result that a test has no reason to doubt; a panic fails the test.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func percent(n int64) algebra.Number { return algebra.Frac(n, 100) }

func fbm(hurst int64, dim int) process.Process {
	return must(process.FBM(context.Background(), percent(hurst), dim))
}

func liouville(hurst int64, dim int) process.Process {
	one := must(process.RiemannLiouville(context.Background(), percent(hurst)))
	return must(process.Independent(context.Background(), slices.Repeat([]process.Process{one}, dim)...))
}

func reverting(theta, mean, sigma, x0 int64) process.Reverting {
	return process.Reverting{Theta: percent(theta), Mean: percent(mean), Sigma: percent(sigma), X0: percent(x0)}
}

func heston() process.Process {
	return must(process.Heston(context.Background(), reverting(200, 4, 30, 9), percent(-70)))
}

func word(letters ...algebra.Letter) algebra.Poly[algebra.Number] {
	return algebra.Monomial(algebra.Int(1), algebra.NewWord(letters...))
}

func esig(tb testing.TB, x process.Process, level algebra.Level, symmetric bool, o expected.Options) expected.Result {
	tb.Helper()
	result, err := expected.Signature(tb.Context(), x, level, symmetric, o)
	require.NoError(tb, err)
	return result
}

// requireAgreement checks that two results differ by no more than their own error estimates, times a factor.
func requireAgreement(t *testing.T, a, b expected.Result, factor float64) {
	t.Helper()
	require.Equal(t, a.Values.Shape(), b.Values.Shape())
	for i, w := range a.Values.Layout().Words() {
		if gap := math.Abs(float64(a.Values.At(i) - b.Values.At(i))); !(gap <= factor*float64(a.Errors.At(i)+b.Errors.At(i))) {
			require.Failf(t, "the routes disagree", "at %v: %v ± %v by %s, and %v ± %v by %s",
				w, a.Values.At(i), a.Errors.At(i), a.Method, b.Values.At(i), b.Errors.At(i), b.Method)
		}
	}
}

func with(o expected.Options, method expected.Method) expected.Options {
	o.Method = method
	return o
}

// requireClosedMatchesQuadrature also checks that the quadrature meets its tolerance.
func requireClosedMatchesQuadrature(t *testing.T, x process.Process, level algebra.Level, o expected.Options) {
	t.Helper()
	numeric := esig(t, x, level, true, with(o, expected.Quadrature))
	require.Empty(t, numeric.Warning)
	requireAgreement(t, esig(t, x, level, true, with(o, expected.Closed)), numeric, 1)
}
