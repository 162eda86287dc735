package bigmath_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mathext"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/algebra/internal/bigmath"
)

// crossingIntegral is ∫ x^p e^x Γ(1 + p, x)² dx / Γ(1 + p), in the variable log x.
func crossingIntegral(p float64) float64 {
	integrand := func(t float64) float64 {
		x := math.Exp(t)
		tail := mathext.GammaIncRegComp(1+p, x)
		return math.Exp((1+p)*t+x) * tail * tail * math.Gamma(1+p)
	}
	const nodes = 200
	return quad.Fixed(integrand, -40/(1+p), -5, nodes, nil, 0) + quad.Fixed(integrand, -5, 5.3, nodes, nil, 0)
}

func TestCrossingAndItsSlopeAreThoseOfTheIntegral(t *testing.T) {
	m := budget.Start(t.Context())
	for tenths := int64(-9); tenths <= 60; tenths++ {
		p, rough := big.NewRat(tenths, 10), float64(tenths)/10
		value, _ := bigmath.Crossing(m, p, 53).Float64()
		assert.InEpsilon(t, crossingIntegral(rough), value, 1e-12, p)
		const h = 1e-5
		slope, _ := bigmath.CrossingDerivative(m, p, 1, 80).Float64()
		assert.InEpsilon(t, (crossingIntegral(rough+h)-crossingIntegral(rough-h))/(2*h), slope, 1e-6, p)
	}
	require.NoError(t, m.Err())
}

// log2Gap returns log₂|x − y|, rounded up.
func log2Gap(x, y *big.Float) float64 {
	gap := new(big.Float).Sub(x, y)
	if gap.Sign() == 0 {
		return math.Inf(-1)
	}
	return float64(gap.MantExp(nil))
}

func TestCrossingHasAllItsBits(t *testing.T) {
	m := budget.Start(t.Context())
	for _, prec := range []uint{8, 100, 2000} {
		for _, n := range []int64{0, 1, 2, 3, 10, 60} {
			want := new(big.Float).SetInt(bigmath.CrossingAtInteger(m, big.NewInt(n)))
			got := bigmath.Crossing(m, big.NewRat(n, 1), prec)
			assert.LessOrEqual(t, log2Gap(got, want), float64(want.MantExp(nil))-float64(prec), "J(%d)", n)
		}
		// J(−1/2) = log 4
		gap := log2Gap(bigmath.Crossing(m, big.NewRat(-1, 2), prec), bigmath.Log(m, big.NewFloat(4), 2*prec))
		assert.LessOrEqual(t, gap, 1-float64(prec))
	}
	require.NoError(t, m.Err())
}

func TestDerivativesOfCrossingMeetTheirBounds(t *testing.T) {
	m := budget.Start(t.Context())
	for _, p := range []*big.Rat{big.NewRat(-999999, 1000000), big.NewRat(-1, 5), new(big.Rat), big.NewRat(7, 5), big.NewRat(41, 2)} {
		for order := range 5 {
			fine, bound := bigmath.CrossingDerivative(m, p, order, 200), bigmath.Log2CrossingBound(m, p, order)
			assert.Less(t, float64(fine.MantExp(nil)), bound)
			assert.Less(t, log2Gap(fine, bigmath.CrossingDerivative(m, p, order, 80)), bound-80)
		}
	}
	require.NoError(t, m.Err())
}
