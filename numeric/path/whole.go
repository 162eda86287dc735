package path

import (
	"cmp"
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/numeric/internal/horner"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
)

// signWhole fills the batch with the signature of each path. Long paths
// are cut into pieces, whose signatures Chen's relation then joins.
func (s signing[T]) signWhole(paths []Path[T]) {
	m := s.m
	pieces, firsts := s.cut(paths, 1)
	if firsts == nil || !s.repaysJoins(paths, pieces) {
		s.signUncut(paths)
		return
	}
	parts := s.signAll(m, pieces, s.layout.Len())
	parallel.Range(m, len(paths), 1, func(i int) {
		row := s.batch.coords.row(i)
		copy(row, parts.row(firsts[i]))
		for k := firsts[i] + 1; k < firsts[i+1] && !m.Stopped(); k++ {
			multiply(m, s.layout, row, row, parts.row(k))
		}
		s.notes.ofPath(i, paths[i])
	})
	s.finisher.finishFrom(m, s.batch, 0)
}

// repaysJoins reports whether the pieces are quicker than the whole paths, whose branches may fill the lanes as well.
func (s signing[T]) repaysJoins(paths, pieces []Path[T]) bool {
	const joinCostPerLevel = 6 // for each coordinate, in the unit of [horner.Plan.SegmentCost]
	if !s.lanes.IsFull() {
		return true
	}
	cost := func(paths []Path[T]) float64 {
		longest := slices.MaxFunc(paths, func(p, q Path[T]) int { return cmp.Compare(len(p.coords), len(q.coords)) })
		return float64(longest.Len()) * s.lanes.SegmentCost(len(paths), laneBytes(s.m))
	}
	_, _, level := s.Shape.Level.Bounds()
	joins := float64(len(pieces)-len(paths)) * float64(s.layout.Len()) * float64(joinCostPerLevel*(level+1))
	return cost(pieces)+joins < cost(paths)
}

// signUncut lets vector kernels finish each group of signatures while it is still in the cache.
func (s signing[T]) signUncut(paths []Path[T]) {
	m, grouped := s.m, s.countGrouped(s.m, len(paths))
	s.signGroups(m, paths[:grouped], s.batch.coords, func() groupSigner[T] {
		if s.finisher.circuit != nil {
			return s.newCircuitSigner(paths)
		}
		return s.newRowSigner(paths)
	})
	s.signRest(m, paths, grouped, s.batch.coords)
	parallel.Range(m, len(paths)-grouped, 1, func(i int) { s.notes.ofPath(grouped+i, paths[grouped+i]) })
	if s.finisher.isVectorised() {
		s.finisher.finishFrom(m, s.batch, grouped)
	} else {
		s.finisher.finishFrom(m, s.batch, 0)
	}
}

// newRowSigner writes each signature to its row, and takes the logarithm there if the kernels can.
func (s signing[T]) newRowSigner(paths []Path[T]) groupSigner[T] {
	w, finish := s.newWalker(s.m), func([]int) {}
	if s.finisher.isVectorised() {
		finish = s.finisher.newWorker(s.m, s.batch)
	}
	return func(group []int, rows, points [][]T) {
		signWith(w, rows, points)
		if s.m.Stopped() {
			return
		}
		for _, i := range group {
			s.notes.ofPath(i, paths[i])
		}
		finish(group)
	}
}

// newCircuitSigner computes the signatures in the registers of the circuit.
func (s signing[T]) newCircuitSigner(paths []Path[T]) groupSigner[T] {
	w := s.finisher.newCircuitWorker(s.m, s.batch)
	lanes := s.lanes.NewLanesFor(s.m, w.lanes)
	return func(group []int, _, points [][]T) {
		lanes.Run(floatRows(points))
		for lane, i := range group {
			s.notes.ofLane(i, paths[i], lanes, lane)
		}
		w.finish(group)
	}
}

// cut cuts float paths, at multiples of a unit of segments, into enough pieces to fill the vector lanes and
// the threads. Those of path i are from firsts[i] up to firsts[i+1]. If no path needs a cut, it returns them and nil.
func (s signer[T]) cut(paths []Path[T], unit int) (pieces []Path[T], firsts []int) {
	const (
		longPiece        = 1 << 14 // the segments from which a piece is worth a thread's time
		segmentsPerLevel = 16      // that a join costs
	)
	dim, total, longest := s.Shape.Dim, 0, 0
	for _, p := range paths {
		total += len(p.coords) - dim
		longest = max(longest, len(p.coords))
	}
	total = 1 + total/dim
	groups := 1 + total/(horner.Width*longPiece)
	if groups > 1 {
		groups += groups % 2
	}
	_, _, level := s.Shape.Level.Bounds()
	shortest := max(unit, segmentsPerLevel*(level+1))
	countFor := func(segments int) int {
		share := int(math.Round(float64(segments) / float64(total) * float64(groups*horner.Width)))
		return max(1, min(share, segments/shortest))
	}
	if s.lanes == nil || countFor(longest/dim-1) == 1 {
		return paths, nil
	}
	firsts = []int{0}
	for _, p := range paths {
		count, units := countFor(p.Len()-1), int64((p.Len()-1)/unit)
		boundary := func(k int) int { return unit * int(units*int64(k)/int64(count)) }
		for k := range count {
			pieces = append(pieces, p.part(boundary(k), boundary(k+1)))
		}
		firsts = append(firsts, len(pieces))
	}
	return pieces, firsts
}
