package stdlib_test

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func BenchmarkScripts(b *testing.B) {
	for _, work := range [][2]string{
		{"start", "psi(1 2 1 3)"},
		{"track/10,1", "track(fbm(0.1), level=[10, 1], kappa=0.1)"},
		{"track/table", "[[track_optimum(fbm(H), 0.1), [track(fbm(H), [n, 1], 0.1) for n in 2..10]] for H in linspace(0.01, 0.49, 13)]"},
		{"rational", "log(sig([[i, i^2 % 7, 1/i] for i in 1..10], 6))"},
	} {
		b.Run(work[0], func(b *testing.B) {
			for b.Loop() {
				_, err := quiet().Eval(b.Context(), work[1])
				require.NoError(b, err)
			}
		})
	}
}
