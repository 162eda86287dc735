package algebra_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

func TestSmallIntegerPowersOfFloatsAreRoundedOnce(t *testing.T) {
	m := budget.Start(t.Context())
	for base := int64(-12); base <= 12; base++ {
		for n := int64(-15); n <= 14 && base != 0; n++ {
			want := algebra.Frac(base, 4).Pow(m, algebra.Int(n)).Float64(m)
			assert.Equal(t, algebra.FromFloat(want), algebra.FromFloat(float64(base)/4).Pow(m, algebra.Int(n)), "(%d/4)^%d", base, n)
		}
	}
	require.NoError(t, m.Err())
}

func TestPowersDoNotRoundTheirExactOperand(t *testing.T) {
	m := budget.Start(t.Context())
	exact := func(text string) algebra.Number {
		r, ok := new(big.Rat).SetString(text)
		require.True(t, ok)
		return algebra.FromRat(r)
	}
	float := algebra.FromFloat
	nearOne := algebra.Int(1).Add(m, exact("1e-70"))
	for _, c := range []struct {
		base, exponent algebra.Number
		want           float64
	}{
		{float(1.0000000001), exact("1e12"), 2.6881393700484107e+43},
		{exact("1.0000000001"), float(1e12), math.Exp(100) * math.Exp(-5e-9)},
		{nearOne, exact("1e70").Add(m, exact("1/2")), math.E},
		{nearOne, float(1e70), math.E},
		{float(0x1p900), exact("1/3"), 0x1p300},
		{exact("1e400"), float(0.5), 1e200},
		{exact("1e-400"), float(-0.25), 1e100},
		{exact("-1/10"), float(301), -1e-301},
		{float(-1), exact("9007199254740993"), -1},
		{float(-1), exact("1e400"), 1},
		{float(0.5), exact("1e400"), 0},
		{float(0), exact("1e-400"), 0},
		{float(0), exact("1/3"), 0},
		{exact("1e400"), float(0), 1},
	} {
		got := c.base.Pow(m, c.exponent)
		require.NoError(t, m.Err())
		assert.True(t, got.IsFloat())
		assert.InDelta(t, c.want, got.Float64(m), 5e-16*math.Abs(c.want), "%.30v^%.30v", c.base, c.exponent)
	}
	for _, c := range []struct {
		base, exponent algebra.Number
		complaint      string
	}{
		{float(-2), nearOne, "negative number"},
		{float(-8), exact("1/3"), "negative number"},
		{float(0), exact("-1/3"), "division by zero"},
		{float(2), exact("1e400"), "beyond the range"},
		{float(2), algebra.Symbol("a"), "cannot mix with the symbol a"},
	} {
		_, err := budget.Run(t.Context(), func(m *budget.Meter) algebra.Number { return c.base.Pow(m, c.exponent) })
		assert.ErrorContains(t, err, c.complaint)
	}
}

func TestATinyExactFactorIsNotRoundedToZero(t *testing.T) {
	m := budget.Start(t.Context())
	tiny := algebra.Int(10).Pow(m, algebra.Int(-400))
	assert.Equal(t, algebra.FromFloat(1e-100), algebra.FromFloat(1e300).Mul(m, tiny))
	assert.InEpsilon(t, 1e-100, tiny.Quo(m, algebra.FromFloat(1e-300)).Float64(m), 3e-16)
	assert.InEpsilon(t, 1e100, algebra.FromFloat(1e-300).Quo(m, tiny).Float64(m), 3e-16)
	require.NoError(t, m.Err())
}

func BenchmarkFloatPow(b *testing.B) {
	for b.Loop() {
		algebra.Float(0.37).Pow(0.6)
	}
}
