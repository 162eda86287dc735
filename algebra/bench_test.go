package algebra_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra"
)

func BenchmarkWords(b *testing.B) {
	ctx, split := b.Context(), algebra.Split{}
	repeat := func(n int, letters ...algebra.Letter) poly { return must(word(letters...).Pow(ctx, n)) }
	var terms []poly
	for w := range must(must(algebra.Sum(ctx, word(1), word(2))).Pow(ctx, 6)).Terms() {
		terms = append(terms, algebra.Monomial(algebra.Int(int64(len(terms)+1)), w))
	}
	dense := must(algebra.Sum(ctx, terms...))
	blocks := word(2, 3, 1, 4, 5, 1, 6, 7, 1, 8, 9, 1, 10, 11)
	class := must(repeat(5, 2, 3, 1).Class(ctx, split))
	for _, work := range []struct {
		name string
		run  func() (poly, error)
	}{
		{"shuffle/distinct", func() (poly, error) { return distinctLetters(1, 10).Shuffle(ctx, distinctLetters(11, 10)) }},
		{"shuffle/periodic", func() (poly, error) { return repeat(6, 1, 2).Shuffle(ctx, repeat(6, 2, 1)) }},
		{"shuffle/dense", func() (poly, error) { return dense.Shuffle(ctx, dense) }},
		{"psi", func() (poly, error) { return blocks.Psi(ctx, split) }},
		{"psi/class", func() (poly, error) { return class.Psi(ctx, split) }},
		{"psi_inv", func() (poly, error) { return repeat(6, 2, 3, 4, 1).PsiInv(ctx, split) }},
		{"gamma", func() (poly, error) { return repeat(10, 2, 1).GammaShuffle(ctx, repeat(10, 3, 1), split) }},
	} {
		b.Run(work.name, func(b *testing.B) {
			var result poly
			for b.Loop() {
				result = must(work.run())
			}
			require.Positive(b, result.Len())
			b.ReportMetric(float64(result.Len()), "terms")
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*result.Len()), "ns/term")
		})
	}
}
