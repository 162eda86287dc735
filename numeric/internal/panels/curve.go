package panels

import (
	"fmt"
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/function"
)

// Increment returns f(s + ds, t + dt) − f(s, t), with all its digits if f is traced.
func Increment(f function.Function, s, t, ds, dt float64) float64 {
	base := f.At(s, t)
	traced, isTraced := f.(function.Traced)
	if !isTraced {
		return f.At(s+ds, t+dt) - base
	}
	move := traced.Move(s, t, ds, dt)
	// From is not the base if a comparison has switched on the way.
	if move.From == base {
		return move.Change
	}
	if math.Abs(move.From-base)+math.Abs(move.Change) <= math.Abs(move.To)+math.Abs(base) {
		return (move.From - base) + move.Change
	}
	return move.To - base
}

// FromOrigin evaluates a kernel as a step from s = t = 0, which keeps the digits of a formula such as 1 − exp(−s) at small times.
func FromOrigin(kernel function.Function, s, t float64) float64 {
	if traced, ok := kernel.(function.Traced); ok {
		return traced.Move(0, 0, s, t).To
	}
	return kernel.At(s, t)
}

// Ulp returns the distance from t to the next float away from 0.
func Ulp(t float64) float64 { return math.Nextafter(math.Abs(t), math.Inf(1)) - math.Abs(t) }

// curve is a function along a line, with what is known of it before it is cut.
type curve struct {
	function.Line
	m    *budget.Meter
	name string
	at   func(t float64) float64

	traced    bool      // whether the breaks and witnesses come from a complete survey
	breaks    []float64 // where it is not smooth
	witnesses []witness
	// scale is the variation that errors are measured against, and span the length.
	scale, span float64
}

type witness struct {
	time, value float64
}

// probes is the number of witnesses of a function that is not traced.
const probes = 2048

// newCurve surveys f along a line. The function at evaluates it there, up to a constant.
func newCurve(m *budget.Meter, name string, f function.Function, line function.Line, at func(float64) float64) *curve {
	c := &curve{Line: line, m: m, name: name, at: at, span: line.To - line.From}
	var survey function.Survey
	if traced, ok := f.(function.Traced); ok {
		survey = traced.Survey(line, m.Stopped)
	}
	c.traced = survey.Complete
	for _, t := range survey.Breaks {
		if !c.isNear(c.breaks, t) {
			c.breaks = append(c.breaks, t)
		}
	}
	count := degree
	if !c.traced {
		count = probes
	}
	times := slices.Concat(survey.Witnesses, irregularTimes(line, count))
	slices.Sort(times)
	c.observe(times)
	return c
}

// irregularTimes puts one time in each of count equal parts of a line, at offsets that never repeat, so that no wave aliases.
func irregularTimes(line function.Line, count int) []float64 {
	times := make([]float64, count)
	for k := range times {
		_, offset := math.Modf(float64((k+1)*(k+1)) * math.Phi)
		times[k] = line.From + (line.To-line.From)*(float64(k)+offset)/float64(count)
	}
	return times
}

// observe records the witnesses, and the range of their values as the scale.
func (c *curve) observe(times []float64) {
	low, high := math.Inf(1), math.Inf(-1)
	for _, t := range times {
		if c.m.Stopped() {
			return
		}
		value := c.value(t)
		c.witnesses = append(c.witnesses, witness{t, value})
		low, high = min(low, value), max(high, value)
	}
	c.scale = high - low
}

// value is the curve at a time. It fails the meter unless that is finite.
func (c *curve) value(t float64) float64 {
	x := c.at(t)
	if math.IsNaN(x) || math.IsInf(x, 0) {
		c.m.Fail(fmt.Errorf("%s is %v, not a finite number, at t = %g", c.name, x, t))
		return 0
	}
	return x
}

// witnessesIn returns those strictly between two times.
func (c *curve) witnessesIn(from, to float64) []witness {
	after := func(w witness, t float64) int {
		if w.time <= t {
			return -1
		}
		return 1
	}
	first, _ := slices.BinarySearchFunc(c.witnesses, from, after)
	end, _ := slices.BinarySearchFunc(c.witnesses, math.Nextafter(to, from), after)
	return c.witnesses[first:max(first, end)]
}

// grain returns the length below which times near t are not told apart: some floats, or near 0 a tiny share of the line.
func (c *curve) grain(t float64) float64 {
	const floats, share = 64, 0x1p-60
	return max(floats*Ulp(t), share*(c.To-c.From))
}

// inside moves an end of the interval (from, to) a little way in, where the curve has its limit from that side.
func (c *curve) inside(t, from, to float64) float64 {
	const grainShare = 1.0 / 16
	margin := min(grainShare*c.grain(t), (to-from)/4)
	return min(max(t, from+margin), to-margin)
}

// variationNear returns how far the curve moves within a distance of t, on the line.
func (c *curve) variationNear(t, distance float64) float64 {
	return math.Abs(c.value(min(c.To, t+distance)) - c.value(max(c.From, t-distance)))
}

// steepest returns the time between from and to at which the curve changes most, to the nearest float.
func (c *curve) steepest(from, to float64) float64 {
	const halvings = 64
	low, high := c.value(from), c.value(to)
	for range halvings {
		middle := from + (to-from)/2
		if middle == from || middle == to {
			break
		}
		value := c.value(middle)
		if math.Abs(value-low) > math.Abs(high-value) {
			to, high = middle, value
		} else {
			from, low = middle, value
		}
	}
	return to
}
