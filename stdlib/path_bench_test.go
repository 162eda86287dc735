package stdlib_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/eval"
)

// benchmarkAfter times each piece of code on one thread.
func benchmarkAfter(b *testing.B, name, setup string, codes ...string) {
	b.Run(name, func(b *testing.B) {
		in := quiet(eval.WithLimits(eval.Limits{Threads: 1}))
		_, err := in.Eval(b.Context(), setup)
		require.NoError(b, err)
		for _, code := range codes {
			b.Run(code, func(b *testing.B) {
				for b.Loop() {
					_, err := in.Eval(b.Context(), code)
					require.NoError(b, err)
				}
			})
		}
	})
}

func BenchmarkBatches(b *testing.B) {
	// The dimension, the level, the points and the paths.
	for _, s := range [][4]int{
		{4, 6, 257, 512}, {8, 4, 257, 512}, {5, 4, 100, 1000}, {20, 3, 200, 100}, {3, 3, 10, 100000},
		{2, 4, 1025, 4096}, {2, 10, 257, 512}, {3, 6, 1000001, 1}, {50, 2, 100, 1000}, {4, 6, 10, 1000}, {4, 6, 257, 1}, {6, 7, 50, 16},
		{4, 9, 100, 1}, {3, 10, 100, 8}, {20, 4, 50, 10}, {4, 6, 20, 1}, {2, 2, 2, 100000}, {4, 6, 2, 1000},
	} {
		setup := fmt.Sprintf("n = %d; xs = sample(bm(%d), %d, paths=%d, seed=1)", s[1], s[0], s[2]-1, s[3])
		benchmarkAfter(b, fmt.Sprint(s), setup, "sig(xs, n)", "logsig(xs, n)", `sig(xs, n, coords="psi")`)
	}
}

func BenchmarkCoordinates(b *testing.B) {
	for _, dim := range []int{2, 4} {
		benchmarkAfter(b, fmt.Sprint(dim), fmt.Sprintf("xs = sample(bm(%d), 200, paths=400, seed=1)", dim),
			"sig(xs, 6)", `sig(xs, 6, coords="psi")`, "logsig(xs, 6)", `logsig(xs, 6, basis="hall")`, `sig(xs, 6, coords="psi", symmetric=true)`,
			`sig(xs, [21, 2], coords="psi")`, `sig(xs, [21, 2], coords="psi", symmetric=true)`,
			`sig(xs, [4, 3], coords="psi")`, `sig(xs, [4, 3], coords="psi", symmetric=true)`)
	}
}

func BenchmarkParts(b *testing.B) {
	for _, points := range []string{"10^5", "10^6"} {
		benchmarkAfter(b, points, "x = sample(bm(3), "+points+", seed=1)",
			"sig(x, 3, stream=true)", "logsig(x, 3, stream=true)", "sig(x, 3, window=10)", "sig(x, 3, window=100)",
			"sig(x, 3, window=10000)", `sig(x, 3, window=100, coords="psi")`, "array(logsig(x, 3, window=100))")
	}
}

func BenchmarkGradients(b *testing.B) {
	// The dimension, the level and the segments.
	for _, s := range [][3]int{{4, 6, 1000}, {4, 6, 100}, {4, 6, 10}, {5, 4, 1000}, {5, 4, 100}, {2, 10, 1000}, {3, 3, 100000}} {
		setup := fmt.Sprintf("x, y = sample(bm(%d), %d, paths=2, seed=1); p = poly(sig(y, %d))", s[0], s[2], s[1])
		benchmarkAfter(b, fmt.Sprint(s), setup, "gradient(p, x)", "pair(p, x)")
	}
}
