package algebra_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

func TestMachineRationalsAgreeWithBigRat(t *testing.T) {
	r, m := rand.New(rand.NewPCG(1, 2)), budget.Start(t.Context())
	edges := []int64{0, 1, -1, 2, 6, math.MaxInt64, math.MinInt64, math.MaxInt64 - 1, 1 << 32, 3037000500, -(1 << 62)}
	integer := func() int64 {
		if r.IntN(2) == 0 {
			return edges[r.IntN(len(edges))]
		}
		return int64(r.Uint64()) >> r.IntN(64)
	}
	for range 20_000 {
		a, b := big.NewRat(integer(), max(1, integer())), big.NewRat(integer(), max(1, integer()))
		x, y := algebra.FromRat(a), algebra.FromRat(b)
		require.Equal(t, new(big.Rat).Add(a, b).RatString(), x.Add(m, y).String())
		require.Equal(t, new(big.Rat).Sub(a, b).RatString(), x.Sub(m, y).String())
		require.Equal(t, new(big.Rat).Mul(a, b).RatString(), x.Mul(m, y).String())
		require.Equal(t, a.Cmp(b), x.Cmp(m, y))
		require.True(t, x.Add(m, y).Sub(m, y).Equal(m, x))
		if b.Sign() != 0 {
			require.Equal(t, new(big.Rat).Quo(a, b).RatString(), x.Quo(m, y).String())
		}
	}
	require.NoError(t, m.Err())
}

func TestPowers(t *testing.T) {
	m := budget.Start(t.Context())
	huge := algebra.Int(10).Pow(m, algebra.Int(400))
	for want, got := range map[string]algebra.Number{
		"-27/8":              algebra.Frac(-2, 3).Pow(m, algebra.Int(-3)),
		"4/9":                algebra.Frac(8, 27).Pow(m, algebra.Frac(2, 3)),
		"1.4142135623730951": algebra.Int(2).Pow(m, algebra.Frac(1, 2)),
		"1":                  algebra.Int(-1).Pow(m, huge),
		"10000":              huge.Pow(m, algebra.Frac(1, 100)),
		"0":                  algebra.Int(0).Pow(m, algebra.Frac(1, 2)),
	} {
		require.Equal(t, want, got.String())
	}
	require.NoError(t, m.Err())
	algebra.Int(2).Pow(m, algebra.Int(1e12))
	require.ErrorContains(t, m.Err(), "memory limit")
}

func TestFloatsPrintWithAPointOrAnExponent(t *testing.T) {
	for x, want := range map[float64]string{1: "1.0", 0.1: "0.1", 1e-5: "1e-05", 1e21: "1e+21", 123456789: "123456789.0"} {
		require.Equal(t, want, algebra.FromFloat(x).String())
	}
	require.Equal(t, "0.0", algebra.FromFloat(0).Neg().String())
	require.Equal(t, `-1.5\times 10^{-7}`, algebra.FromFloat(-1.5e-7).LaTeX())
}
