package panels

import (
	"cmp"
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/function"
)

// kernel is a function of two times s ≤ t that is being resolved.
type kernel struct {
	*Plan
	m *budget.Meter
	f function.Function
	// scale is the least that its errors are measured against.
	scale float64
}

// ResolveKernel cuts until a kernel R(s, t) is resolved for s ≤ t, to a share of scale or of its own variation.
//
// Features at fixed times show on the diagonal and on the two edges of that triangle. Lines
// through it show the others. Those of the first line are taken for features at fixed lags.
// If another line does not agree, its features are cut as fixed ones, and the plan is irregular.
func (p *Plan) ResolveKernel(m *budget.Meter, f function.Function, scale float64) {
	k := kernel{p, m, f, scale}
	k.resolveFixed(function.Line{Along: function.Diagonal, From: p.Start, To: p.End}, p.Start, p.End)
	k.resolveFixed(function.Line{Along: function.T, From: p.Start, To: p.End, Fixed: p.Start})
	k.resolveFixed(function.Line{Along: function.S, From: p.Start, To: p.End, Fixed: p.End})

	references := k.references()
	k.findLags(references[0])
	for _, r := range references {
		k.confirm(function.Line{Along: function.T, From: r, To: p.End, Fixed: r}, p.End)
		k.confirm(function.Line{Along: function.S, From: p.Start, To: r, Fixed: r}, p.Start)
	}
	// The kernel is evaluated at rounded times.
	p.Noise = max(p.Noise, 2*Ulp(p.End)/p.Length())
}

func (k kernel) curve(line function.Line) *curve {
	at := func(t float64) float64 {
		switch line.Along {
		case function.S:
			return k.f.At(t, line.Fixed)
		case function.T:
			return k.f.At(line.Fixed, t)
		}
		return k.f.At(t, t)
	}
	c := newCurve(k.m, "the kernel", k.f, line, at)
	c.scale = max(c.scale, k.scale)
	c.span = k.Length()
	return c
}

// resolveFixed resolves a line by cuts at fixed times. On the diagonal, it also looks for singularities, there and at the ends.
func (k kernel) resolveFixed(line function.Line, ends ...float64) {
	c := k.curve(line)
	found := k.resolve(c, strict)
	if line.Along == function.Diagonal {
		k.recordSingularities(c, append(found.breaks, ends...))
	}
}

// references returns the times through which lines are drawn: one early, two more, and the middles of the narrowest panels.
func (k kernel) references() []float64 {
	const narrowPanels = 3
	var times []float64
	for _, share := range []float64{0.0137, 0.3819, 0.7691} {
		times = append(times, k.Start+share*k.Length())
	}
	knots := k.Knots()
	if len(knots) == 2 {
		return times
	}
	panels := make([]cell, len(knots)-1)
	for i := range panels {
		panels[i] = cell{from: knots[i], to: knots[i+1]}
	}
	slices.SortStableFunc(panels, func(a, b cell) int { return cmp.Compare(a.width(), b.width()) })
	for _, c := range panels[:min(narrowPanels, len(panels))] {
		times = append(times, c.from+c.width()*0.4472)
	}
	return times
}

// findLags takes the features that the fixed cuts miss on the line from (r, r) to (r, End) for features at fixed lags.
func (k kernel) findLags(r float64) {
	c := k.curve(function.Line{Along: function.T, From: r, To: k.End, Fixed: r})
	if k.m.Stopped() || len(c.analyse(k.cutsOn(c.Line), lenient).cuts) == 0 {
		return
	}
	// A lag must not lean on a fixed cut that happens to lie beside it on this line.
	found := c.analyse(nil, strict)
	for _, t := range found.cuts {
		if c.isNear(k.Cuts, t) {
			continue
		}
		k.AddLags(t - r)
		if slices.Contains(found.breaks, t) {
			k.KinkedLags = append(k.KinkedLags, t-r)
			k.Kinked = true
		}
	}
}

// cutsOn returns the fixed cuts, and the times at each lag from the fixed time of a line.
func (k kernel) cutsOn(line function.Line) []float64 {
	cuts := slices.Clone(k.Cuts)
	for _, lag := range k.Lags {
		cuts = append(cuts, line.Fixed-lag, line.Fixed+lag)
	}
	slices.Sort(cuts)
	return cuts
}

// confirm checks that the cuts and lags resolve a line, whose end away from the diagonal is farEnd.
func (k kernel) confirm(line function.Line, farEnd float64) {
	c := k.curve(line)
	if k.m.Stopped() {
		return
	}
	found := c.analyse(k.cutsOn(line), lenient)
	var fixed []float64
	if line.To-line.From > 16*zoom*c.grain(farEnd) { // else the diagonal is too near to tell
		fixed = append(fixed, farEnd)
	}
	for _, t := range found.breaks {
		if c.isNear(k.Cuts, t) {
			fixed = append(fixed, t)
		} else {
			k.Kinked = true
		}
	}
	k.recordSingularities(c, fixed)
	k.Noise = max(k.Noise, found.noise)
	if len(found.cuts) > 0 {
		k.Irregular = true
		k.Cut(found.cuts...)
	}
}

// CutForLags adds the cuts that an integral over that many times needs. Integrating across
// a kink at a lag leaves a milder kink wherever a time is that lag before a cut.
func (p *Plan) CutForLags(times int) {
	const mostCuts = 12
	for range times - 1 {
		var shifted []float64
		for _, t := range p.Cuts {
			for _, lag := range p.KinkedLags {
				shifted = append(shifted, t-lag)
			}
		}
		if len(shifted) > mostCuts {
			return
		}
		p.Cut(shifted...)
	}
}
