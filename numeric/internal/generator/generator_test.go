package generator_test

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/generator"
	"github.com/sigcalc/sigcalc/numeric/internal/precise"
)

func meter(t *testing.T) *budget.Meter {
	m := budget.Start(context.WithoutCancel(t.Context()))
	t.Cleanup(func() {
		assert.NoError(t, m.Err())
		m.Release()
	})
	return m
}

// reverting is dX = −rate X dt + dW from 1.
func reverting(rate int64) generator.Coefficients {
	return generator.Coefficients{
		Drift: []generator.Polynomial{{{Coefficient: algebra.Int(-rate), Variables: []int{0}}}},
		Cov:   [][]generator.Polynomial{{{{Coefficient: algebra.Int(1)}}}},
		Start: []algebra.Number{algebra.Int(1)},
	}
}

// system asks for words in time, the letter 1, and one component on [0, 1].
func system(m *budget.Meter, c generator.Coefficients, words ...algebra.Word) *generator.System {
	component := func(l algebra.Letter) int {
		if l == 1 {
			return generator.Time
		}
		return 0
	}
	return generator.NewSystem(m, generator.Request{Coefficients: c, Length: algebra.Int(1), Words: words, Component: component})
}

// Alone in a request, both sides of a cut of such a word are one factor.
func TestSinglePowersAreGaussianMoments(t *testing.T) {
	for _, rate := range []int64{1, 7, 100_000} {
		r := float64(rate)
		mean, variance := math.Expm1(-r), -math.Expm1(-2*r)/(2*r)
		for w, want := range map[algebra.Word]float64{
			algebra.NewWord(2):          mean,
			algebra.NewWord(2, 2):       (mean*mean + variance) / 2,
			algebra.NewWord(2, 2, 2, 2): (math.Pow(mean, 4) + 6*mean*mean*variance + 3*variance*variance) / 24,
			algebra.NewWord(2, 1):       -mean/r - 1,
		} {
			m := meter(t)
			const bits = 128
			solved := generator.Solve(system(m, reverting(rate), w), precise.BigOf(m, bits), bits)
			assert.InEpsilon(t, want, solved[0].Number().Float64(m), 1e-15, "%v at the rate %d", w, rate)
			formula := generator.Exact(system(m, reverting(rate), w))
			assert.InEpsilon(t, want, formula[0].Float64(m), 1e-15, "%v at the rate %d", w, rate)
		}
	}
}

// The moments of a Poisson variable of mean 1 are the Bell numbers.
func TestJumpsGiveBellNumbers(t *testing.T) {
	m := meter(t)
	poisson := generator.Coefficients{
		Drift: []generator.Polynomial{nil},
		Cov:   [][]generator.Polynomial{{nil}},
		Start: []algebra.Number{{}},
		Jumps: []generator.Jump{{Components: []int{0}, Cumulant: func(*budget.Meter, int) algebra.Number { return algebra.Int(1) }}},
	}
	var letters []algebra.Letter
	factorial := int64(1)
	for _, bell := range []int64{1, 2, 5, 15, 52, 203} {
		letters = append(letters, 2)
		factorial *= int64(len(letters))
		got := generator.Exact(system(m, poisson, algebra.NewWord(letters...)))
		require.Len(t, got, 1)
		assert.Equal(t, algebra.Frac(bell, factorial).String(), got[0].String())
	}
}

func TestMomentsAtTwoTimes(t *testing.T) {
	const s, gap = 0.3, 0.5
	evaluate := generator.NewMoments(meter(t), reverting(2), 0, 1, [][][]int{{{1}, {1}}}, false).Evaluator()
	covariance := math.Exp(-2*gap) * -math.Expm1(-4*s) / 4
	assert.InEpsilon(t, covariance+math.Expm1(-2*s)*math.Expm1(-2*(s+gap)), evaluate(0, []float64{s, gap}), 1e-14)
}
