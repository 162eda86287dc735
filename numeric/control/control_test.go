package control_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/control"
	"github.com/sigcalc/sigcalc/numeric/process"
)

// timePower returns the term weight·x[i]·x[j]·⟨1…1⟩, with n letters.
func timePower(i, j int, weight algebra.Number, n int) control.Term {
	letters := make([]algebra.Letter, n)
	for k := range letters {
		letters[k] = 1
	}
	return control.Term{I: i, J: j, Weight: weight, Poly: algebra.Monomial(algebra.Int(1), algebra.NewWord(letters...))}
}

// reciprocals gives a word of n letters the value 1/n, with a relative error or exactly.
func reciprocals(relativeError float64) control.Moments {
	return func(words []algebra.Word, _ bool) (values []algebra.Number, errs []float64, err error) {
		for _, w := range words {
			values = append(values, algebra.Frac(1, int64(w.Len())))
			if relativeError > 0 {
				errs = append(errs, relativeError/float64(w.Len()))
			}
		}
		return values, errs, nil
	}
}

// hilbert returns ∫ (tⁿ − Σ x[i] t^(i − 1))² dt on [0, 1], and its least value n!⁴/((2n)!² (2n + 1)).
func hilbert(n int) (terms []control.Term, least float64) {
	terms = append(terms, timePower(0, 0, algebra.Int(1), 2*n+1))
	for i := 1; i <= n; i++ {
		terms = append(terms, timePower(i, 0, algebra.Int(-2), n+i))
		for j := 1; j <= n; j++ {
			terms = append(terms, timePower(i, j, algebra.Int(1), i+j-1))
		}
	}
	ratio := math.Pow(math.Gamma(float64(n+1)), 2) / math.Gamma(float64(2*n+1))
	return terms, ratio * ratio / float64(2*n+1)
}

func TestExactDataSolveTheHilbertSystem(t *testing.T) {
	for n := 1; n <= 20; n++ {
		terms, least := hilbert(n)
		s, err := control.MinimizeGiven(t.Context(), n, terms, algebra.Split{}, reciprocals(0))
		require.NoError(t, err)
		assert.InEpsilon(t, least, s.Value, 1e-13, n)
		assert.Equal(t, n, s.Rank)
	}
}

func TestNoisyDataLoseDirections(t *testing.T) {
	const n = 12
	terms, least := hilbert(n)
	s, err := control.MinimizeGiven(t.Context(), n, terms, algebra.Split{}, reciprocals(1e-8))
	require.NoError(t, err)
	assert.Less(t, s.Rank, n)
	assert.GreaterOrEqual(t, s.Value, least)
	assert.NotEmpty(t, s.Warning)
}

func TestUnboundedCostsAreRefused(t *testing.T) {
	for name, term := range map[string]control.Term{
		"linear":  timePower(1, 0, algebra.Int(1), 1),
		"concave": timePower(1, 1, algebra.Int(-1), 1),
	} {
		_, err := control.MinimizeGiven(t.Context(), 1, []control.Term{term}, algebra.Split{}, reciprocals(0))
		assert.ErrorIs(t, err, control.ErrUnbounded, name)
	}
}

// For Brownian motion it is ½ κ log cosh(T/r) + ½ r y0² tanh(T/r), with r = √κ.
func TestOptimumOfBrownianMotionInAllUnits(t *testing.T) {
	x, err := process.FBM(t.Context(), algebra.Frac(1, 2), 1)
	require.NoError(t, err)
	for _, end := range []float64{1e-20, 1, 1e20} {
		for _, ratio := range []float64{1e-3, 1, 30, 1e6} {
			r := end / ratio
			logCosh := math.Log1p(2 * math.Pow(math.Sinh(ratio/2), 2))
			if ratio > 20 {
				logCosh = ratio - math.Ln2
			}
			want := r*r*logCosh/2 + r*end*math.Tanh(ratio)/2
			got, estimate, err := control.Tracking{Kappa: r * r, Y0: math.Sqrt(end), End: end}.Optimum(t.Context(), x)
			require.NoError(t, err)
			assert.InDelta(t, want, got, estimate+1e-15*want, "T = %g, T/r = %g", end, ratio)
			assert.Less(t, estimate, 1e-11*want)
		}
	}
}

// The moments of f(t) = t² on [0, 2] are 2·2^(k + 3)/(k + 3)!.
func TestRecoverInvertsExactMoments(t *testing.T) {
	moments := []algebra.Number{algebra.Frac(16, 6), algebra.Frac(32, 24), algebra.Frac(64, 120), algebra.Frac(128, 720)}
	f, err := control.Recover(t.Context(), moments, nil, algebra.Int(2))
	require.NoError(t, err)
	m := budget.Start(t.Context())
	defer m.Release()
	assert.Equal(t, "9/49", f.At(m, algebra.Frac(3, 7)).String())
}
