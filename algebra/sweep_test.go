package algebra_test

import (
	"iter"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// smallLayouts yields each small layout of words under each split, of which one has no regular letter in the dimension.
func smallLayouts(t *testing.T) iter.Seq2[*algebra.Layout, algebra.Split] {
	return func(yield func(*algebra.Layout, algebra.Split) bool) {
		for dim, highest := range []int{1: 4, 2: 6, 3: 5, 4: 4} {
			var levels []algebra.Level
			for n := range highest + 1 {
				levels = append(levels, algebra.TotalLevel(n), algebra.MixedLevel(n, highest-n))
			}
			for subset := 0; dim > 0 && subset < 1<<dim; subset++ {
				var regular []algebra.Letter
				for i := range dim {
					if subset>>i&1 == 1 {
						regular = append(regular, algebra.Letter(i+1))
					}
				}
				split := algebra.NewSplit(algebra.Letter(dim+1), regular...)
				for _, level := range levels {
					if !yield(must(algebra.NewLayout(t.Context(), algebra.Shape{Dim: dim, Level: level, Split: split})), split) {
						return
					}
				}
			}
		}
	}
}

// integerTensors returns one random tensor, exactly and in floats.
func integerTensors(r *rand.Rand, layout *algebra.Layout) (tensor, algebra.Tensor[algebra.Float]) {
	exact, floats := make([]algebra.Number, layout.Len()), make([]algebra.Float, layout.Len())
	for i := range exact {
		n := r.Int64N(1 << 20)
		exact[i], floats[i] = algebra.Int(n), algebra.Float(n)
	}
	return must(algebra.NewTensor(layout, exact)), must(algebra.NewTensor(layout, floats))
}

func TestPsiOfEverySmallTensorFollowsTheRows(t *testing.T) {
	ctx, r := t.Context(), rand.New(rand.NewPCG(1, 2))
	for layout, split := range smallLayouts(t) {
		exact, floats := integerTensors(r, layout)
		image, preimage := must(exact.Psi(ctx, split)), must(exact.PsiInv(ctx, split))
		floatImage, floatPreimage := must(floats.Psi(ctx, split)), must(floats.PsiInv(ctx, split))
		for i, w := range layout.Words() {
			want := [2]algebra.Number{must(exact.Pair(ctx, must(monomial(w).Psi(ctx, split)))), must(exact.Pair(ctx, must(monomial(w).PsiInv(ctx, split))))}
			rounded := [2]algebra.Number{algebra.Int(int64(floatImage.At(i))), algebra.Int(int64(floatPreimage.At(i)))}
			if want != [2]algebra.Number{image.At(i), preimage.At(i)} || want != rounded {
				require.Fail(t, "wrong coordinate", "%v in %v under %v", w, layout.Shape(), split)
			}
		}
	}
}

func TestPsiOfEverySmallSignatureIsTheGeneralOne(t *testing.T) {
	ctx, r := t.Context(), rand.New(rand.NewPCG(3, 4))
	for layout, split := range smallLayouts(t) {
		for _, symmetric := range []bool{false, true} {
			shape := layout.Shape()
			shape.Symmetric, shape.Split = symmetric, split
			segment := func() tensor {
				var steps []poly
				for letter := range shape.Dim {
					steps = append(steps, algebra.Monomial(algebra.Int(1+r.Int64N(9)), algebra.NewWord(algebra.Letter(letter+1))))
				}
				return must(must(must(algebra.Sum(ctx, steps...)).Tensor(ctx, layout.Shape())).Exp(ctx))
			}
			signature := must(must(must(segment().Mul(ctx, segment())).Mul(ctx, segment())).Reshape(ctx, shape))
			want, got := must(signature.Psi(ctx, split)), must(signature.GrouplikePsi(ctx, split))
			require.True(t, must(want.Equal(ctx, got)), "%v", shape)
		}
	}
}

// expandBrackets returns the Lie series that has these coefficients of Lyndon brackets.
func expandBrackets(t *testing.T, coefficients poly, shape algebra.Shape) tensor {
	var terms []poly
	for w, c := range coefficients.Terms() {
		terms = append(terms, must(must(w.ExpandBracket(t.Context())).Scale(t.Context(), c)))
	}
	return must(must(algebra.Sum(t.Context(), terms...)).Tensor(t.Context(), shape))
}

func TestEverySmallLyndonBasisUndoesItsBrackets(t *testing.T) {
	ctx, m := t.Context(), budget.Start(t.Context())
	for layout := range smallLayouts(t) {
		basis := must(algebra.NewLyndonBasis(ctx, layout))
		lyndonWords := 0
		for _, w := range layout.Words() {
			if w.IsLyndon() {
				lyndonWords++
			}
		}
		require.Equal(t, lyndonWords, basis.Words().Len())

		exact, want := make([]algebra.Number, lyndonWords), make([]algebra.Float, lyndonWords)
		for k := range exact {
			exact[k], want[k] = algebra.Int(int64(k+1)), algebra.Float(k+1)
		}
		coefficients := basis.Words().WithCoefficients(exact)
		series := expandBrackets(t, coefficients, layout.Shape())
		require.Equal(t, coefficients.String(), must(series.BracketCoefficients(ctx, basis)).String())

		coords, got := make([]algebra.Float, layout.Len()), make([]algebra.Float, lyndonWords)
		for i := range coords {
			coords[i] = algebra.Float(series.At(i).Float64(m))
		}
		basis.FloatCoefficients(m, got, coords)
		require.Equal(t, want, got)
	}
}

// The bracket of 1 … 1 2 2 has binomial coefficients, which here have more digits than a float.
func TestLyndonWeightsBeyondFloatsStayExact(t *testing.T) {
	const ones = 62
	letters := make([]algebra.Letter, ones, ones+2)
	for i := range letters {
		letters[i] = 1
	}
	want, shape := word(append(letters, 2, 2)...), algebra.Shape{Dim: 2, Level: algebra.MixedLevel(ones, 2)}
	series := expandBrackets(t, want, shape)
	got := must(series.BracketCoefficients(t.Context(), must(algebra.NewLyndonBasis(t.Context(), series.Layout()))))
	require.Equal(t, want.String(), got.String())
}
