package kernel

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

func randomSample(t *testing.T, r *rand.Rand, count int, size algebra.Number) (exact []exactPath, floats []floatPath) {
	for range count {
		p := randomPath(t, r, 2+r.IntN(4), 2, size)
		exact, floats = append(exact, p), append(floats, toFloats(t, p))
	}
	return exact, floats
}

func TestTheValueKeepsItsDigitsForSmallPaths(t *testing.T) {
	m, r := budget.Start(t.Context()), rand.New(rand.NewPCG(5, 5))
	for _, size := range []algebra.Number{algebra.Frac(1, 8), algebra.Frac(1, 1<<40)} {
		for _, first := range []int{2, 5} {
			exact, floats := randomSample(t, r, 7, size)
			want, err := MMD(t.Context(), exact[:first], exact[first:], Options{Level: upTo(8)}, 200, 1)
			require.NoError(t, err)
			for _, level := range []*algebra.Level{nil, upTo(8)} {
				got, err := MMD(t.Context(), floats[:first], floats[first:], Options{Level: level}, 200, 1)
				require.NoError(t, err)
				assert.InEpsilon(t, want.Value.Float64(m), got.Value.Float64(m), 1e-9)
				assert.Equal(t, want.PValue, got.PValue)
			}
		}
	}
}

func TestThePValueIsUniformUnderTheNull(t *testing.T) {
	// With 9 permutations, the p-value is one of 10 tenths.
	const tests, permutations = 1000, 9
	r := rand.New(rand.NewPCG(6, 6))
	var counts [permutations + 1]float64
	for seed := range uint64(tests) {
		_, paths := randomSample(t, r, 16, algebra.Frac(1, 2))
		d, err := MMD(t.Context(), paths[:10], paths[10:], Options{Tol: 1e-4}, permutations, seed)
		require.NoError(t, err)
		counts[int(d.PValue*(permutations+1)-0.5)]++
	}
	chiSquare, expected := 0.0, float64(tests)/float64(len(counts))
	for _, count := range counts {
		chiSquare += (count - expected) * (count - expected) / expected
	}
	assert.Less(t, chiSquare, 27.9, "the quantile 0.999 for 9 degrees of freedom: %v", counts)
}

func TestTiesCountAsAtLeastAsLarge(t *testing.T) {
	up, down := through(t, 1, 0, 0.3), through(t, 1, 0, -0.7)
	// Of the 20 splits, the given one and its mirror image are the largest.
	d, err := MMD(t.Context(), []floatPath{up, up, up}, []floatPath{down, down, down}, Options{}, 20000, 1)
	require.NoError(t, err)
	assert.InDelta(t, 0.1, d.PValue, 0.01)
	d, err = MMD(t.Context(), []floatPath{up, up, up}, []floatPath{up, up}, Options{}, 100, 1)
	require.NoError(t, err)
	assert.Equal(t, 1.0, d.PValue)
}

func TestASeedGivesOneResultOnAnyThreads(t *testing.T) {
	_, paths := randomSample(t, rand.New(rand.NewPCG(7, 7)), 30, algebra.Frac(1, 2))
	run := func(threads int, seed uint64) Discrepancy {
		d, err := MMD(budget.With(t.Context(), budget.Limits{Threads: threads}), paths[:12], paths[12:], Options{}, 5000, seed)
		require.NoError(t, err)
		return d
	}
	assert.Equal(t, run(1, 1), run(4, 1))
	assert.NotEqual(t, run(1, 1).PValue, run(1, 2).PValue)
}
