package path

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/horner"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
)

// signAll returns the signatures, of so many coordinates each.
func (e engine[T]) signAll(m *budget.Meter, paths []Path[T], coordinates int) *table[T] {
	out := newTable[T](m, len(paths), coordinates)
	grouped := e.countGrouped(m, len(paths))
	e.signGroups(m, paths[:grouped], out, func() groupSigner[T] {
		w := e.newWalker(m)
		return func(_ []int, rows, points [][]T) { signWith(w, rows, points) }
	})
	e.signRest(m, paths, grouped, out)
	return out
}

func signWith[T algebra.Scalar[T]](w walker[T], rows, points [][]T) {
	w.Reset()
	w.Extend(points)
	w.Store(rows)
}

// countGrouped returns how many of the first paths should each have a lane of a walker. The others
// would leave lanes empty, or have tensors that are too large for that.
func (e engine[T]) countGrouped(m *budget.Meter, paths int) int {
	if e.lanes == nil {
		return paths
	}
	suitsLanes := func(paths int) bool {
		stemLength, fits := e.lanes.StemLength(paths, laneBytes(m))
		return fits && stemLength == 0
	}
	switch rest := paths % e.width; {
	case rest == 0 && suitsLanes(paths), rest > 0 && suitsLanes(rest):
		return paths
	case suitsLanes(e.width):
		return paths - rest
	}
	return 0
}

// laneBytes returns the memory that the lanes of a thread may take.
func laneBytes(m *budget.Meter) float64 {
	const mostBytes, shareOfBudget = 256 << 20, 1.0 / 16
	return min(mostBytes, shareOfBudget*float64(m.Limits().Memory))
}

// groupSigner gets the numbers of some paths, the rows for their results, and their points.
type groupSigner[T algebra.Scalar[T]] func(group []int, rows, points [][]T)

// signGroups shares out the paths, a walker's worth at a time. Each thread calls newSigner once.
func (e engine[T]) signGroups(m *budget.Meter, paths []Path[T], out *table[T], newSigner func() groupSigner[T]) {
	eachGroup(m, len(paths), e.width, func(i int) int { return len(paths[i].coords) }, func() func([]int) {
		sign := newSigner()
		var points, rows [][]T
		return func(group []int) {
			points, rows = points[:0], rows[:0]
			for _, i := range group {
				points = append(points, paths[i].coords)
				rows = append(rows, out.row(i))
			}
			sign(group, rows, points)
		}
	})
}

// signRest writes the signatures of the float paths from the first on: in branches, or without lanes if none fit.
func (e engine[T]) signRest(m *budget.Meter, paths []Path[T], first int, out *table[T]) {
	count := len(paths) - first
	if count == 0 {
		return
	}
	stemLength, _ := e.lanes.StemLength(count, laneBytes(m))
	if stemLength == 0 {
		parallel.Range(m, count, 1, func(i int) {
			e.lanes.Single(m, asFloats(out.row(first+i)), asFloats(paths[first+i].coords))
			checkFinite(m, out.row(first+i))
		})
		return
	}
	stems := e.lanes.Stems(stemLength)
	pathOf := func(task int) int { return first + task/stems }
	eachGroup(m, count*stems, horner.Width, func(task int) int { return len(paths[pathOf(task)].coords) }, func() func([]int) {
		lanes := e.lanes.NewBranches(m, stemLength)
		var branches []horner.Branch
		return func(tasks []int) {
			branches = branches[:0]
			for _, task := range tasks {
				i := pathOf(task)
				branches = append(branches, horner.Branch{Signature: asFloats(out.row(i)), Points: asFloats(paths[i].coords), Stem: task % stems})
			}
			lanes.Run(branches)
		}
	})
}
