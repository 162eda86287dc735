package panels

import (
	"math"
	"slices"
)

// findings is what the analysis of one curve adds to the cuts that it was given.
type findings struct {
	// cuts are those that it needs too, with any breaks among them.
	cuts []float64
	// breaks are the times inside the line at which it is not smooth, whether they were known or not.
	breaks []float64
	// noise is its mean error, relative to its scale.
	noise float64
}

// strict and lenient are the slacks for finding cuts and for confirming them.
const strict, lenient = 1, 4

// analyse cuts a curve further, until each panel is fit for quadrature.
func (c *curve) analyse(known []float64, slack float64) findings {
	f := newFitter(c, slack)
	pieces := f.pieces(known)
	// A function that is not traced shows its jumps and infinite slopes only now.
	if hidden := c.hiddenBreaks(pieces); len(hidden) > 0 {
		c.breaks = slices.Sorted(slices.Values(slices.Concat(c.breaks, hidden)))
		f = newFitter(c, slack)
		pieces = f.pieces(known)
	}
	var found findings
	for _, t := range c.breaks {
		if c.isNear([]float64{c.From, c.To}, t) {
			continue
		}
		found.breaks = append(found.breaks, t)
		if !c.isNear(known, t) {
			found.cuts = append(found.cuts, t)
		}
	}
	for _, cells := range pieces {
		found.cuts = append(found.cuts, f.join(f.coarsen(cells))...)
	}
	if c.scale > 0 {
		found.noise = f.noise / c.scale / c.span
	}
	return found
}

// isNear reports whether one of some increasing times is t, as far as floats tell.
func (c *curve) isNear(times []float64, t float64) bool {
	const grains = 4
	distance := grains * c.grain(t)
	first, _ := slices.BinarySearch(times, t-distance)
	return first < len(times) && times[first] <= t+distance
}

// pieces returns the cells of each piece between the breaks and the known cuts.
func (f *fitter) pieces(known []float64) (pieces [][]cell) {
	ends := []float64{f.From, f.To}
	knots := slices.Clone(f.breaks)
	for _, t := range known {
		if !f.isNear(f.breaks, t) {
			knots = append(knots, t)
		}
	}
	knots = slices.DeleteFunc(knots, func(t float64) bool { return t < f.From || t > f.To || f.isNear(ends, t) })
	knots = append(knots, ends...)
	slices.Sort(knots)
	knots = slices.Compact(knots)
	for k := 1; k < len(knots) && !f.m.Stopped(); k++ {
		pieces = append(pieces, f.cover(nil, f.fit(knots[k-1], knots[k])))
	}
	return pieces
}

// hiddenBreaks locates each run of singular cells that is not at an end of its piece.
func (c *curve) hiddenBreaks(pieces [][]cell) (breaks []float64) {
	for _, cells := range pieces {
		ends := []float64{cells[0].from, cells[len(cells)-1].to}
		for first := 0; first < len(cells); first++ {
			if !cells[first].singular {
				continue
			}
			last := first
			for last+1 < len(cells) && cells[last+1].singular {
				last++
			}
			t := c.steepest(cells[first].from, cells[last].to)
			if !c.isNear(ends, t) {
				breaks = append(breaks, t)
			}
			first = last
		}
	}
	return breaks
}

// Singularity is a time at which a function jumps or has an infinite slope.
type Singularity struct {
	Time float64
	// Exponent says that the function moves like x^Exponent within a distance x. It is 0 for a jump.
	Exponent float64
	// Hidden is the share of its variation that lies between Time and the floats next to it.
	Hidden float64
}

// zoom is the ratio of the two scales at which a singularity is measured.
const zoom = 1 << 20

// singularityAt compares how far the curve moves near t at two scales, and reports whether its slope is infinite there.
func (c *curve) singularityAt(t float64) (Singularity, bool) {
	const (
		slowestJump    = 0.002 // as an exponent
		mildest        = 0.95
		leastVariation = 1e-12 // relative to the scale
	)
	grain := c.grain(t)
	near := c.variationNear(t, grain)
	far := c.variationNear(t, zoom*grain)
	if near <= leastVariation*c.scale+16*Ulp(c.value(t)) {
		return Singularity{}, false
	}
	s := Singularity{Time: t, Exponent: math.Log(far/near) / math.Log(zoom)}
	if s.Exponent < slowestJump {
		s.Exponent = 0
	}
	s.Hidden = near / max(c.scale, near) * math.Pow(Ulp(t)/grain, s.Exponent)
	return s, s.Exponent < mildest
}
