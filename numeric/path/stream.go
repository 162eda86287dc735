package path

import (
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
)

// signStreams fills the batch with the signatures up to every step-th point. A first pass
// finds the signature up to each piece of a long path, so that the pieces can then run side by side.
func (s signer[T]) signStreams(m *budget.Meter, paths []Path[T], b *Batch[T]) {
	step := s.step()
	pieces, firsts := s.cut(paths, step)
	var before *table[T]
	firstRows := b.firsts // of the result at the start of each piece
	if firsts != nil {
		before, firstRows = s.signaturesBefore(m, pieces, firsts, b)
	}
	steps := func(piece int) int { return (pieces[piece].Len() - 1) / step }
	s.eachGroup(m, len(pieces), steps, func() func([]int) {
		w := s.newWalker(m)
		var points, rows [][]T
		return func(group []int) {
			w.Reset()
			if before != nil {
				rows = rows[:0]
				for _, piece := range group {
					rows = append(rows, before.row(piece))
				}
				w.Load(rows)
			}
			for k := 1; k <= steps(group[0]) && !m.Stopped(); k++ {
				for k > steps(group[len(group)-1]) {
					group = group[:len(group)-1]
				}
				points, rows = points[:0], rows[:0]
				for _, piece := range group {
					points = append(points, pieces[piece].part((k-1)*step, k*step).coords)
					rows = append(rows, b.coords.row(firstRows[piece]+k))
				}
				w.Extend(points)
				w.Store(rows)
			}
		}
	})
	notes := newExtentNotes(b)
	parallel.Range(m, len(paths), 1, func(i int) {
		setUnit(m, b.coords.row(b.firsts[i]))
		notes.ofStream(m, b.firsts[i], paths[i], step)
	})
}

// signaturesBefore returns for each piece the signature of its path up to it, and the row of the batch that has that result.
func (s signer[T]) signaturesBefore(m *budget.Meter, pieces []Path[T], firsts []int, b *Batch[T]) (before *table[T], rows []int) {
	own := newTable[T](m, len(pieces), s.layout.Len())
	before = newTable[T](m, len(pieces), s.layout.Len())
	rows = make([]int, len(pieces))
	s.signEach(m, pieces, own, func(int, []T) {})
	parallel.Range(m, len(firsts)-1, 1, func(i int) {
		setUnit(m, before.row(firsts[i]))
		rows[firsts[i]] = b.firsts[i]
		for k := firsts[i] + 1; k < firsts[i+1] && !m.Stopped(); k++ {
			multiply(m, s.layout, before.row(k), before.row(k-1), own.row(k-1))
			rows[k] = rows[k-1] + (pieces[k-1].Len()-1)/s.step()
		}
	})
	return before, rows
}
