package calculus

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Objective is a function to minimise in a box.
type Objective struct {
	// At returns +Inf where the function is not defined. It does not keep x.
	At func(x []float64) float64
	// Lower and Upper may be infinite.
	Lower, Upper []float64
}

// Minimum is the best point that a search has found.
type Minimum struct {
	X     []float64
	Value float64
	// Doubt says why it may not be a local minimum. It is empty if the search converged.
	Doubt string
}

// search holds the best point so far. The methods that it runs only propose points, and it judges convergence itself.
type search struct {
	Objective
	Minimum
	m     *budget.Meter
	start []float64
	// scales holds for each coordinate its size or, if that is more, the distance over which the function changes markedly.
	scales []float64
	// firstScales are those that the starting point suggests.
	firstScales []float64
	directions  *rand.Rand
}

// Minimise looks for a local minimum from a point of the box at which the function is defined.
func Minimise(m *budget.Meter, f Objective, start []float64) Minimum {
	const bytesPerPair = 32 // of coordinates, in the matrices of BFGS and of the simplex
	if !m.Reserve("this search", bytesPerPair*float64(len(start))*float64(len(start))) {
		return Minimum{}
	}
	s := newSearch(m, f, start)
	if f.At(start) != s.Value {
		s.Doubt = "f gives different values at the same point: give its random numbers a seed"
		return s.Minimum
	}
	if !s.descend() {
		s.Doubt = "f was still falling when the search ended"
		return s.Minimum
	}
	s.Doubt = s.doubtAboutNeighbours()
	if s.Doubt == "" && s.isAtKink() && !s.isFoundAgain() {
		s.Doubt = "it stalled at a kink of f, as sums of abs and max make, and may be short of the minimum"
	}
	return s.Minimum
}

// descend runs rounds until they change nothing, and reports whether it got that far. Each round
// moves along the axes, which finds the bounds that hold; then by BFGS, which is quick for smooth
// functions; and then by a fresh Nelder–Mead simplex, which needs no slopes.
func (s *search) descend() bool {
	const mostRounds, quietRounds = 60, 2
	quiet := 0
	for round := 0; round < mostRounds && quiet < quietRounds && !s.m.Stopped(); round++ {
		before := s.Minimum
		for i := range s.X {
			s.measureScale(i)
			s.moveAlong(i)
		}
		s.runBFGS()
		s.runNelderMead()
		quiet++
		if s.hasAdvancedFrom(before) {
			quiet = 0
		}
	}
	return quiet == quietRounds
}

func newSearch(m *budget.Meter, f Objective, start []float64) *search {
	s := &search{Objective: f, Minimum: Minimum{X: start, Value: f.At(start)}, m: m, start: start, directions: rand.New(rand.NewPCG(1, 2))}
	for i, x := range start {
		s.firstScales = append(s.firstScales, cmp.Or(math.Abs(x), min(1, f.Upper[i]-f.Lower[i])))
	}
	s.scales = slices.Clone(s.firstScales)
	return s
}

// try moves x into the box and returns the value there. It keeps x if that is the best point so far.
func (s *search) try(x []float64) float64 {
	for i := range x {
		x[i] = min(max(x[i], s.Lower[i]), s.Upper[i])
		if math.IsNaN(x[i]) || math.IsInf(x[i], 0) {
			return math.Inf(1)
		}
	}
	if slices.Equal(x, s.X) || s.m.Stopped() {
		return s.Value
	}
	value := s.At(x)
	if value < s.Value {
		s.X, s.Value = x, value
	}
	return value
}

// tryStep is try for the point that differs from x by a step in coordinate i.
func (s *search) tryStep(x []float64, i int, step float64) float64 {
	moved := slices.Clone(x)
	moved[i] += step
	return s.try(moved)
}

// hasAdvancedFrom reports whether both the value and the point have changed by more than their rounding.
func (s *search) hasAdvancedFrom(before Minimum) bool {
	const ofValue, ofScale, ofFirstScale = 1e-14, 1e-9, 1e-18
	if before.Value-s.Value <= ofValue*math.Abs(s.Value) {
		return false
	}
	for i, x := range s.X {
		if math.Abs(x-before.X[i]) > max(ofScale*s.scales[i], ofFirstScale*s.firstScales[i]) {
			return true
		}
	}
	return false
}
