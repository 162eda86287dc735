package goursat

import (
	"math"
	"runtime"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
)

// sweep solves the equation on a grid, from its first corner or from its last.
type sweep struct {
	grid     *grid
	routines *routines
	terms    int
	backward bool
	// tile is the number of steps of a strip that share one record of their sizes.
	tile int
	// edges holds, for each derivative, its values along the columns.
	edges []float64
	// sizes has a record for each strip and tile, in the order of the grid.
	sizes      []sizes
	overflowed atomic.Bool
}

// stretch is the most steps that are taken between two looks at the meter.
const stretch = 64

// worker is the scratch space of one thread.
type worker struct {
	strip *strip
	g     *[stretch]vector
}

func newWorker() worker { return worker{newStrip(), new([stretch]vector)} }

func (s *sweep) tiles() int { return (s.grid.steps() + s.tile - 1) / s.tile }

// run returns k − 1, which is not finite after an overflow.
func (s *sweep) run(m *budget.Meter, w worker, threaded bool) float64 {
	strips, columns := s.grid.strips(), len(s.grid.columns)
	s.edges = resized(m, s.edges, s.terms*columns)
	s.sizes = resized(m, s.sizes, strips*s.tiles())
	s.overflowed.Store(false)
	const manyColumns = 1024
	if threaded && columns >= manyColumns && !m.Stopped() {
		s.runOnThreads(m)
	} else {
		for turn := 0; turn < strips && s.goesOn(m); turn++ {
			s.runStrip(m, w, turn, nil)
		}
	}
	if !s.goesOn(m) {
		return math.Inf(1)
	}
	sum := 0.0
	for n := s.terms; n >= 1; n-- {
		sum += floats.SumCompensated(s.edges[(n-1)*columns:n*columns]) * w.strip.inverse[n][0]
	}
	return sum
}

func (s *sweep) goesOn(m *budget.Meter) bool { return !m.Stopped() && !s.overflowed.Load() }

// runOnThreads lets each strip follow the one before it at a distance. They start in order, so none waits for ever.
func (s *sweep) runOnThreads(m *budget.Meter) {
	const lead = 256 // steps, so that two threads do not write to one line of the cache
	done := make([]atomic.Int64, s.grid.strips())
	parallel.Each(m, len(done), func() func(int) {
		w := newWorker()
		return func(turn int) {
			s.runStrip(m, w, turn, func(taken, wanted int) {
				done[turn].Store(int64(taken))
				needed := int64(min(wanted+lead, s.grid.steps()))
				for turn > 0 && done[turn-1].Load() < needed && s.goesOn(m) {
					runtime.Gosched()
				}
			})
			done[turn].Store(math.MaxInt64)
		}
	})
}

// runStrip takes the strip whose turn it is over all columns.
// If there is a wait, it learns how many steps are taken, and returns when those up to wanted may be.
func (s *sweep) runStrip(m *budget.Meter, w worker, turn int, wait func(taken, wanted int)) {
	index, tiles, taken := s.inOrder(turn, s.grid.strips()), s.tiles(), 0
	clear(w.strip.left[:s.terms+1])
	w.strip.corner = vector{}
	for tileTurn := range tiles {
		tile := s.inOrder(tileTurn, tiles)
		w.strip.sizes = sizes{}
		for lane, corner := range &w.strip.corner {
			w.strip.value[lane] = math.Abs(1 + corner)
		}
		for left := min(s.tile, s.grid.steps()-tile*s.tile); left > 0; {
			n := min(left, stretch)
			if wait != nil {
				wait(taken, taken+n)
			}
			if !s.goesOn(m) {
				return
			}
			s.cross(w, index, taken, n)
			taken, left = taken+n, left-n
		}
		s.sizes[index*tiles+tile] = w.strip.sizes
	}
	for _, corner := range &w.strip.corner {
		if !isFinite(corner) {
			s.overflowed.Store(true)
		}
	}
}

// inOrder returns which of count things comes at a turn.
func (s *sweep) inOrder(turn, count int) int {
	if s.backward {
		return count - 1 - turn
	}
	return turn
}

// cross takes the next n steps of a strip.
func (s *sweep) cross(w worker, index, taken, n int) {
	next := s.inOrder(taken, s.grid.steps())
	first, direction := next, 1
	if s.backward {
		first, direction = next-n+1, -1
	}
	s.grid.fill(s.routines, w.g[:n], index, first)
	s.routines.cross[s.terms](&w.strip.inverse[0], &w.g[next-first], &s.edges[next], len(s.grid.columns), direction, n)
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
