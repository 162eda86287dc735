package power

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTableMatchesPow(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 50 {
		exponent, largest := 2*r.Float64(), math.Exp(10*r.NormFloat64())
		xs := []float64{0, largest, 1e-300}
		for range 200 {
			xs = append(xs, largest*math.Exp(-80*r.Float64()*r.Float64()))
		}
		powers := append([]float64(nil), xs...)
		NewTable(exponent, largest).Apply(powers)
		for k, x := range xs {
			// math.Pow itself is off by up to |y log x| units in the last place.
			require.InDelta(t, math.Pow(x, exponent), powers[k], math.Pow(x, exponent)*0x1p-52*(4+2*math.Abs(math.Log(x+1e-300))))
		}
	}
}
