package panels

import (
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/function"
)

// Plan says where to cut the interval from Start to End. Each function that it resolves may add to it.
type Plan struct {
	Start, End float64
	// Cuts are the times inside the interval at which panels meet, in increasing order.
	Cuts []float64
	// Lags are the distances between two times at which a kernel has a feature, in increasing order.
	Lags []float64
	// KinkedLags are those of them at which it is not smooth.
	KinkedLags []float64
	// Irregular is set if a kernel has features that are at neither fixed times nor fixed lags.
	Irregular bool
	// Layered is set if a function was cut where it is smooth. What is left of a front then lies at the ends of panels.
	Layered bool
	// Kinked is set if a kernel is not smooth at such a feature, or at a lag.
	Kinked bool
	// Singularities are those of the mean and the kernel at fixed times.
	Singularities []Singularity
	// Noise is the relative error in the values of the functions.
	Noise float64
}

// Length returns that of the interval.
func (p *Plan) Length() float64 { return p.End - p.Start }

// NeedsCaution reports whether the errors of rules may fall erratically.
func (p *Plan) NeedsCaution() bool { return p.Irregular || p.Layered || len(p.Lags) > 0 }

// Knots returns the ends of all panels.
func (p *Plan) Knots() []float64 { return slices.Concat([]float64{p.Start}, p.Cuts, []float64{p.End}) }

// Cut adds the times that lie inside the interval and are not, as far as floats tell, cuts already.
func (p *Plan) Cut(times ...float64) {
	const sameWithinUlps = 16
	isNew := func(knots []float64, t float64) bool {
		next, _ := slices.BinarySearch(knots, t)
		if next == 0 || next == len(knots) {
			return false
		}
		return min(t-knots[next-1], knots[next]-t) > sameWithinUlps*Ulp(t)
	}
	knots := p.Knots()
	for _, t := range slices.Compact(slices.Sorted(slices.Values(times))) {
		if isNew(knots, t) {
			p.Cuts = append(p.Cuts, t)
		}
	}
	slices.Sort(p.Cuts)
}

// AddLags adds lags, and cuts at those distances from both ends, which are times of every integrand.
func (p *Plan) AddLags(lags ...float64) {
	for _, lag := range lags {
		p.Cut(p.Start+lag, p.End-lag)
	}
	p.Lags = slices.Compact(slices.Sorted(slices.Values(slices.Concat(p.Lags, lags))))
}

// JumpsAt reports whether the mean or the kernel jumps at a time.
func (p *Plan) JumpsAt(t float64) bool {
	const sameWithinUlps = 256
	return slices.ContainsFunc(p.Singularities, func(s Singularity) bool {
		return s.Exponent == 0 && math.Abs(s.Time-t) <= sameWithinUlps*Ulp(t)
	})
}

// ResolveAugmentation cuts until a function of one time is resolved.
func (p *Plan) ResolveAugmentation(m *budget.Meter, f function.Function) {
	p.resolve(p.increments(m, "the augmentation", f), strict)
}

// ResolveMean is [Plan.ResolveAugmentation] for a function that belongs to the process, and records its singularities.
func (p *Plan) ResolveMean(m *budget.Meter, name string, f function.Function) {
	c := p.increments(m, name, f)
	found := p.resolve(c, strict)
	p.recordSingularities(c, append(found.breaks, p.Start, p.End))
	// The function is evaluated at rounded times.
	p.Noise = max(p.Noise, 2*Ulp(p.End)/p.Length())
}

// increments returns the curve of f less its value at the start.
func (p *Plan) increments(m *budget.Meter, name string, f function.Function) *curve {
	line := function.Line{Along: function.S, From: p.Start, To: p.End}
	if _, isTraced := f.(function.Traced); isTraced {
		return newCurve(m, name, f, line, func(t float64) float64 { return Increment(f, p.Start, 0, t-p.Start, 0) })
	}
	c := newCurve(m, name, f, line, func(t float64) float64 { return f.At(t, 0) })
	if c.scale > 0 { // its increments are differences of rounded values
		p.Noise = max(p.Noise, Ulp(c.value(p.Start))/c.scale)
	}
	return c
}

// resolve adds the cuts that a curve needs.
func (p *Plan) resolve(c *curve, slack float64) findings {
	if c.m.Stopped() {
		return findings{}
	}
	found := c.analyse(p.Cuts, slack)
	p.Cut(found.cuts...)
	p.Noise = max(p.Noise, found.noise)
	for _, t := range found.cuts {
		p.Layered = p.Layered || !slices.Contains(found.breaks, t)
	}
	return found
}

func (p *Plan) recordSingularities(c *curve, times []float64) {
	for _, t := range times {
		if c.m.Stopped() {
			return
		}
		if s, ok := c.singularityAt(t); ok {
			p.Singularities = append(p.Singularities, s)
		}
	}
}
