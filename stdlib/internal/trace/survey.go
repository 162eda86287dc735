package trace

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/sigcalc/sigcalc/numeric/function"
	"github.com/sigcalc/sigcalc/stdlib/internal/elementary"
)

// surveyor halves a line until each stretch is tame, or too short to halve.
type surveyor struct {
	function.Line
	f       *Function
	stopped func() bool
	found   function.Survey
	left    int // the number of stretches that may still be looked at
	// cluster is the latest run of stretches that were too short, if inCluster is set.
	cluster   interval
	inCluster bool
	// roundedStarts are the times that looked like breaks, but belong to the start.
	roundedStarts []float64
}

// Survey finds the features along a line by interval arithmetic.
func (f *Function) Survey(line function.Line, stopped func() bool) function.Survey {
	const mostStretches = 1 << 19
	if line.Along == function.Diagonal {
		f = f.onDiagonal()
	}
	s := surveyor{Line: line, f: f, stopped: stopped, left: mostStretches}
	s.cover(interval{line.From, line.To}, false)
	s.endCluster()
	if s.left < 0 {
		return function.Survey{}
	}
	for _, t := range s.roundedStarts { // where crowded witnesses would only show rounding
		s.found.Witnesses = slices.DeleteFunc(s.found.Witnesses, func(w float64) bool { return math.Abs(w-t) < (t-s.From)/2 })
	}
	s.found.Complete = true
	return s.found
}

// behaviour follows the tests that are decided over a stretch, down to the result.
func (s *surveyor) behaviour(stretch interval) behaviour {
	x := [2]interval{stretch, {s.Fixed, s.Fixed}}
	if s.Along == function.T {
		x[0], x[1] = x[1], x[0]
	}
	for f := s.f; ; {
		values, found := f.code.bound(x)
		if found != tame || f.test == "" {
			return found
		}
		holds := f.test.holds(values.low)
		if holds != f.test.holds(values.high) || values.has(0) && holds != f.test.holds(0) {
			return switching
		}
		if holds {
			f = f.yes
		} else {
			f = f.no
		}
	}
}

// cover surveys a stretch. It needs witnesses if it was cut from a wild one.
func (s *surveyor) cover(stretch interval, needsWitnesses bool) {
	const (
		shortest = 0x1p-64 // relative to the line, for times near 0
		longLine = 0x1p20  // a longer one may stand for an infinite one, whose features are no wider for that
	)
	s.left--
	if s.stopped() {
		s.left = -1
	}
	if s.left < 0 {
		return
	}
	found := s.behaviour(stretch)
	middle := stretch.low + stretch.width()/2
	switch {
	case found == tame:
		s.endCluster()
		if needsWitnesses {
			s.addWitnesses(stretch)
		}
	case middle == stretch.low || middle == stretch.high || stretch.width() < shortest*min(s.To-s.From, longLine):
		if !s.inCluster {
			s.cluster.low = stretch.low
		}
		s.cluster.high, s.inCluster = stretch.high, true
	default:
		s.cover(interval{stretch.low, middle}, found == wild)
		s.cover(interval{middle, stretch.high}, found == wild)
	}
}

func (s *surveyor) addWitnesses(stretch interval) {
	// In a shorter stretch they could fall on the wrong side of a break.
	const shortest = 0x1p-44
	if stretch.width() > shortest*math.Abs(stretch.high) {
		for _, share := range [...]float64{0.11, 0.47, 0.89} {
			s.found.Witnesses = append(s.found.Witnesses, stretch.low+share*stretch.width())
		}
	}
}

// endCluster records a break in the latest cluster.
func (s *surveyor) endCluster() {
	if !s.inCluster {
		return
	}
	s.inCluster = false
	t := shortestDecimal(s.cluster)
	if s.isRoundedStart(t) {
		s.roundedStarts = append(s.roundedStarts, t)
		t = s.From
	}
	if n := len(s.found.Breaks); n == 0 || s.found.Breaks[n-1] != t {
		s.found.Breaks = append(s.found.Breaks, t)
	}
}

// isRoundedStart reports whether a break is only where floats first tell a value from that at the start,
// as for sqrt(1 − exp(−t)). A step from the start keeps all digits, and then finds no switch there.
func (s *surveyor) isRoundedStart(t float64) bool {
	const near = 1e-6 // relative to the line
	distance := t - s.From
	return distance < near*(s.To-s.From) && slices.Equal(s.switchesAfter(distance/4), s.switchesAfter(2*distance))
}

// switchesAfter returns all that can switch, after a step from the start: signs, choices and floors.
func (s *surveyor) switchesAfter(step float64) (switches []float64) {
	x := [2]moving{movingTime(s.From, step), movingTime(s.Fixed, 0)}
	if s.Along == function.T {
		x[0], x[1] = x[1], x[0]
	}
	visit := func(code tape) float64 {
		values := code.moveAll(nil, &x)
		for i, in := range code {
			switches = append(switches, float64(cmp.Compare(values[i].to, 0)))
			switch {
			case in.op == leastOp || in.op == greatestOp:
				switches = append(switches, float64(cmp.Compare(values[in.left].plus(values[in.right].negated()).to, 0)))
			case in.op == applyOp && in.name == elementary.NameFloor:
				switches = append(switches, values[i].to)
			}
		}
		return values[len(values)-1].to
	}
	visit(s.f.choose(visit))
	return switches
}

// shortestDecimal returns the number in an interval that a script most likely says.
func shortestDecimal(x interval) float64 {
	const mostDigits = 17
	if x.has(0) {
		return 0
	}
	middle := x.low + x.width()/2
	for digits := 1; digits <= mostDigits; digits++ {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(middle, 'g', digits, 64), 64)
		if x.has(rounded) {
			return rounded
		}
	}
	return middle
}
