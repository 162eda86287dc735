package horner

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// The dimensions leave every remainder of a vector, and the larger tensors have many blocks.
func TestLogarithmsMatchTheAlgebra(t *testing.T) {
	r, m := rand.New(rand.NewPCG(9, 10)), budget.Start(t.Context())
	for dim := 1; dim <= 2*Width+1; dim++ {
		for depth := 0; depth <= 12 && math.Pow(float64(dim), float64(depth)) <= 20_000; depth++ {
			layout, err := algebra.NewLayout(t.Context(), algebra.Shape{Dim: dim, Level: algebra.TotalLevel(depth)})
			require.NoError(t, err)
			coords := []algebra.Float{1}
			for len(coords) < layout.Len() {
				coords = append(coords, algebra.Float(r.Float64()-0.5))
			}
			a, err := algebra.NewTensor(layout, coords)
			require.NoError(t, err)
			logarithm, err := a.Log(t.Context())
			require.NoError(t, err)
			want := make([]algebra.Float, len(coords))
			for i := range want {
				want[i] = logarithm.At(i)
			}
			for _, k := range availableKernels() {
				got := slices.Clone(coords)
				k.planFull(dim, depth).NewLogarithms(m).Apply(got)
				requireClose(t, want, got, k.name)
			}
		}
	}
	require.NoError(t, m.Err())
}
