package diagram_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/diagram"
)

// arrangements returns all words with some of the time letter 1 and some of the rough letter 2.
func arrangements(times, rough int) (words []algebra.Word) {
	var extend func(prefix []algebra.Letter, times, rough int)
	extend = func(prefix []algebra.Letter, times, rough int) {
		if times+rough == 0 {
			words = append(words, algebra.NewWord(prefix...))
		}
		if times > 0 {
			extend(append(slices.Clone(prefix), 1), times-1, rough)
		}
		if rough > 0 {
			extend(append(slices.Clone(prefix), 2), times, rough-1)
		}
	}
	extend(nil, times, rough)
	return words
}

func request(t *testing.T, family diagram.Family, hurst algebra.Number, words []algebra.Word) *diagram.Request {
	m := budget.Start(context.WithoutCancel(t.Context()))
	t.Cleanup(func() {
		assert.NoError(t, m.Err())
		m.Release()
	})
	return &diagram.Request{Meter: m, Family: family, H: hurst, Length: algebra.Int(1), Words: words}
}

func factorial(n int) int64 { return int64(math.Round(math.Gamma(float64(n + 1)))) }

// They add up to the shuffle of 1…1 and 2…2, whose mean is 1/(n! 2^m m!) at every H. So every gamma function and crossing must cancel.
func TestArrangementsAddUpToAShuffle(t *testing.T) {
	for _, hurst := range []algebra.Number{algebra.Frac(1, 10), algebra.Frac(1, 3), algebra.Frac(7, 9)} {
		for times := range 5 {
			for edges := 1; edges <= 3; edges++ {
				r := request(t, diagram.Classes, hurst, arrangements(times, 2*edges))
				var sum algebra.Number
				for _, value := range diagram.Exact(r) {
					sum = sum.Add(r.Meter, value)
				}
				want := algebra.Frac(1, factorial(times)*factorial(edges)<<edges)
				assert.Equal(t, want.String(), sum.String(), "H = %v, %d times, %d edges", hurst, times, edges)
			}
		}
	}
}

// brownian returns the coordinate of a word in exp(e1 + ½ Σ i i).
func brownian(w algebra.Word) float64 {
	value, factors := 1.0, 0
	for i := 0; i < w.Len(); i++ {
		factors++
		value /= float64(factors)
		if w.At(i) == 1 {
			continue
		}
		if i++; i == w.Len() || w.At(i) != w.At(i-1) {
			return 0
		}
		value /= 2
	}
	return value
}

func TestOneHalfIsBrownianMotion(t *testing.T) {
	words := arrangements(2, 6)
	for _, family := range []diagram.Family{diagram.Classes, diagram.Ordered} {
		r := request(t, family, algebra.Symbol("H"), words)
		for i, formula := range diagram.Exact(r) {
			value := formula.Subs(r.Meter, map[string]algebra.Number{"H": algebra.Frac(1, 2)})
			assert.InDelta(t, brownian(words[i]), value.Float64(r.Meter), 1e-18, "%v", words[i])
		}
	}
}

func TestFourEdgesAtOneHalf(t *testing.T) {
	words := arrangements(4, 8)
	balls := diagram.FourEdges(request(t, diagram.Classes, algebra.Frac(1, 2), words))
	require.Len(t, balls, len(words))
	for i, ball := range balls {
		value, radius := ball.Float()
		assert.InDelta(t, brownian(words[i]), value, radius, "%v", words[i])
		assert.Less(t, radius, 1e-13)
	}
}
