package goursat

import (
	"math"
	"unsafe"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

const (
	floatBytes = 8
	// roundoff is the relative error of one operation on floats.
	roundoff = 0x1p-53
)

// Polygon is a path in floats, with the sizes from which work on it is planned.
// It lies in its own space, or is lifted by the static kernel exp(−‖x − y‖²/2σ²).
type Polygon struct {
	dim, steps int
	// increments are those of a polygon in its own space, and points those of a lifted one.
	increments, points []float64
	// channels holds the points of a lifted polygon channel by channel, each padded to whole vectors.
	channels []float64
	// sigma is 0 unless the polygon is lifted.
	sigma float64
	// moves holds the size of each step in each channel, spread the range of each channel, and length the
	// sum of its moves. A lifted polygon counts as one channel, with the distances of the feature space.
	moves, spread, length []float64
}

// NewPolygon returns the polygon whose steps of dim channels stand one after another in increments. It keeps the slice.
func NewPolygon(m *budget.Meter, dim int, increments []float64) *Polygon {
	if !m.Reserve("this path", floatBytes*float64(len(increments)+2*dim)) {
		return nil
	}
	p := &Polygon{dim: dim, steps: len(increments) / dim, increments: increments}
	p.moves, p.spread, p.length = make([]float64, len(increments)), make([]float64, dim), make([]float64, dim)
	for channel := range dim {
		var place, low, high float64
		for i := channel; i < len(increments); i += dim {
			place += increments[i]
			low, high = min(low, place), max(high, place)
			p.moves[i] = math.Abs(increments[i])
			p.length[channel] += p.moves[i]
		}
		p.spread[channel] = high - low
	}
	return p
}

// NewLifted returns the polygon through the lifts of points, for the bandwidth sigma. It keeps the slice.
func NewLifted(m *budget.Meter, dim int, points []float64, sigma float64) *Polygon {
	p := &Polygon{dim: dim, steps: len(points)/dim - 1, points: points, sigma: sigma}
	if !m.Reserve("this path", floatBytes*float64(p.steps+dim*p.paddedPoints())) {
		return nil
	}
	p.channels = make([]float64, dim*p.paddedPoints())
	for i, x := range points {
		p.channels[i%dim*p.paddedPoints()+i/dim] = x
	}
	distance := func(i, j int) float64 { return math.Sqrt(-2 * p.closeness(p.point(i), p.point(j))) }
	var reach, length float64
	p.moves = make([]float64, p.steps)
	for i := range p.moves {
		p.moves[i] = distance(i, i+1)
		reach, length = max(reach, distance(0, i+1)), length+p.moves[i]
	}
	p.spread, p.length = []float64{min(2*reach, math.Sqrt2)}, []float64{length}
	return p
}

func (p *Polygon) paddedPoints() int { return (p.steps + lanes) / lanes * lanes }

func (p *Polygon) isLifted() bool { return p.sigma != 0 }

func (p *Polygon) point(i int) []float64 { return p.points[i*p.dim : (i+1)*p.dim] }

func (p *Polygon) increment(i int) []float64 { return p.increments[i*p.dim : (i+1)*p.dim] }

// closeness returns the static kernel less 1, which keeps its digits when the points are close.
func (p *Polygon) closeness(a, b []float64) float64 {
	square := 0.0
	for channel, x := range a {
		apart := (x - b[channel]) / p.sigma
		square += apart * apart
	}
	return math.Expm1(-square / 2)
}

// swing bounds the inner product of step i with the increment of any part of the other polygon.
// The n-th derivative of the kernel along that step is of the order swing^n/n!.
func (p *Polygon) swing(i int, other *Polygon) float64 {
	channels := len(p.spread)
	return dot(p.moves[i*channels:(i+1)*channels], other.spread)
}

func dot(a, b []float64) float64 {
	sum := 0.0
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

// resized returns a slice of n zeros, in the storage of old if that is large enough. It is nil if the meter stops.
func resized[T float64 | vector | sizes | piece](m *budget.Meter, old []T, n int) []T {
	if n <= cap(old) {
		clear(old[:n])
		return old[:n]
	}
	var item T
	if !m.Reserve("this kernel", float64(n-cap(old))*float64(unsafe.Sizeof(item))) {
		return nil
	}
	return budget.Make[T](m, n)
}
