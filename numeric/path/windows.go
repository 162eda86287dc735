package path

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Successive windows that share a point make a run, and the start of the last is its pivot. The signature
// of each is that of its head, up to the pivot, times that of its tail. The heads grow backwards from
// the pivot and the tails forwards, a step at a time. Nothing is ever divided out, so the rounding
// error of a window comes from its own points alone.

// run is some successive windows of a path.
type run struct {
	path, pivot       int
	firstRow, windows int
}

// signWindows fills the batch with the signatures of the windows.
func (s signing[T]) signWindows(paths []Path[T]) {
	const segmentsPerJoin = 8
	if segments := s.Window - 1; (segments-segmentsPerJoin)/2 <= s.step() {
		s.signWindowsApart(paths)
		return
	}
	m, runs := s.m, s.runsOf(paths)
	join := newJoiner[T](m, s.layout, s.batch.Len())
	eachGroup(m, len(runs), s.width, func(i int) int { return runs[i].windows }, func() func([]int) {
		w := windowWorker[T]{signing: s, paths: paths, walker: s.newWalker(m), join: join.newWorker(m)}
		w.tails = newTable[T](m, s.width, s.layout.Len())
		return func(group []int) {
			w.runs = w.runs[:0]
			for _, i := range group {
				w.runs = append(w.runs, runs[i])
			}
			w.storeHeads()
			w.joinTails()
			for _, r := range w.runs {
				covered := paths[r.path].part(r.pivot-(r.windows-1)*s.step(), r.pivot+s.Window-1)
				s.notes.ofParts(m, r.firstRow, r.windows, covered)
			}
		}
	})
	s.finisher.finishFrom(m, s.batch, 0)
}

// signWindowsApart takes each window as a path. That is quicker if they are short, or hardly overlap.
func (s signing[T]) signWindowsApart(paths []Path[T]) {
	const bytesPerPath = 32
	m, b := s.m, s.batch
	if !m.Reserve("these windows", bytesPerPath*float64(b.Len())) {
		return
	}
	windows := budget.Make[Path[T]](m, b.Len())[:0]
	for _, p := range paths {
		for k := 0; k < s.count(p.Len()) && !m.Stopped(); k++ {
			windows = append(windows, p.part(k*s.step(), k*s.step()+s.Window-1))
		}
	}
	if !m.Stopped() {
		s.signWhole(windows)
	}
}

// runsOf makes the runs as long as they can be, since each costs the segments of one window.
func (s signing[T]) runsOf(paths []Path[T]) []run {
	const bytesPerRun = 64 // with room to grow
	most := (s.Window-1)/s.step() + 1
	var runs []run
	for i := range paths {
		first, end := s.batch.Range(i)
		for row := first; row < end && s.m.Reserve("these windows", bytesPerRun); row += most {
			windows := min(most, end-row)
			runs = append(runs, run{path: i, pivot: (row - first + windows - 1) * s.step(), firstRow: row, windows: windows})
		}
	}
	return runs
}

// windowWorker takes some runs side by side. The longest comes first.
type windowWorker[T algebra.Scalar[T]] struct {
	signing[T]
	paths  []Path[T]
	walker walker[T]
	join   func(mirroredHeads, tails [][]T)
	tails  *table[T]
	runs   []run
	// These are scratch space, with a slice for each run.
	points, rows, tailRows, mirrors [][]T
}

// storeHeads writes the signature of each head, with its steps in reverse order, where that of the window will be.
func (w *windowWorker[T]) storeHeads() {
	w.mirrorHeads()
	w.walker.Reset()
	for k := 0; k < w.runs[0].windows && !w.m.Stopped(); k++ {
		w.points, w.rows = w.points[:0], w.rows[:0]
		for lane, r := range w.runs {
			if k < r.windows {
				mirror := Path[T]{w.Shape.Dim, w.mirrors[lane]}
				w.points = append(w.points, mirror.part(max(0, k-1)*w.step(), k*w.step()).coords)
				w.rows = append(w.rows, w.batch.coords.row(r.firstRow+r.windows-1-k))
			}
		}
		w.walker.Extend(w.points)
		w.walker.Store(w.rows)
	}
}

// mirrorHeads makes for each run the path that takes the steps before the pivot in reverse order: the points, backwards and negated.
func (w *windowWorker[T]) mirrorHeads() {
	for lane, r := range w.runs {
		p, points := w.paths[r.path], (r.windows-1)*w.step()+1
		if lane == len(w.mirrors) {
			w.mirrors = append(w.mirrors, nil)
		}
		if len(w.mirrors[lane]) < points*p.dim {
			if !w.m.Reserve("these windows", sizeOf[T]()*float64(points*p.dim)) {
				return
			}
			w.mirrors[lane] = budget.Make[T](w.m, points*p.dim)
		}
		for k := 0; k < points && !w.m.Stopped(); k++ {
			for channel := range p.dim {
				w.mirrors[lane][k*p.dim+channel] = p.At(r.pivot-k, channel).Neg()
			}
		}
	}
}

// joinTails multiplies each stored head by its tail.
func (w *windowWorker[T]) joinTails() {
	w.walker.Reset()
	for k := 0; k < w.runs[0].windows && !w.m.Stopped(); k++ {
		w.points, w.rows, w.tailRows = w.points[:0], w.rows[:0], w.tailRows[:0]
		for lane, r := range w.runs {
			if k >= r.windows {
				break
			}
			end := r.pivot - (r.windows-1-k)*w.step() + w.Window - 1
			from := end - w.step()
			if k == 0 {
				from = r.pivot
			}
			w.points = append(w.points, w.paths[r.path].part(from, end).coords)
			w.rows = append(w.rows, w.batch.coords.row(r.firstRow+k))
			w.tailRows = append(w.tailRows, w.tails.row(lane))
		}
		w.walker.Extend(w.points)
		w.walker.Store(w.tailRows)
		if !w.m.Stopped() {
			w.join(w.rows, w.tailRows)
		}
	}
}
