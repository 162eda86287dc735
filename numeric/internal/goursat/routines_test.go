package goursat

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func randomFloats(r *rand.Rand, n int) []float64 {
	xs := make([]float64, n)
	for i := range xs {
		xs[i] = r.Float64() - 0.5
	}
	return xs
}

func flat(vectors ...vector) (all []float64) {
	for _, v := range vectors {
		all = append(all, v[:]...)
	}
	return all
}

// exercise runs every routine on the same random input, and returns all that they wrote.
func exercise(r routines) (written []float64) {
	const steps, dim, stride = 5, 3, 17
	random := rand.New(rand.NewPCG(1, 2))
	rows := make([]vector, dim)
	for i := range rows {
		rows[i] = vector(randomFloats(random, lanes))
	}
	g, columns := make([]vector, steps), randomFloats(random, dim*stride)
	r.products(&g[0], &rows[0], &columns[1], stride, dim, steps)
	sums := randomFloats(random, 3*lanes)
	r.mulAdd(&sums[1], &sums[1], &columns[2], &columns[5], 2)
	written = slices.Concat(flat(g...), sums)
	for _, inverseSigma := range []float64{1e-9, 0.3, 2, 9, 1e200} {
		kernels := make([]float64, 2*lanes)
		r.closeness(&kernels[0], &rows[0][0], &columns[0], &inverseSigma, stride, dim, 2)
		for _, k := range kernels {
			written = append(written, 100*k/min(1, inverseSigma*inverseSigma)) // to a relative 1e-15
		}
	}
	for terms := 2; terms <= maxTerms; terms += 2 {
		s, edges := newStrip(), randomFloats(random, terms*stride)
		r.cross[terms](&s.inverse[0], &g[0], &edges[0], stride, 1, steps)
		r.cross[terms](&s.inverse[0], &g[steps-1], &edges[steps-1], stride, -1, steps)
		written = slices.Concat(written, edges, flat(s.left[:]...), flat(s.corner, s.value, s.slope, s.dropped))
	}
	return written
}

func TestVectorRoutinesAgreeWithTheirTwins(t *testing.T) {
	want := exercise(goRoutines())
	for _, r := range availableRoutines() {
		assert.InDeltaSlice(t, want, exercise(r), 1e-13, r.name)
	}
}
