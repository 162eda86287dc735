package goursat

import (
	"errors"
	"math"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// ErrOverflow reports a kernel, of the paths or of their beginnings, that is too large for a float.
var ErrOverflow = errors.New("the kernel is beyond the range of floats")

// Estimate is k − 1, and an estimate of its absolute error.
type Estimate struct{ Value, Error float64 }

// Relative returns the error as a share of the larger of |k| and 1. A value that may be
// all error is no measure of itself, so the least possible |k| is taken.
func (e Estimate) Relative() float64 {
	if !isFinite(e.Error) {
		return math.Inf(1)
	}
	return e.Error / max(1, math.Abs(1+e.Value)-e.Error)
}

// Solver computes kernels in floats. It keeps its storage from pair to pair, and serves one goroutine.
type Solver struct {
	m *budget.Meter
	// threaded lets one pair use all threads. It does not change a result.
	threaded          bool
	routines          routines
	worker            worker
	grid              grid
	forward, backward sweep
	// swing is the widest on the grid, and rounding the part of the last error that more terms would not mend.
	swing, rounding float64
	levels          *Series[algebra.Float]
}

// NewSolver returns a solver that books its storage on m.
func NewSolver(m *budget.Meter, threaded bool) *Solver {
	s := &Solver{m: m, threaded: threaded, routines: fastestRoutines(), worker: newWorker()}
	s.forward = sweep{grid: &s.grid, routines: &s.routines}
	s.backward = sweep{grid: &s.grid, routines: &s.routines, backward: true}
	return s
}

const (
	// maxSwing bounds the cancellation within a cell, by Σ 4^n/n!² = 11.
	maxSwing = 4
	// caution is the share of the tolerance that the first choice of terms aims at.
	caution = 1.0 / 32
	// roughAim is enough for the backward sweep, of which only the sizes are used.
	roughAim = 1e-2
	attempts = 4
)

// Untruncated returns the kernel of two polygons of one kind. It aims at an error of tol times the larger
// of |k| and 1, and at less if the polygons are small. Only rounding keeps it from that.
func (s *Solver) Untruncated(x, y *Polygon, tol float64) Estimate {
	if stripSteps(y, x) < stripSteps(x, y) {
		x, y = y, x
	}
	s.grid.set(s.m, &s.routines, x, y, s.threaded)
	unit := min(1, s.grid.span())
	if unit == 0 || s.m.Stopped() {
		return Estimate{}
	}
	var result Estimate
	aim := max(tol, roundoff) * caution
	for attempt := range attempts {
		s.plan(aim*unit, attempt == 0)
		if s.m.Stopped() {
			break
		}
		result.Value = s.forward.run(s.m, s.worker, s.threaded)
		if !isFinite(result.Value) {
			s.m.Fail(ErrOverflow)
			break
		}
		if !isFinite(s.backward.run(s.m, s.worker, s.threaded)) {
			s.m.Fail(ErrOverflow)
			break
		}
		var truncation float64
		truncation, s.rounding = s.errors(result.Value)
		result.Error = truncation + s.rounding
		allowed := tol * unit * max(1, math.Abs(1+result.Value)-result.Error)
		if result.Error <= allowed || attempt > 0 && !(truncation > s.rounding) {
			break
		}
		if wanted := max(allowed-s.rounding, s.rounding) / 4; truncation > wanted {
			aim = min(aim, s.predicted(s.forward.terms, s.swing)/unit) * max(wanted/truncation, roundoff)
		}
	}
	return result
}

// stripSteps returns the work on an uncut grid with x along its rows.
func stripSteps(x, y *Polygon) int { return (x.steps + lanes - 1) / lanes * (y.steps + margin) }

// predicted guesses the error from cutting the series after so many terms: swing^n/(n! (n + 1)!) for each unit of g.
// The signs of g vary, so far less than its whole mass counts.
func (s *Solver) predicted(terms int, swing float64) float64 {
	size := math.Sqrt(s.grid.mass()) * math.Sqrt(s.grid.span())
	for n := 1; n <= terms; n++ {
		size *= swing / float64(n*(n+1))
	}
	return size
}

// termsFor returns the fewest terms that promise an error of aim, or else the most.
func (s *Solver) termsFor(aim float64) int {
	terms := 2
	for terms < maxTerms && s.predicted(terms, s.swing) > aim {
		terms += 2
	}
	return terms
}

// plan cuts the steps, and chooses the terms and the tiles. A first attempt saves on the estimate of its error.
func (s *Solver) plan(aim float64, isFirst bool) {
	const leastLimit, shrink = 0.25, 0.875
	widest := s.grid.widestSwing()
	s.swing = min(widest, maxSwing)
	for s.swing > leastLimit && s.predicted(maxTerms, s.swing) > aim {
		s.swing *= shrink
	}
	s.grid.cut(s.m, max(s.swing, leastLimit))
	s.forward.terms = s.termsFor(aim)
	s.backward.terms = s.forward.terms
	const wideTile, narrowTile, mostRecords = 16, 2, 1 << 20
	tile := narrowTile
	if isFirst {
		s.backward.terms = s.termsFor(max(aim, roughAim))
		tile = wideTile
	}
	tile = max(tile, int(s.grid.cells/mostRecords))
	s.forward.tile, s.backward.tile = tile, tile
}

// errors estimates those of a value from the two sweeps. An error made in a cell reaches
// the result multiplied by the kernel of the rest of the paths, which the backward sweep has met there.
// Those of truncation may all have one sign, whereas those of rounding add in squares.
func (s *Solver) errors(value float64) (truncation, rounding float64) {
	const truncationSafety, roundingSafety = 2, 4
	scale := max(1, math.Abs(value)) // keeps the squares within range
	typicalProduct := s.grid.mass() / s.grid.cells
	var dropped, squares, largest float64
	for i := range s.forward.sizes {
		here, rest := &s.forward.sizes[i], &s.backward.sizes[i]
		for lane := range lanes {
			weight := (rest.value[lane] + rest.slope[lane]) / scale
			dropped += here.dropped[lane] * weight
			// The edges are rounded, and so are g and the corner.
			local := (here.slope[lane]+typicalProduct*here.value[lane])*weight + here.value[lane]*(rest.slope[lane]/scale)
			squares += local * local
			if reach := here.value[lane] * weight; reach > largest {
				largest = reach
			}
		}
	}
	terms := s.forward.terms
	truncation = truncationSafety * dropped * s.worker.strip.inverse[terms][0] / float64(terms+1)
	random := roundingSafety * roundoff * math.Sqrt(squares*float64(min(s.forward.tile, s.grid.steps())))
	// Equal steps are rounded alike, all along a row or a column.
	drift := roundoff * float64(len(s.grid.rows)+len(s.grid.columns)) / 4 * math.Abs(value)
	return scale * truncation, scale*(random+s.grid.tableNoise*largest) + drift
}
