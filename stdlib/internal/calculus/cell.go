package calculus

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// side is the stretch beside a knot. Places on it are distances from the knot, which keep their digits close to it.
type side struct {
	knot, direction, length float64
	// rounding is the size on which the rounding of a time depends, beyond its distance.
	rounding float64
	// shortestEnd is the width below which the cell at the knot is not halved.
	shortestEnd float64
}

func (in *integrator) newSide(knot, direction, length float64) *side {
	const deepest, smallest, clearOfRounding = 0x1p-365, 1e-290, 0x1p-30
	s := &side{knot: knot, direction: direction, length: length}
	if !in.KeepsOffsets {
		s.rounding = math.Abs(knot)
	}
	s.shortestEnd = max(deepest*min(length, 1), smallest, clearOfRounding*s.rounding)
	return s
}

// sample evaluates at about a distance, and records the distance that rounding made of it.
func (in *integrator) sample(s *side, distance float64) sample {
	offset := s.direction * distance
	if !in.KeepsOffsets {
		offset = (s.knot + offset) - s.knot
	}
	return sample{math.Abs(offset), in.Near(s.knot, offset)}
}

// cell is a part of a side, with its integral.
type cell struct {
	side     *side
	from, to float64
	// seen holds all values that have been taken in the cell.
	seen               []sample
	value, error, size float64
	// isFinal says that halving would not help.
	isFinal bool
}

func (in *integrator) halve(c cell) (inner, outer cell) {
	middle := c.from + (c.to-c.from)/2
	shared := in.sample(c.side, middle)
	before, after := []sample{shared}, []sample{shared}
	for _, s := range c.seen {
		if s.at < middle {
			before = append(before, s)
		} else {
			after = append(after, s)
		}
	}
	return in.newCell(c.side, c.from, middle, before), in.newCell(c.side, middle, c.to, after)
}

func (in *integrator) newCell(s *side, from, to float64, seen []sample) cell {
	const (
		bytesPerCell = 2048 // with its samples
		noise        = 128 * epsilon
		largestBlur  = 0.01
		// A cell at a knot with a larger misfit, beside its values, may hold a singularity.
		smooth = 1e-6
	)
	in.m.Reserve("this integral", bytesPerCell)
	c := cell{side: s, from: from, to: to, seen: seen}
	width := to - from
	values := make([]float64, chebyshevNodes)
	for j, node := range in.table[1] {
		taken := in.sample(s, from+width*(1+node)/2)
		values[j] = taken.value
		c.seen = append(c.seen, taken)
	}
	polynomial := in.table.through(values)
	misfit := max(polynomial.tail(), c.largestMiss(polynomial, seen))
	largest := floats.Norm(values, math.Inf(1))
	c.value = width * polynomial.mean()
	c.size = max(math.Abs(c.value), width*floats.Norm(values, 1)/chebyshevNodes)
	c.error = width * misfit
	// Rounding blurs the values, and the times too, which the slope turns into values.
	blurOfTimes := epsilon * (s.rounding + to) / width
	blur := noise*largest + blurOfTimes*(floats.Max(values)-floats.Min(values))
	isShortest := blurOfTimes > largestBlur || from == 0 && width <= s.shortestEnd
	c.isFinal = isShortest || misfit <= blur
	if from == 0 && polynomial.tail() > smooth*largest {
		in.allowForSingularity(&c)
	}
	return c
}

// largestMiss compares a polynomial with values that it was not laid through. One
// close to the knot counts less, since the witnesses there lie close to each other.
func (c *cell) largestMiss(polynomial *series, others []sample) float64 {
	const reach = 16
	width := c.to - c.from
	largest := 0.0
	for _, s := range others {
		miss := math.Abs(s.value - polynomial.at(2*(s.at-c.from)/width-1))
		largest = max(largest, miss*min(1, reach*s.at/width))
	}
	return largest
}

// allowForSingularity fits a power x^α to the function in the cell at a knot, where x·f(x)/(1 + α) is then
// the integral. That only adds to the error until the cell is too short to halve, and then replaces its value.
func (in *integrator) allowForSingularity(c *cell) {
	const ratio, margin, flat = 16, 4, 1e-9
	outer, middle, inner := in.sample(c.side, c.to), in.sample(c.side, c.to/ratio), in.sample(c.side, c.to/ratio/ratio)
	// These are 1 + α, or NaN if the sign changes.
	outerPower := 1 + math.Log(outer.value/middle.value)/math.Log(outer.at/middle.at)
	innerPower := 1 + math.Log(middle.value/inner.value)/math.Log(middle.at/inner.at)
	isIntegrable := outerPower > flat && innerPower > flat && !math.IsInf(outerPower+innerPower, 0)
	integral := c.to * outer.value / outerPower
	switch {
	case isIntegrable && c.isFinal:
		drift := math.Abs(outerPower-innerPower) / math.Log(ratio)
		c.value, c.size = integral, math.Abs(integral)
		c.error = margin * c.size * (drift/outerPower + epsilon) / outerPower
	case isIntegrable:
		c.error += math.Abs(integral)
	case c.isFinal && outerPower <= flat && innerPower <= flat && outer.value != 0:
		c.error = math.Inf(1)
	default:
		c.error += c.size
	}
}
