package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// sinceStart is the increments of a Gaussian process from the start.
// Variable u is component u mod N at time number u/N.
type sinceStart struct {
	*Gaussian
	*program
	Query
	anchored  bool // whether X is not random at the start
	kernelRow func(kernelEntry) int
}

// kernelEntry is the kernel for the components i and j at the times number s ≤ t.
type kernelEntry struct{ s, t, i, j int }

// Correlators compiles the Isserlis formula for the patterns.
func (g *Gaussian) Correlators(m *budget.Meter, q Query) Correlators {
	x := &sinceStart{Gaussian: g, program: newProgram(m, q), Query: q, anchored: true}
	x.kernelRow = remembered(x.addKernel)
	for i := 0; i < g.N && g.Variogram == nil; i++ {
		if g.Cov(g.own(i), g.own(i), q.Start, q.Start, 0) != 0 {
			x.anchored = false
		}
	}
	moments := newIsserlis(x.program, x)
	results := make([]int, len(q.Patterns))
	for p, pattern := range q.Patterns {
		results[p] = moments.moment(slices.Concat(pattern.Powers...))
	}
	return x.correlators(results, nil)
}

func (x *sinceStart) hasMean(int) bool            { return x.Mean != nil }
func (x *sinceStart) areCorrelated(u, v int) bool { return !x.Alike || u%x.N == v%x.N }
func (x *sinceStart) varies(u int) bool           { return u/x.N == x.last-1 }

func (x *sinceStart) mean(u int) int {
	time, i := u/x.N, x.own(u%x.N)
	return x.addLeaf(func(b *Batch, out []float64) {
		for n := range out {
			gap := b.Time[time][n]
			out[n] = x.signed(finiteAt(x.m, x.Mean.Change(i, x.Start, gap), "the mean", x.Start+gap))
		}
	}, time)
}

// signed returns a term, or its size if the query asks for magnitudes.
func (x *sinceStart) signed(term float64) float64 {
	if x.Magnitudes {
		return math.Abs(term)
	}
	return term
}

func (x *sinceStart) covariance(u, v int) int {
	s, i := u/x.N, x.own(u%x.N)
	t, j := v/x.N, x.own(v%x.N)
	entry := func(weight float64, s, t, i, j int) term {
		return term{x.signed(weight), x.kernelRow(kernelEntry{s, t, i, j}), oneRow}
	}
	switch {
	case x.Variogram != nil && s == t:
		return x.kernelRow(kernelEntry{s: atStart, t: s})
	case x.Variogram != nil:
		return x.addSum([]term{entry(0.5, atStart, t, i, j), entry(-0.5, s, t, i, j), entry(0.5, atStart, s, i, j)})
	case x.anchored:
		return x.kernelRow(kernelEntry{s, t, i, j})
	}
	return x.addSum([]term{
		entry(1, s, t, i, j),
		entry(-1, atStart, t, i, j),
		entry(-1, atStart, s, j, i),
		entry(1, atStart, atStart, i, j),
	})
}

// addKernel adds the row of the kernel, or of the variogram if there is one.
func (x *sinceStart) addKernel(e kernelEntry) int {
	return x.addLeaf(func(b *Batch, out []float64) {
		clear(out)
		for _, gaps := range b.Gap[e.s+1 : e.t+1] {
			floats.Add(out, gaps[:len(out)])
		}
		if x.Variogram != nil {
			x.Variogram(out)
			return
		}
		for n, gap := range out {
			s, t := x.Start+b.since(e.s, n), x.Start+b.since(e.t, n)
			out[n] = x.signed(finiteAt(x.m, x.Cov(e.i, e.j, s, max(s, t), gap), "the kernel", s, t))
		}
	}, e.s, e.t)
}
