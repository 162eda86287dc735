package model

import (
	"fmt"
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// wick is a straight-line program for Gaussian moments, compiled once for a set
// of patterns from the recursion E[Xᵤ f] = mᵤ E[f] + Σ Rᵤᵥ E[∂ᵥ f].
// Its rows are kernel values, their combinations, and moments; row 0 is the constant 1.
type wick struct {
	*Gaussian
	m          *budget.Meter
	start      float64
	magnitudes bool // whether all terms count as positive
	anchored   bool // whether X is not random at the start
	last       int  // the number of the last time
	rows       []wickRow
	leaves     map[wickLeaf]int
	entries    map[[2]int]int
	moments    map[string]int
}

// wickLeaf is the kernel for components i and j at times number s ≤ t, where −1 is the start.
// If j is −1, it is the mean of component i at time t.
type wickLeaf struct{ s, t, i, j int }

// wickRow is a leaf, or a sum of products of earlier rows.
type wickRow struct {
	leaf  *wickLeaf
	terms []wickTerm
}

type wickTerm struct {
	weight      float64
	left, right int
}

const zeroRow = -1

func (w *wick) add(row wickRow) int {
	if !w.m.Reserve("the Isserlis formula", RowBytes(w.m, 1)+float64(32*len(row.terms))) {
		return zeroRow
	}
	w.rows = append(w.rows, row)
	return len(w.rows) - 1
}

func (w *wick) leaf(weight float64, key wickLeaf) wickTerm {
	if _, ok := w.leaves[key]; !ok {
		w.leaves[key] = w.add(wickRow{leaf: &key})
	}
	if w.magnitudes {
		weight = max(weight, -weight)
	}
	return wickTerm{weight, w.leaves[key], 0}
}

// entry returns the row of the covariance of the increments u ≤ v, or of the mean of u if v is −1.
// Variable u is component u mod N at time number u/N.
func (w *wick) entry(u, v int) int {
	if row, ok := w.entries[[2]int{u, v}]; ok {
		return row
	}
	s, i, t, j := u/w.N, u%w.N, v/w.N, v%w.N
	var terms []wickTerm
	switch {
	case v < 0 && w.Mean == nil, v >= 0 && w.Variogram != nil && i != j:
		return zeroRow
	case v < 0:
		terms = []wickTerm{w.leaf(1, wickLeaf{-1, s, i, -1}), w.leaf(-1, wickLeaf{-1, -1, i, -1})}
	case w.Variogram != nil && s == t:
		terms = []wickTerm{w.leaf(1, wickLeaf{s: -1, t: s})}
	case w.Variogram != nil:
		terms = []wickTerm{w.leaf(0.5, wickLeaf{s: -1, t: t}), w.leaf(-0.5, wickLeaf{s: s, t: t}), w.leaf(0.5, wickLeaf{s: -1, t: s})}
	case w.anchored:
		terms = []wickTerm{w.leaf(1, wickLeaf{s, t, i, j})}
	default:
		terms = []wickTerm{w.leaf(1, wickLeaf{s, t, i, j}), w.leaf(-1, wickLeaf{-1, t, i, j}),
			w.leaf(-1, wickLeaf{-1, s, j, i}), w.leaf(1, wickLeaf{-1, -1, i, j})}
	}
	w.entries[[2]int{u, v}] = w.sum(terms)
	return w.entries[[2]int{u, v}]
}

func (w *wick) sum(terms []wickTerm) int {
	terms = slices.DeleteFunc(terms, func(t wickTerm) bool { return t.left == zeroRow || t.right == zeroRow })
	switch {
	case len(terms) == 0:
		return zeroRow
	case len(terms) == 1 && terms[0].weight == 1 && terms[0].right == 0:
		return terms[0].left
	}
	return w.add(wickRow{terms: terms})
}

// moment returns the row of E ∏ Xᵤ^powers[u]. It restores powers before it returns.
func (w *wick) moment(powers []int) int {
	positive := func(p int) bool { return p > 0 }
	u := slices.IndexFunc(powers, positive)
	if u < 0 {
		return 0
	}
	// Starting from the time that varies within a batch leaves moments that are the same for all its nodes.
	if varying := max(0, w.last-1) * w.N; slices.ContainsFunc(powers[varying:][:w.N], positive) {
		u = varying + slices.IndexFunc(powers[varying:], positive)
	}
	key := fmt.Sprint(powers)
	if row, ok := w.moments[key]; ok || !w.m.Reserve("the Isserlis formula", float64(64+len(key))) {
		return row
	}
	powers[u]--
	var terms []wickTerm
	if w.Mean != nil {
		terms = append(terms, wickTerm{1, w.entry(u, -1), w.moment(powers)})
	}
	for v := range powers {
		if count := powers[v]; count > 0 && (w.Variogram == nil || u%w.N == v%w.N) {
			powers[v]--
			if rest := w.moment(powers); rest != zeroRow {
				terms = append(terms, wickTerm{float64(count), w.entry(min(u, v), max(u, v)), rest})
			}
			powers[v]++
		}
	}
	powers[u]++
	w.moments[key] = w.sum(terms)
	return w.moments[key]
}

// Correlators compiles the Isserlis formula for the patterns.
func (g *Gaussian) Correlators(m *budget.Meter, q Query) func() Evaluator {
	w := &wick{Gaussian: g, m: m, start: q.Start, magnitudes: q.Magnitudes, anchored: true, last: len(q.Patterns[0]) - 1, rows: []wickRow{{}},
		leaves: map[wickLeaf]int{}, entries: map[[2]int]int{}, moments: map[string]int{}}
	for i := 0; i < g.N && g.Variogram == nil; i++ {
		w.anchored = w.anchored && g.Cov(i, i, q.Start, q.Start, 0) == 0
	}
	results := make([]int, len(q.Patterns))
	for p, pattern := range q.Patterns {
		results[p] = w.moment(slices.Concat(pattern...))
	}
	return func() Evaluator {
		values := Rows(len(w.rows))
		values[0] = append(values[0][:0], 1)
		return func(b *Batch, out [][]float64) {
			w.run(b, values)
			for p, row := range results {
				switch {
				case row == zeroRow:
					clear(out[p][:b.N])
				case len(values[row]) == 1:
					Fill(out[p][:b.N], values[row][0])
				default:
					copy(out[p], values[row])
				}
			}
		}
	}
}
