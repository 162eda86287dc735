package model

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestPowerTableMatchesPow(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 50 {
		exponent, largest := 2*r.Float64(), math.Exp(10*r.NormFloat64())
		xs := []float64{0, largest, 1e-300}
		for range 200 {
			xs = append(xs, largest*math.Exp(-80*r.Float64()*r.Float64()))
		}
		powers := append([]float64(nil), xs...)
		newPowerTable(exponent, largest).apply(powers)
		for k, x := range xs {
			// math.Pow itself is off by up to |y log x| units in the last place.
			require.InDelta(t, math.Pow(x, exponent), powers[k], math.Pow(x, exponent)*0x1p-52*(4+2*math.Abs(math.Log(x+1e-300))))
		}
	}
}

// The covariance is 2H ∫ v^γ (v + t − s)^γ dv from 0 to s; v = s·x^20 makes that smooth enough for the midpoint rule.
func TestRiemannLiouvilleSeriesMatchTheIntegral(t *testing.T) {
	for _, hurst := range []float64{0.02, 0.3, 0.5, 0.75, 0.99} {
		for _, s := range []float64{0.01, 0.5, 0.67, 0.9, 0.9999} {
			const n = 200_000
			g, want := hurst-0.5, 0.0
			for k := range n {
				x := (float64(k) + 0.5) / n
				v := s * math.Pow(x, 20)
				want += 2 * hurst * math.Pow(v*(v+1-s), g) * 20 * v / x / n
			}
			require.InEpsilon(t, want, NewRiemannLiouville(hurst).Cov(0, 0, s, 1, 1-s), 1e-8, "H = %g, s = %g", hurst, s)
		}
	}
}
