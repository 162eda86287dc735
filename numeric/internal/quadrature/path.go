package quadrature

import (
	"fmt"
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/panels"
	"github.com/sigcalc/sigcalc/numeric/internal/tanhsinh"
)

// Path is a deterministic augmentation A, cut into panels. A jump is a panel that takes
// no time, and on which A runs along a straight line, as in the limit of polygons.
type Path struct {
	m             *budget.Meter
	plan          *panels.Plan
	start, length float64
	channels      []Channel
	panels        []panel
	// Variation is the length that each channel travels, and span the distance between its extremes.
	Variation, span []float64
	// mismatch is the sum of each channel's jumps that were small enough to leave out.
	mismatch []float64
	ends     tanhsinh.Ends
}

type panel struct {
	since, width float64 // the time before it, and its own
	after        float64 // the time after it
	levels       []float64
	pieces       []piece
}

// point is a place on the path. Its distances are formed by adding and multiplying, never by subtracting.
type point struct {
	panel int
	// since and until are the shares of the panel before and after it.
	since, until float64
	// time counts from the start, and gap from the point before.
	time, gap float64
	// advance is the share of the panel since the point before, if that lies in the same one, and otherwise 1.
	advance float64
	// weight is the share of the panel that it stands for.
	weight float64
}

// NewPath cuts the channels at the knots of a plan that has resolved them. The interval has that exact length.
func NewPath(m *budget.Meter, channels []Channel, plan *panels.Plan, length float64) *Path {
	const bytesPerPiece = 200
	p := &Path{m: m, plan: plan, start: plan.Start, length: length, channels: channels, ends: tanhsinh.Bounded()}
	p.Variation = make([]float64, len(channels))
	p.span = make([]float64, len(channels))
	p.mismatch = make([]float64, len(channels))
	knots := plan.Knots()
	if !m.Reserve(theQuadrature, bytesPerPiece*float64(len(knots))*float64(len(channels))) {
		return p
	}
	for k := 1; k < len(knots) && !m.Stopped(); k++ {
		p.panels = append(p.panels, p.newPanel(knots[k-1], knots[k]))
	}
	p.measure()
	p.insertJumps(knots)
	p.measure()
	return p
}

func (p *Path) newPanel(from, to float64) panel {
	own := panel{since: from - p.start, width: to - from, after: p.plan.End - to}
	if len(p.plan.Cuts) == 0 {
		own.width = p.length
	}
	for _, channel := range p.channels {
		part := channel.on(from, to, own.width)
		p.finite(part.change, "the augmentation", from)
		own.pieces = append(own.pieces, part)
		p.ends.Exponent = min(p.ends.Exponent, part.exponent(own.width))
	}
	return own
}

// exponent returns α, at most 1, where the slope grows like x^(α − 1) at the distance x from an end.
func (c piece) exponent(width float64) float64 {
	const near, zoom, least, mildest = 0x1p-120, 0x1p20, 0.02, 0.99
	if c.curve == nil {
		return 1
	}
	exponent := 1.0
	for _, slope := range []func(x float64) (float64, float64){
		func(x float64) (float64, float64) { return c.curve(x, width) },
		func(x float64) (float64, float64) { return c.curve(width, x) },
	} {
		_, inner := slope(near * width)
		_, outer := slope(zoom * near * width)
		if own := 1 + math.Log(math.Abs(outer/inner))/math.Log(zoom); own < mildest {
			exponent = min(exponent, max(own, least))
		}
	}
	return exponent
}

func (p *Path) finite(x float64, what string, t float64) float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		p.m.Fail(fmt.Errorf("%s is %v, not a finite number, at t = %g", what, x, t))
	}
	return x
}

// measure sets the levels at which the panels start, and the variations and spans.
func (p *Path) measure() {
	const roughRule = 3
	nodes := tanhsinh.NewRule(roughRule, tanhsinh.Bounded()).Nodes
	levels := make([]float64, len(p.channels))
	low, high := slices.Clone(levels), slices.Clone(levels)
	clear(p.Variation)
	for k := 0; k < len(p.panels) && !p.m.Stopped(); k++ {
		own := &p.panels[k]
		own.levels = slices.Clone(levels)
		for c, part := range own.pieces {
			previous := levels[c]
			visit := func(value float64) {
				p.Variation[c] += math.Abs(value - previous)
				low[c], high[c], previous = min(low[c], value), max(high[c], value), value
			}
			for j := 0; j < len(nodes) && part.curve != nil; j++ {
				value, _ := p.at(c, point{panel: k, since: nodes[j].At, until: nodes[j].Rest})
				visit(value)
			}
			levels[c] += part.change
			visit(levels[c])
			p.span[c] = high[c] - low[c]
		}
	}
}

// at returns a channel less its value at the start, and its slope for each share of the panel.
func (p *Path) at(channel int, x point) (value, rate float64) {
	own := &p.panels[x.panel]
	part := &own.pieces[channel]
	if part.curve == nil {
		return own.levels[channel] + x.since*part.change, part.change
	}
	change, slope := part.curve(x.since*own.width, x.until*own.width)
	t := p.start + own.since + x.since*own.width
	p.finite(change, "the augmentation", t)
	// Beside a double root, as in acos(cos(t)), the slope is 0/0. What that leaves out shows as lost mass.
	const besideKnot = 1e-7
	if (math.IsNaN(slope) || math.IsInf(slope, 0)) && p.clearance(x) < besideKnot*p.length {
		slope = 0
	}
	p.finite(slope, "the derivative of the augmentation", t)
	return own.levels[channel] + change, slope * own.width
}

// valueAt is [Path.at] without the slope, which may be infinite at a knot.
func (p *Path) valueAt(channel int, x point) float64 {
	own := &p.panels[x.panel]
	return own.levels[channel] + own.pieces[channel].changeBy(x, own.width)
}

// increment returns that of a channel over the whole path, and its error. It is the sum over the
// panels or the difference of the two ends, whichever is the more precise.
func (p *Path) increment(channel int) (change, err float64) {
	last := p.panels[len(p.panels)-1]
	change = last.levels[channel] + last.pieces[channel].change
	err = p.relativeNoise(channel) * p.Variation[channel]
	c := p.channels[channel]
	if direct := c.rounding(p.plan.Start) + c.rounding(p.plan.End); direct < err {
		return c.At(p.plan.End) - c.At(p.plan.Start), direct
	}
	return change, err
}

// relativeNoise returns the error in the values of a channel, as a share of its variation.
func (p *Path) relativeNoise(channel int) float64 {
	if p.isTime(channel) || p.Variation[channel] == 0 {
		return 0
	}
	// The ends of the interval are rounded too.
	ends := math.Abs(p.plan.Length()/p.length - 1)
	return 2*unitRoundoff + p.plan.Noise + p.mismatch[channel]/p.Variation[channel] + ends
}

// origin and end are the two ends of the path.
func (p *Path) origin() point { return point{until: 1, advance: 1, weight: 1} }

func (p *Path) end() point {
	return point{panel: len(p.panels) - 1, since: 1, time: p.length, advance: 1}
}

// timeLeft returns the distance from a point to the end.
func (p *Path) timeLeft(x point) float64 {
	own := &p.panels[x.panel]
	return x.until*own.width + own.after
}

// timeUntil returns the distance from a point to the start of a later panel.
func (p *Path) timeUntil(x point, panel int) float64 {
	return x.until*p.panels[x.panel].width + (p.panels[panel].since - p.panels[x.panel+1].since)
}

// clearance returns the distance from a point to the nearer end of its panel.
func (p *Path) clearance(x point) float64 { return min(x.since, x.until) * p.panels[x.panel].width }

// isTime reports whether a channel, which may be the clock, is time.
func (p *Path) isTime(channel int) bool { return channel == Clock || IsTime(p.channels[channel]) }

// lostMass returns the share of a channel's variation that a rule misses or invents, from the identity ∫ A′ = ΔA on each panel.
func (p *Path) lostMass(channel int, rule tanhsinh.Rule) float64 {
	const rounding = 0x1p-49
	lost := 0.0
	for k := 0; k < len(p.panels) && !p.m.Stopped(); k++ {
		part := p.panels[k].pieces[channel]
		if part.curve == nil {
			continue
		}
		sum := 0.0
		for _, node := range rule.Nodes {
			_, rate := p.at(channel, point{panel: k, since: node.At, until: node.Rest})
			sum += node.Weight * rate
		}
		lost += math.Abs(sum - part.change)
	}
	if lost == 0 {
		return 0
	}
	return max(0, lost/p.Variation[channel]-rounding)
}
