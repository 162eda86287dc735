package stats

import "math"

// Running holds the mean and the spread of each entry, by Welford's and Chan's updates.
type Running struct {
	count   float64
	Mean    []float64
	spreads []spread
}

// spread holds the extremes of an entry and its sum of squared deviations.
// Those are measured in a power of two near the range, so that they neither overflow nor underflow.
type spread struct {
	low, high float64
	scale     float64 // the inverse of that unit, or 0 while all samples are equal
	squares   float64
}

// BytesPerEntry is the memory of a [Running] for each entry.
const BytesPerEntry = 40

// NewRunning returns an empty summary of vectors of that size.
func NewRunning(size int) *Running {
	r := &Running{Mean: make([]float64, size), spreads: make([]spread, size)}
	for i := range r.spreads {
		r.spreads[i] = spread{low: math.Inf(1), high: math.Inf(-1)}
	}
	return r
}

// widen takes in new extremes, and changes the unit to suit them.
func (s *spread) widen(low, high float64) {
	const farthest = 1000 // so that the scale is a float
	s.low, s.high = min(s.low, low), max(s.high, high)
	if s.high > s.low {
		_, exponent := math.Frexp(s.high - s.low)
		scale := math.Ldexp(1, -min(max(exponent, -farthest), farthest))
		s.squares = s.squaresIn(scale)
		s.scale = scale
	}
}

func (s *spread) squaresIn(scale float64) float64 {
	if s.scale == 0 {
		return 0
	}
	ratio := scale / s.scale
	return s.squares * ratio * ratio
}

// Add takes in one vector.
func (r *Running) Add(sample []float64) {
	r.count++
	share := 1 / r.count
	for i, x := range sample {
		s := &r.spreads[i]
		if x < s.low || x > s.high {
			s.widen(x, x)
		}
		deviation := x - r.Mean[i]
		r.Mean[i] += deviation * share
		s.squares += deviation * s.scale * ((x - r.Mean[i]) * s.scale)
	}
}

// Merge takes in all vectors of another summary.
func (r *Running) Merge(other *Running) {
	share := other.count / (r.count + other.count)
	for i, mean := range other.Mean {
		s, theirs := &r.spreads[i], &other.spreads[i]
		s.widen(theirs.low, theirs.high)
		deviation := mean - r.Mean[i]
		r.Mean[i] += deviation * share
		scaled := deviation * s.scale
		s.squares += theirs.squaresIn(s.scale) + scaled*scaled*share*r.count
	}
	r.count += other.count
}

// StandardError returns that of the mean of an entry. It needs two samples.
func (r *Running) StandardError(i int) float64 {
	s := r.spreads[i]
	if s.scale == 0 {
		return 0
	}
	return math.Sqrt(s.squares/(r.count-1)/r.count) / s.scale
}

// Deviation returns the standard deviation of an entry. It needs two samples.
func (r *Running) Deviation(i int) float64 { return r.StandardError(i) * math.Sqrt(r.count) }

// RestsOnFew reports whether one sample holds so much of the variance of an entry that the standard error cannot be trusted.
// It is never so for a deviation that normal samples reach, or for a spread that is mere rounding.
func (r *Running) RestsOnFew(i int) bool {
	const share, deviations, rounding = 0.2, 5, 1e-12
	s := r.spreads[i]
	furthest := max(s.high-r.Mean[i], r.Mean[i]-s.low)
	if furthest <= rounding*math.Abs(r.Mean[i]) {
		return false
	}
	square := furthest * s.scale * (furthest * s.scale)
	return square > s.squares*max(share, deviations*deviations/r.count)
}
