package stdlib_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/eval"
)

// Each cost differs from one before it in a single part, and must get the answer that a new interpreter gives.
func TestCostsThatShareProductsKeepTheirOwnAnswers(t *testing.T) {
	shared := newSession(t)
	for _, code := range []string{
		"track(fbm(0.1), [2, 1], 0.1)",
		"track(fbm(0.3), [2, 1], 0.1)",
		"track(fbm(0.3), [2, 1], 2)",
		"track(fbm(0.3), [2, 1], 2, y0=1)",
		"track(fbm(0.3), [2, 1], 2, y0=1, T=3)",
		"track(fbm(0.3), [3, 1], 2, y0=1, T=3)",
		"track(fbm(0.3, dim=2), [2, 1], 2)",
		"track(fbm(0.3, dim=2), [2, 1], 2, component=2)",
		"minimize(fn(l) = gshuffle_pow(l - 2 2, 2) ⊗ 1, bm(), [1, 1])",
		"minimize(fn(l) = gshuffle_pow(l - 2 2, 2) ⊗ 1 1, bm(), [1, 1])",
		"minimize(fn(l) = 1 ⊗ gshuffle_pow(l - 2 2, 2), bm(), [1, 1])",
		"minimize(fn(l) = gshuffle_pow(l - 1 1, 2) ⊗ 1, bm(), [1, 0])",
		"minimize(fn(l) = shuffle_pow(l - 1 1, 2) ⊗ 1, bm(), [1, 0])",
		"minimize(fn(l) = gshuffle_pow(2*l - 2 2, 2) ⊗ 1, bm(), [1, 1])",
		"minimize(fn(l) = ((l - 2 2) • (l - 1 1)) ⊗ 1, bm(), [1, 1])",
		"regular 2; minimize(fn(l) = gshuffle_pow(l - 2 2, 2) ⊗ 2, bm(), [1, 1])",
	} {
		want := newSession(t).run(code)
		require.Contains(t, want, "value", code)
		assert.Equal(t, want, shared.run(code), code)
	}
}

func TestASecondEntryOfATableReusesTheProducts(t *testing.T) {
	const code = "track(fbm(0.1), [6, 1], 0.1)"
	allocations := func(interpreter func() *eval.Interpreter) float64 {
		return testing.AllocsPerRun(1, func() { // which runs it once beforehand
			_, err := interpreter().Eval(t.Context(), code)
			require.NoError(t, err)
		})
	}
	shared := quiet()
	first := allocations(func() *eval.Interpreter { return quiet() })
	second := allocations(func() *eval.Interpreter { return shared })
	assert.Less(t, second, 0.8*first)
}

func TestKeptProductsStayWithinTheMemoryLimit(t *testing.T) {
	in := quiet(eval.WithLimits(eval.Limits{Memory: 2 << 20}))
	for k := range 150 {
		_, err := in.Eval(t.Context(), fmt.Sprintf("minimize(fn(l) = gshuffle_pow(%d*l - e2, 2) ⊗ 1, fbm(0.3), [4, 1])", k+1))
		require.NoError(t, err, k)
	}
}
