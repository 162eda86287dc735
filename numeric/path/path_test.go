package path_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/path"
)

type (
	number = algebra.Number
	tensor = algebra.Tensor[number]
)

// must unwraps a result that a test has no reason to doubt; a panic fails the test.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// trial is one seeded random case.
type trial struct {
	*testing.T
	*rand.Rand
	shape algebra.Shape
	m     *budget.Meter
}

func forAll(t *testing.T, cases int, property func(trial)) {
	for seed := range uint64(cases) {
		r := rand.New(rand.NewPCG(seed, 2))
		shape := algebra.Shape{Dim: 2 + r.IntN(2), Level: algebra.TotalLevel(4), Symmetric: seed%2 == 0}
		shape.Split = algebra.NewSplit(algebra.Letter(1+r.IntN(shape.Dim)), algebra.Letter(1+r.IntN(5)))
		if seed%4 < 2 {
			shape.Level = algebra.MixedLevel(2, 3)
		}
		property(trial{t, r, shape, budget.Start(t.Context())})
	}
}

func (c trial) numbers(n int) []number {
	values := make([]number, n)
	for i := range values {
		values[i] = algebra.Frac(c.Int64N(11)-5, 1+c.Int64N(2))
	}
	return values
}

func (c trial) sig(coords []number) tensor {
	return must(must(path.New(c.shape.Dim, coords)).Signature(c.Context(), c.shape))
}

func (c trial) psi(a tensor) tensor { return must(a.Psi(c.Context(), c.shape.Split)) }

func (c trial) same(want, got tensor) {
	c.Helper()
	require.Equal(c, must(want.Poly(c.Context())).String(), must(got.Poly(c.Context())).String())
}

func TestChensRelation(t *testing.T) {
	forAll(t, 40, func(c trial) {
		d, ctx := c.shape.Dim, c.Context()
		coords := c.numbers(5 * d)
		first, second, whole := c.sig(coords[:3*d]), c.sig(coords[2*d:]), c.sig(coords)
		c.same(whole, must(first.Mul(ctx, second)))
		c.same(c.psi(whole), must(c.psi(first).Odot(ctx, c.psi(second), c.shape.Split)))
		c.same(must(whole.Inverse(ctx)), must(whole.Antipode(ctx)))
		require.True(c, must(whole.IsGrouplike(ctx, 0)))
	})
}

func TestCharacterIdentities(t *testing.T) {
	forAll(t, 100, func(c trial) {
		ctx, split := c.Context(), c.shape.Split
		a := c.sig(c.numbers(4 * c.shape.Dim))
		factor := func() algebra.Poly[number] {
			letters := []algebra.Letter{algebra.Letter(1 + c.IntN(c.shape.Dim)), algebra.Letter(1 + c.IntN(c.shape.Dim))}
			p := algebra.Monomial(algebra.Int(1), algebra.NewWord(letters...))
			if c.shape.Symmetric {
				return must(p.Class(ctx, split))
			}
			return p
		}
		p, q := factor(), factor()
		if _, err := a.Pair(ctx, must(p.Concat(ctx, q))); err != nil {
			return // beyond the mixed level
		}
		require.Equal(c, must(a.Pair(ctx, p)).Mul(c.m, must(a.Pair(ctx, q))), must(a.Pair(ctx, must(p.Shuffle(ctx, q)))))
		a = c.psi(a)
		require.Equal(c, must(a.Pair(ctx, p)).Mul(c.m, must(a.Pair(ctx, q))), must(a.Pair(ctx, must(p.GammaShuffle(ctx, q, split)))))
	})
}

func TestSymmetrisationCommutesWithPsi(t *testing.T) {
	forAll(t, 30, func(c trial) {
		coords := c.numbers(4 * c.shape.Dim)
		c.shape.Symmetric = false
		whole := c.sig(coords)
		c.shape.Symmetric = true
		c.same(must(c.psi(whole).Reshape(c.Context(), c.shape)), c.psi(c.sig(coords)))
	})
}

// series is a polynomial in t.
type series []number

func (c trial) times(f, g series) series {
	product := make(series, len(f)+len(g))
	for i, x := range f {
		algebra.AddScaled(c.m, product[i:], x, g)
	}
	return product
}

// integral returns ∫ f dg from 0 to t.
func (c trial) integral(f, g series) series {
	weighted := make(series, len(g))
	for k := range g {
		weighted[k] = g[k].Mul(c.m, algebra.Int(int64(k)))
	}
	result := c.times(f, weighted)
	for k := 1; k < len(result); k++ {
		result[k] = result[k].Quo(c.m, algebra.Int(int64(k)))
	}
	return result
}

// The paper's formula: ⟨w, Ψ(Sig)⟩ = ⟨wk, Sig(X)⟩ ∫ ∏ ⟨wj, Sig(X) up to t⟩ dA.
func TestPsiCoordinatesAreIntegralsAgainstTheRegularPart(t *testing.T) {
	forAll(t, 12, func(c trial) {
		c.shape.Symmetric = false
		channels := make([][]number, c.shape.Dim)
		for i := range channels {
			channels[i] = c.numbers(3)
		}
		a := c.psi(must(path.PolynomialSignature(c.Context(), channels, algebra.Int(1), c.shape)))
		for w, got := range a.Terms() {
			blocks, regular := c.shape.Split.Decompose(w)
			f := series{algebra.Int(1)}
			for j, block := range blocks {
				rough := series{algebra.Int(1)}
				for _, letter := range block.Letters() {
					rough = c.integral(rough, channels[letter-1])
				}
				if f = c.times(f, rough); j < regular.Len() {
					f = c.integral(f, channels[regular.At(j)-1])
				}
			}
			var want number
			for _, x := range f {
				want = want.Add(c.m, x)
			}
			require.Equal(c, want.String(), got.String(), w)
		}
	})
}

func TestLinearPolynomialPathIsASegment(t *testing.T) {
	forAll(t, 8, func(c trial) {
		end := c.numbers(c.shape.Dim)
		channels := make([][]number, len(end))
		for i, x := range end {
			channels[i] = []number{algebra.Int(7), x.Quo(c.m, algebra.Int(2))}
		}
		c.same(c.sig(append(make([]number, len(end)), end...)), must(path.PolynomialSignature(c.Context(), channels, algebra.Int(2), c.shape)))
	})
}

func TestFloatsMatchExactSignaturesOnAnyNumberOfThreads(t *testing.T) {
	forAll(t, 4, func(c trial) {
		var exact [][]number
		var floats []path.Path[algebra.Float]
		for _, points := range []int{1, 2, 700, 33} {
			coords := c.numbers(points * c.shape.Dim)
			exact = append(exact, coords)
			floats = append(floats, must(path.Build(c.Context(), points, c.shape.Dim, func(m *budget.Meter, point, channel int) algebra.Float {
				return algebra.Float(coords[point*c.shape.Dim+channel].Float64(m))
			})))
		}
		got := must(path.Signatures(c.Context(), floats, c.shape))
		require.Equal(c, got, must(path.Signatures(budget.With(c.Context(), budget.Limits{Threads: 5}), floats, c.shape)))
		for k, coords := range exact {
			want := c.sig(coords)
			for i := range want.Layout().Len() {
				x := want.At(i).Float64(c.m)
				require.InDelta(c, x, float64(got[k].At(i)), 1e-10*(1+math.Abs(x)))
			}
		}
	})
}

func TestMeanAndStandardErrors(t *testing.T) {
	var paths []path.Path[number]
	for _, end := range []int64{1, 2, 6} {
		paths = append(paths, must(path.New(1, []number{{}, algebra.Int(end)})))
	}
	mean := must(path.MeanSignature(t.Context(), paths, full(1, 2), false))
	require.Equal(t, "∅ + 3*e1 + 41/6*(1 1)", must(mean.Value.Poly(t.Context())).String())
	require.InDelta(t, math.Sqrt(7.0/3), float64(mean.StandardErrors.At(1)), 1e-15)
}
