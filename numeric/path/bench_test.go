package path_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/path"
)

func randomWalk(r *rand.Rand, dim, points int) path.Path[algebra.Float] {
	coords := make([]algebra.Float, dim*points)
	for i := dim; i < len(coords); i++ {
		coords[i] = coords[i-dim] + algebra.Float(r.NormFloat64()/32)
	}
	return must(path.New(dim, coords))
}

func benchmarkBatch(b *testing.B, shape algebra.Shape, points, count, threads int) {
	b.Run(fmt.Sprintf("dim=%d/level=%v/points=%d/paths=%d/threads=%d", shape.Dim, shape.Level, points, count, threads), func(b *testing.B) {
		r := rand.New(rand.NewPCG(1, 1))
		paths := make([]path.Path[algebra.Float], count)
		for i := range paths {
			paths[i] = randomWalk(r, shape.Dim, points)
		}
		ctx := budget.With(b.Context(), budget.Limits{Threads: threads})
		for b.Loop() {
			must(path.Signatures(ctx, paths, shape))
		}
		b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*count*(points-1)), "ns/segment")
	})
}

func full(dim, level int) algebra.Shape {
	return algebra.Shape{Dim: dim, Level: algebra.TotalLevel(level)}
}

func BenchmarkSignature(b *testing.B) {
	benchmarkBatch(b, full(2, 4), 1025, 4096, 1)
	benchmarkBatch(b, full(2, 10), 257, 512, 1)
	benchmarkBatch(b, full(4, 6), 257, 512, 1)
	benchmarkBatch(b, full(8, 4), 257, 512, 1)
	benchmarkBatch(b, full(3, 6), 1_000_001, 1, 1)
	benchmarkBatch(b, full(3, 6), 1_000_001, 1, 2)
	benchmarkBatch(b, algebra.Shape{Dim: 2, Level: algebra.MixedLevel(21, 2)}, 257, 512, 1)
}

// The time for each segment stays level as the path grows.
func BenchmarkLength(b *testing.B) {
	for points := 10_000; points <= 10_000_000; points *= 10 {
		benchmarkBatch(b, full(3, 6), points+1, 1, 1)
	}
}
