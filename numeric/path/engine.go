package path

import (
	"cmp"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/horner"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
)

// walker holds a few signatures, and extends each by a path. Its arguments have a slice for each signature.
type walker[T algebra.Scalar[T]] interface {
	Reset()
	Load(signatures [][]T)
	Extend(paths [][]T)
	Store(signatures [][]T)
}

// engine makes the walkers for one set of words: vector lanes for floats, and otherwise a scalar program.
type engine[T algebra.Scalar[T]] struct {
	width   int // the signatures in a walker
	lanes   *horner.Plan
	program *horner.Program
}

func engineOf[T algebra.Scalar[T]](m *budget.Meter, g horner.Graph) engine[T] {
	if isFloat[T]() {
		return engine[T]{width: horner.Width, lanes: horner.PlanOf(m, g)}
	}
	return engine[T]{width: 1, program: horner.Compile(m, g)}
}

func newEngine[T algebra.Scalar[T]](m *budget.Meter, layout *algebra.Layout) engine[T] {
	if isFloat[T]() {
		return engine[T]{width: horner.Width, lanes: horner.NewPlan(m, layout)}
	}
	const leastBytesPerCoordinate = 64 // with its steps and registers
	m.Fits("this exact signature", leastBytesPerCoordinate*float64(layout.Len()))
	return engineOf[T](m, horner.GraphOf(m, layout))
}

// newWalker returns a walker that is void if the meter stops.
func (e engine[T]) newWalker(m *budget.Meter) walker[T] {
	if e.lanes != nil {
		return any(e.lanes.NewLanes(m)).(walker[T])
	}
	return horner.NewWalker[T](m, e.program)
}

// eachGroup shares out tasks 0 to n − 1 in groups of that width, the longest first, so that those of a group end together.
// Each thread calls newWorker once.
func eachGroup(m *budget.Meter, n, width int, length func(task int) int, newWorker func() func(tasks []int)) {
	const bytesPerTask = 8
	if !m.Reserve("these signatures", bytesPerTask*float64(n)) {
		return
	}
	order := make([]int, n)
	isSorted := true
	for i := range order {
		order[i] = i
		isSorted = isSorted && (i == 0 || length(i) <= length(i-1))
	}
	if !isSorted {
		slices.SortFunc(order, func(i, k int) int { return cmp.Or(cmp.Compare(length(k), length(i)), cmp.Compare(i, k)) })
	}
	// A thread takes many groups at once, so that it mostly has the pages of its rows to itself.
	const shares = 64
	share := width * (1 + n/(width*shares))
	parallel.Each(m, (n+share-1)/share, func() func(int) {
		work := newWorker()
		return func(k int) {
			for tasks := range slices.Chunk(order[k*share:min(n, (k+1)*share)], width) {
				if m.Stopped() {
					return
				}
				work(tasks)
			}
		}
	})
}

// signAll returns the signatures, of so many coordinates each.
func (e engine[T]) signAll(m *budget.Meter, paths []Path[T], coordinates int) *table[T] {
	out := newTable[T](m, len(paths), coordinates)
	e.signEach(m, paths, out, func() func([]int) { return func([]int) {} })
	return out
}

// signEach writes the signature of each path into a row. Each thread calls
// newFollower once, for a function that then gets each group of rows that is done.
func (e engine[T]) signEach(m *budget.Meter, paths []Path[T], out *table[T], newFollower func() func(group []int)) {
	newSigner := e.newGroupSigner
	if e.lanes != nil && !e.suitsLanes(m, len(paths)) {
		e.width, newSigner = 1, e.newSingleSigner
	}
	eachGroup(m, len(paths), e.width, func(i int) int { return len(paths[i].coords) }, func() func([]int) {
		sign, follow := newSigner(m), newFollower()
		var points, rows [][]T
		return func(group []int) {
			points, rows = points[:0], rows[:0]
			for _, i := range group {
				points = append(points, paths[i].coords)
				rows = append(rows, out.row(i))
			}
			sign(rows, points)
			if !m.Stopped() {
				follow(group)
			}
		}
	})
}

func (e engine[T]) newGroupSigner(m *budget.Meter) func(rows, points [][]T) {
	w := e.newWalker(m)
	return func(rows, points [][]T) {
		w.Reset()
		w.Extend(points)
		w.Store(rows)
	}
}

func (e engine[T]) newSingleSigner(m *budget.Meter) func(rows, points [][]T) {
	return func(rows, points [][]T) {
		e.lanes.Single(m, asFloats(rows[0]), asFloats(points[0]))
		checkFinite(m, rows[0])
	}
}

// suitsLanes reports whether their storage is small beside the budget. A single path would leave all but one lane empty.
func (e engine[T]) suitsLanes(m *budget.Meter, paths int) bool {
	const mostBytes, shareOfBudget, mostForOnePath = 256 << 20, 1.0 / 16, 1 << 20
	most := min(mostBytes, shareOfBudget*float64(m.Limits().Memory))
	if paths == 1 {
		most = min(most, mostForOnePath)
	}
	return e.lanes.LaneBytes() <= most || !e.lanes.IsFull()
}
