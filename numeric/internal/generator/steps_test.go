package generator

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/precise"
)

// affine returns (constant + slopes·x)/10.
func affine(constant int64, slopes ...int64) Polynomial {
	p := Polynomial{{Coefficient: algebra.Frac(constant, 10)}}
	for i, slope := range slopes {
		p = append(p, Polynomial{{Coefficient: algebra.Frac(slope, 10), Variables: []int{i}}}...)
	}
	return p
}

func diffusions() map[string]Coefficients {
	start := []algebra.Number{algebra.Int(1), algebra.Frac(1, 3)}
	constantNoise := [][]Polynomial{{affine(10), affine(3)}, {affine(3), affine(10)}}
	heston := [][]Polynomial{{affine(0, 0, 10), affine(0, 0, -2)}, {affine(0, 0, -2), affine(0, 0, 1)}}
	squared := Polynomial{{Coefficient: algebra.Frac(1, 4), Variables: []int{0, 0}}}
	poisson := Jump{Components: []int{1}, Cumulant: func(*budget.Meter, int) algebra.Number { return algebra.Int(1) }}
	return map[string]Coefficients{
		"heston":   {Start: start, Cov: heston, Drift: []Polynomial{affine(0, 0, -5), affine(1, 0, -20)}},
		"stiff":    {Start: start, Cov: heston, Drift: []Polynomial{affine(0, 0, -5), affine(1, 0, -300)}},
		"rotation": {Start: start, Cov: constantNoise, Drift: []Polynomial{affine(0, -5, 20), affine(0, -20, -5)}},
		"growth":   {Start: start, Cov: [][]Polynomial{{squared, nil}, {nil, affine(10)}}, Drift: []Polynomial{affine(0, 10), affine(0, 0, -10)}},
		"jumps":    {Start: start, Cov: constantNoise, Drift: []Polynomial{affine(1), affine(0, 0, -10)}, Jumps: []Jump{poisson}},
	}
}

// Steps in double-doubles must agree with squaring in longer floats, within the errors that they claim.
func TestStepsAgreeWithSquaring(t *testing.T) {
	const bits, referenceBits = 106, 200
	component := func(l algebra.Letter) int { return int(l) - 2 } // the letter 1 is Time
	words := []algebra.Word{{}, algebra.NewWord(3), algebra.NewWord(2, 3, 1), algebra.NewWord(3, 1, 2, 3), algebra.NewWord(2, 2, 3, 3)}
	for name, c := range diffusions() {
		for _, symmetric := range []bool{false, true} {
			for _, start := range []algebra.Number{{}, algebra.Frac(1, 2)} {
				t.Run(fmt.Sprint(name, symmetric, start), func(t *testing.T) {
					m := budget.Start(t.Context())
					defer m.Release()
					s := NewSystem(m, Request{Coefficients: c, Start: start, Length: algebra.Frac(4, 3), Words: words, Symmetric: symmetric, Component: component})
					ball := func(x algebra.Number) precise.Ball { return precise.Ball{}.From(m, x) }
					got := newSolver(s, ball, bits).bySteps(s.planSteps(bits))
					want := newSolver(s, precise.BigOf(m, referenceBits), referenceBits).bySquaring()
					require.NoError(t, m.Err())
					for k, w := range words {
						gap, radius := got[k].Add(m, want[k].Ball().Neg()).Float()
						require.LessOrEqual(t, math.Abs(gap), radius, w)
						require.Less(t, radius, 1e-20, w)
					}
				})
			}
		}
	}
}

func TestSquaringServesStiffAndOscillatingSystems(t *testing.T) {
	for _, name := range []string{"heston", "rotation"} {
		for length, bySteps := range map[int64]bool{1: true, 10_000: false} {
			m := budget.Start(t.Context())
			s := NewSystem(m, Request{
				Coefficients: diffusions()[name],
				Length:       algebra.Int(length),
				Words:        []algebra.Word{algebra.NewWord(2, 3, 3, 2)},
				Component:    func(l algebra.Letter) int { return int(l) - 2 },
			})
			require.Equal(t, bySteps, s.planSteps(106).isBetter, "%s up to %d", name, length)
			m.Release()
		}
	}
}
