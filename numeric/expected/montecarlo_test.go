package expected_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/numeric/expected"
	"github.com/sigcalc/sigcalc/numeric/process"
)

// On [0, 1], ⟨2 2 1⟩ of the piecewise-linear path has the mean: half the trapezoid sum of t^2H, less Δ^2H/12.
func TestMonteCarloFindsTheKnownBiasedValue(t *testing.T) {
	for _, hurst := range []int64{10, 75} {
		for _, steps := range []int{1, 5, 16} {
			h, n := float64(hurst)/50, float64(steps)
			want := 1/(4*n) - math.Pow(n, -h)/12
			for k := 1.0; k < n; k++ {
				want += math.Pow(k/n, h) / (2 * n)
			}
			got := must(expected.Functional(t.Context(), word(2, 2, 1), fbm(hurst, 1),
				expected.Options{Method: expected.MonteCarlo, Paths: 100_001, Steps: steps, Seed: 1}))
			require.InDelta(t, want, got.Number.Float64(nil), 4*got.Error)
			require.Less(t, got.Error, 0.002)
			require.Contains(t, got.Warning, "bias")
		}
	}
}

// At this many steps the bias is well below the standard errors.
func TestEverySamplerMatchesItsExpectedSignature(t *testing.T) {
	ctx := t.Context()
	one := algebra.Int(1)
	general := must(process.Diffusion(ctx,
		[]process.Polynomial{{{Coefficient: one, Variables: []int{1}}}, {{Coefficient: one.Neg(), Variables: []int{0}}}},
		[][]process.Polynomial{{{{Coefficient: one}}, {{Coefficient: percent(50)}}}, {{{Coefficient: percent(50)}}, {{Coefficient: one}}}},
		[]algebra.Number{one, {}}))
	lagged := must(process.Gaussian(ctx, 2, func(i, j int, s, t float64) float64 { return min(s/float64(i+1), t/float64(j+1)) },
		func(i int, t float64) float64 { return float64(i) * t * t }))
	for name, x := range map[string]process.Process{
		"fbm": fbm(70, 2), "rl": must(process.RiemannLiouville(ctx, percent(70))), "bridge": must(process.Bridge(ctx, algebra.Int(2))),
		"ou": must(process.OU(ctx, reverting(200, 50, 80, 100))), "cir": must(process.CIR(ctx, reverting(100, 10, 90, 20))),
		"jacobi": must(process.Jacobi(ctx, reverting(100, 30, 120, 60))), "gbm": must(process.GBM(ctx, percent(10), percent(20), one)),
		"heston": heston(), "general": general, "lagged": lagged,
		"product": must(process.Independent(ctx, fbm(60, 1), must(process.OU(ctx, reverting(100, 0, 100, 100))))),
	} {
		t.Run(name, func(t *testing.T) {
			o := expected.Options{Start: percent(25), Psi: len(name)%2 == 0, Paths: 4000, Steps: 128, Seed: 3, Tol: 1e-4}
			sampled := esig(t, x, algebra.TotalLevel(3), true, with(o, expected.MonteCarlo))
			truth := esig(t, x, algebra.TotalLevel(3), true, o)
			for i, w := range truth.Values.Layout().Words() {
				require.InDelta(t, float64(truth.Values.At(i)), float64(sampled.Values.At(i)), 4.5*float64(sampled.Errors.At(i))+1e-12, w)
			}
		})
	}
}

// The full expected signature of planar fBM, Lévy areas included, against sample paths.
func TestOrderedDiagramsAgainstMonteCarlo(t *testing.T) {
	o := expected.Options{Paths: 40_000, Steps: 128, Seed: 5}
	sampled := esig(t, fbm(65, 2), algebra.MixedLevel(0, 4), false, with(o, expected.MonteCarlo))
	requireAgreement(t, esig(t, fbm(65, 2), algebra.MixedLevel(0, 4), false, o), sampled, 4.5)
}

func TestSamplesKeepToTheirStateSpace(t *testing.T) {
	ctx := t.Context()
	for top, x := range map[float64]process.Process{
		1:           must(process.Jacobi(ctx, reverting(10, 50, 400, 50))),
		math.Inf(1): must(process.CIR(ctx, reverting(10, 1, 200, 1))),
	} {
		for _, p := range must(process.Sample(ctx, x, 5, 20, 200, 1)) {
			for k := range p.Len() {
				require.True(t, 0 <= p.At(k, 0) && float64(p.At(k, 0)) <= top, p.At(k, 0))
			}
		}
	}
}

// Beyond 2^15 steps the Fourier transform is taken in halves.
func TestLongSampleHasTheRightQuadraticVariation(t *testing.T) {
	const steps = 100_000
	p, squares := must(process.Sample(t.Context(), fbm(30, 1), 1, steps, 1, 1))[0], 0.0
	for k := range steps {
		squares += math.Pow(float64(p.At(k+1, 0)-p.At(k, 0)), 2)
	}
	require.InEpsilon(t, math.Pow(steps, 0.4), squares, 0.02)
}
