package path_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/path"
)

// The number of paths and the size of the tensor decide between lanes, branches and
// pieces, and between a circuit, the kernels and the algebra. All must give the exact result.
func TestEveryRouteOfABatch(t *testing.T) {
	random := rand.New(rand.NewPCG(10, 1))
	for _, size := range [][2]int{{3, 5}, {4, 6}, {26, 3}} {
		for _, form := range []path.Form{path.Standard, path.Psi, path.Log} {
			r := path.Request{Shape: algebra.Shape{Dim: size[0], Level: algebra.TotalLevel(size[1])}, Form: form}
			exactShort, short := randomPath(random, size[0], 2)
			exactLong, long := randomPath(random, size[0], 4)
			wantShort, wantLong := directly(t, exactShort, r), directly(t, exactLong, r)
			for _, count := range []int{2, 8, 9, 33} {
				paths := slices.Repeat([]path.Path[float]{short}, count)
				paths[count-1] = long
				batch := must(path.Compute(t.Context(), paths, r))
				requireEntry(t, wantShort, batch.At(0), 1e-12)
				requireEntry(t, wantLong, batch.At(count-1), 1e-12)
			}
		}
	}
}

func TestEveryMemoryLimitGivesALargeLogarithmOrARefusal(t *testing.T) {
	_, p := randomPath(rand.New(rand.NewPCG(11, 1)), 4, 40)
	r := path.Request{Shape: algebra.Shape{Dim: 4, Level: algebra.TotalLevel(6)}, Form: path.Log}
	paths := slices.Repeat([]path.Path[float]{p}, 9)
	last := func(b *path.Batch[float]) float64 {
		return b.At(len(paths) - 1).Lyndon.Coefficient(algebra.NewWord(1, 3, 2, 4, 4, 2)).Float64(nil)
	}
	want, served := last(must(path.Compute(t.Context(), paths, r))), false
	for limit := int64(1 << 10); limit < 1<<26; limit += limit / 4 {
		got, err := path.Compute(budget.With(t.Context(), budget.Limits{Memory: limit}), paths, r)
		if served = err == nil; served {
			require.InEpsilon(t, want, last(got), 1e-9)
		} else {
			require.ErrorAs(t, err, new(*budget.Error))
		}
	}
	require.True(t, served)
}

// The signature of a line is finite here, but the products in its logarithm are not.
func TestAnOverflowInALogarithmAloneIsAnError(t *testing.T) {
	const level, step = 100, 4e4
	line := []path.Path[float]{must(path.New(1, []float{0, step}))}
	r := path.Request{Shape: algebra.Shape{Dim: 1, Level: algebra.TotalLevel(level)}}
	_, err := path.Compute(t.Context(), line, r)
	require.NoError(t, err)
	r.Form = path.Log
	_, err = path.Compute(t.Context(), line, r)
	require.ErrorContains(t, err, "beyond the range of floats")
}

func TestTheLogarithmOfASegmentHasNoAreas(t *testing.T) {
	segment := []path.Path[float]{must(path.New(3, []float{0, 0, 0, 0.1, 0.7, -0.3}))}
	r := path.Request{Shape: algebra.Shape{Dim: 3, Level: algebra.TotalLevel(2)}, Form: path.Log}
	require.Equal(t, "0.1*e1 + 0.7*e2 - 0.3*e3", must(path.Compute(t.Context(), segment, r)).At(0).Lyndon.String())
}
