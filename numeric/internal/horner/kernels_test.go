package horner

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Each set of kernels, the Go twins included, must match the scalar program on ragged batches.
func TestKernelsMatchTheirTwins(t *testing.T) {
	r, m := rand.New(rand.NewPCG(3, 4)), budget.Start(t.Context())
	shapes := []algebra.Shape{
		{Dim: 2, Level: algebra.TotalLevel(0)}, {Dim: 3, Level: algebra.TotalLevel(1)}, {Dim: 2, Level: algebra.TotalLevel(7)},
		{Dim: 19, Level: algebra.TotalLevel(2)}, {Dim: 2, Level: algebra.MixedLevel(6, 2)},
		{Dim: 4, Level: algebra.TotalLevel(4), Symmetric: true, Split: algebra.NewSplit(2)},
	}
	for dim := 1; dim <= 9; dim++ {
		shapes = append(shapes, algebra.Shape{Dim: dim, Level: algebra.TotalLevel(3)})
	}
	for _, shape := range shapes {
		layout, err := algebra.NewLayout(t.Context(), shape)
		require.NoError(t, err)
		program, plan := Compile(m, GraphOf(m, layout)), NewPlan(m, layout)
		paths := make([][]algebra.Float, 5+r.IntN(4))
		for i := range paths {
			for range (20 + r.IntN(30)) * shape.Dim {
				paths[i] = append(paths[i], algebra.Float(r.Float64()))
			}
		}
		for _, plan.kernels = range availableKernels() {
			lanes := plan.NewLanes(m)
			lanes.Run(paths)
			for lane, points := range paths {
				got := make([]algebra.Float, layout.Len())
				for i := range got {
					got[i] = algebra.Float(lanes.At(i, lane))
				}
				requireClose(t, Run(m, program, points), got, plan.name)
			}
		}
		requireClose(t, Run(m, program, paths[0]), plan.Single(m, paths[0]), "single")
	}
	require.NoError(t, m.Err())
}

func requireClose(t *testing.T, want, got []algebra.Float, name string) {
	t.Helper()
	require.Len(t, got, len(want))
	for i := range want {
		if d := want[i] - got[i]; !(max(d, -d) < 1e-13) {
			require.Equal(t, want[i], got[i], "%s, coordinate %d", name, i)
		}
	}
}
