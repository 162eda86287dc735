package elementary_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/elementary"
)

const pointsPerRange = 200

// points draws arguments.
type points struct{ *rand.Rand }

func (p points) draw(next func() float64) []float64 {
	xs := make([]float64, pointsPerRange)
	for i := range xs {
		xs[i] = next()
	}
	return xs
}

func (p points) between(low, high float64) []float64 {
	return p.draw(func() float64 { return low + (high-low)*p.Float64() })
}

// octaves draws from [2^low, 2^high), with every exponent as likely.
func (p points) octaves(low, high int) []float64 {
	return p.draw(func() float64 { return math.Ldexp(1+p.Float64(), low+p.IntN(high-low)) })
}

// nearOne draws 1 + side·d, for d down to the last place.
func (p points) nearOne(side float64) []float64 {
	return p.draw(func() float64 { return 1 + side*math.Ldexp(1+p.Float64(), -2-p.IntN(51)) })
}

// nearQuarterTurns draws floats at every small distance from multiples of π/2.
func (p points) nearQuarterTurns(r reference) []float64 {
	return p.draw(func() float64 {
		turns := 1 + p.Int64N(1<<p.IntN(50))
		x, _ := mul(r.pi, of(float64(turns)/2)).Float64()
		return x + math.Ldexp(p.Float64(), -p.IntN(80))
	})
}

// nearPoles draws points on both sides of the negative integers.
func (p points) nearPoles() []float64 {
	return p.draw(func() float64 {
		return -float64(1+p.IntN(190)) + math.Copysign(math.Ldexp(1, -1-p.IntN(44)), p.NormFloat64())
	})
}

func bothSigns(ranges ...[]float64) []float64 {
	xs := slices.Concat(ranges...)
	for _, x := range xs {
		xs = append(xs, -x)
	}
	return xs
}

func TestFunctionsKeepTheirDigitsOverTheWholeRange(t *testing.T) {
	r, p := newReference(budget.Start(t.Context())), points{rand.New(rand.NewPCG(1, 2))}
	small := slices.Concat(p.octaves(-1074, -1020), p.octaves(-1020, -60), p.octaves(-60, 0), p.between(0, 1))
	large := slices.Concat(p.between(1, 30), p.octaves(0, 64), p.octaves(64, 1024), []float64{math.MaxFloat64})
	belowOne := bothSigns(small, p.nearOne(-1))
	exponents := bothSigns(small, p.between(1, 30), p.between(30, 708), p.between(708, 711), p.between(711, 750))
	hardestAngle := math.Ldexp(6381956970095103, 797) // the float closest to a multiple of π/2
	angles := bothSigns(small, large, p.nearQuarterTurns(r), p.nearQuarterTurns(r), []float64{math.Pi, math.Pi / 2, hardestAngle})
	for _, f := range []struct {
		name      string
		float     func(float64) float64
		truth     func(*big.Float) *big.Float
		maxUnits  float64
		arguments []float64
	}{
		{"sqrt", elementary.Sqrt, sqrt, 0, slices.Concat(small, large)},
		{"exp", elementary.Exp, r.exp, 3, exponents},
		{"log", elementary.Log, r.log, 2, slices.Concat(small, large, p.nearOne(1), p.nearOne(-1))},
		{"sin", elementary.Sin, r.sin, 3, angles},
		{"cos", elementary.Cos, r.cos, 3, angles},
		{"tan", elementary.Tan, r.tan, 4, angles},
		{"asin", elementary.Asin, r.asin, 3, append(belowOne, 1, -1)},
		{"acos", elementary.Acos, r.acos, 3, append(bothSigns(small, p.nearOne(-1)), -1)},
		{"atan", elementary.Atan, r.atan, 2, bothSigns(small, large)},
		{"sinh", elementary.Sinh, r.sinh, 4, exponents},
		{"cosh", elementary.Cosh, r.cosh, 3, exponents},
		{"tanh", elementary.Tanh, r.tanh, 3, exponents},
		{"asinh", elementary.Asinh, r.asinh, 3, bothSigns(small, large)},
		{"acosh", elementary.Acosh, r.acosh, 3, slices.Concat(large, p.nearOne(1))},
		{"atanh", elementary.Atanh, r.atanh, 3, belowOne},
		{"erf", elementary.Erf, r.erf, 2, bothSigns(small, p.between(1, 8))},
		{"gamma", elementary.Gamma, r.gamma, 12, append(p.nearPoles(), bothSigns(
			p.octaves(-1030, -60)[:20], p.octaves(-60, 0), p.between(1, 33), p.between(33, 170), p.between(170, 205))...)},
	} {
		worst, at := 0.0, 0.0
		for _, x := range f.arguments {
			units := unitsOff(f.float(x), f.truth(of(x)))
			if units > worst {
				worst, at = units, x
			}
		}
		assert.LessOrEqual(t, worst, f.maxUnits, "%s(%v)", f.name, at)
	}
	require.NoError(t, r.m.Err())
}

func TestPowKeepsItsDigitsOverTheWholeRange(t *testing.T) {
	r, p := newReference(budget.Start(t.Context())), points{rand.New(rand.NewPCG(3, 4))}
	for _, x := range slices.Concat(p.octaves(-1074, -1020), p.octaves(-1020, 1024), p.between(0, 4), p.nearOne(1), p.nearOne(-1)) {
		// The exponents spread the power over all floats, and a little beyond.
		spread := (1500*p.Float64() - 750) / elementary.Log(x)
		for _, y := range []float64{spread, math.Round(spread), p.Float64()} {
			want := r.exp(mul(of(y), r.log(of(x))))
			assert.LessOrEqual(t, unitsOff(elementary.Pow(x, y), want), 1.0, "%v^%v", x, y)
		}
	}
	require.NoError(t, r.m.Err())
}

func TestValuesOutsideTheDomain(t *testing.T) {
	for i, y := range []float64{
		elementary.Log(-1e-310), elementary.Asin(1.1), elementary.Acos(1.1), elementary.Acos(-1.1), elementary.Gamma(-40),
		elementary.Sin(math.Inf(1)), elementary.Cos(math.NaN()), elementary.Tan(math.Inf(-1)), elementary.Pow(-2, 0.3),
	} {
		assert.True(t, math.IsNaN(y), "case %d gives %v", i, y)
	}
	assert.Zero(t, elementary.Acos(1))
	assert.Zero(t, elementary.Tan(0))
	assert.Equal(t, math.Inf(-1), elementary.Log(0))
}
