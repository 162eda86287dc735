package model

import "gonum.org/v1/gonum/floats"

// run fills the rows for a batch. A row that is the same for all nodes has length 1.
func (w *wick) run(b *Batch, values [][]float64) {
	fixed := func(time int) bool { return time < b.Fixed || time == w.last }
	for r := 1; r < len(w.rows); r++ {
		leaf := w.rows[r].leaf
		switch {
		case leaf == nil:
			values[r] = sumTerms(w.rows[r].terms, values, values[r][:b.N])
		case fixed(leaf.s) && fixed(leaf.t):
			values[r] = values[r][:1]
			w.runLeaf(b, *leaf, values[r])
		default:
			values[r] = values[r][:b.N]
			w.runLeaf(b, *leaf, values[r])
		}
	}
}

func sumTerms(terms []wickTerm, values [][]float64, out []float64) []float64 {
	constant, varies := 0.0, false
	for _, term := range terms {
		if left, right := values[term.left], values[term.right]; len(left)+len(right) == 2 {
			constant += term.weight * left[0] * right[0]
		} else {
			varies = true
		}
	}
	if !varies {
		return append(out[:0], constant)
	}
	Fill(out, constant)
	for _, term := range terms {
		left, right := values[term.left], values[term.right]
		if len(left) == 1 {
			left, right = right, left
		}
		switch {
		case len(left) == 1:
		case len(right) == 1:
			floats.AddScaled(out, term.weight*right[0], left)
		default:
			left, right = left[:len(out)], right[:len(out)]
			for n := range out {
				out[n] += term.weight * left[n] * right[n]
			}
		}
	}
	return out
}

func (w *wick) runLeaf(b *Batch, leaf wickLeaf, out []float64) {
	clear(out)
	for _, gaps := range b.Gap[leaf.s+1 : leaf.t+1] {
		floats.Add(out, gaps[:len(out)])
	}
	if w.Variogram != nil && leaf.j >= 0 {
		w.Variogram(out)
		return
	}
	at := func(time, n int) float64 {
		if time < 0 {
			return w.start
		}
		return w.start + b.Time[time][n]
	}
	for n, gap := range out {
		if s, t := at(leaf.s, n), at(leaf.t, n); leaf.j < 0 {
			out[n] = finiteAt(w.m, w.Mean(leaf.i, w.start, gap), "the mean", t)
		} else {
			out[n] = finiteAt(w.m, w.Cov(leaf.i, leaf.j, s, max(s, t), gap), "the kernel", s, t)
		}
		if w.magnitudes {
			out[n] = max(out[n], -out[n])
		}
	}
}
