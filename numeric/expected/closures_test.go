package expected_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/numeric/expected"
	"github.com/sigcalc/sigcalc/numeric/process"
)

// closure is a function on [0, 1] that shows only its value and slope, with its integral.
type closure struct {
	at       func(t float64) (value, slope float64)
	integral float64
}

// closuresAt returns a bump, a front, a kink and a jump at a place. The first two have a width.
func closuresAt(place, width float64) map[string]closure {
	logCosh := func(x float64) float64 { return math.Abs(x) + math.Log1p(math.Exp(-2*math.Abs(x))) }
	before, after := place/width, (1-place)/width
	return map[string]closure{
		"bump": {func(t float64) (float64, float64) {
			x := (t - place) / width
			return math.Exp(-x * x), -2 * x / width * math.Exp(-x*x)
		}, width * math.SqrtPi / 2 * (math.Erf(after) + math.Erf(before))},
		"front": {func(t float64) (float64, float64) {
			x := (t - place) / width
			return math.Tanh(x), 1 / (width * math.Cosh(x) * math.Cosh(x))
		}, width * (logCosh(after) - logCosh(before))},
		"kink": {func(t float64) (float64, float64) {
			return math.Abs(t - place), math.Copysign(1, t-place)
		}, (place*place + (1-place)*(1-place)) / 2},
		"jump": {func(t float64) (float64, float64) {
			return t + math.Copysign(1, t-place), 1
		}, 1.5 - 2*place},
	}
}

// A closure cannot be traced, so its features are found by probing. For Brownian motion, ⟨2 2 1⟩ is ½ ∫ t dA.
func TestFeaturesOfClosuresAreFound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 25 {
		place, width := 0.02+0.96*random.Float64(), math.Pow(10, -1-2*random.Float64())
		for name, f := range closuresAt(place, width) {
			first, _ := f.at(0)
			last, _ := f.at(1)
			check := func(want float64, x process.Process, o expected.Options, p algebra.Poly[algebra.Number]) {
				got, err := expected.Functional(t.Context(), p, x, o)
				require.NoError(t, err)
				assert.InDelta(t, want, got.Number.Float64(nil), got.Error+1e-15, "a %s at %v, of the width %v", name, place, width)
				assert.Less(t, got.Error, 1e-10, "a %s at %v, of the width %v", name, place, width)
			}
			check((last-f.integral)/2, fbm(50, 1), expected.Options{Augmentation: expected.Functions(f.at)}, word(2, 2, 1))

			mean := func(_ int, t float64) float64 {
				value, _ := f.at(t)
				return value
			}
			shifted := must(process.Gaussian(t.Context(), 1, func(_, _ int, s, t float64) float64 { return min(s, t) }, mean))
			check(f.integral-first, shifted, expected.Options{}, word(2, 1))
		}
	}
}
