package quadrature

import (
	"math"

	"github.com/sigcalc/sigcalc/numeric/internal/tanhsinh"
)

// crowd maps (0, 1) to itself so that a distance x from an end becomes about x^power. The weight is the derivative.
func crowd(at, rest, power float64) tanhsinh.Node {
	const strongest = 8 // which keeps the nodes within the range of floats
	power = min(power, strongest)
	odds := math.Pow(at/rest, power)
	node := tanhsinh.Node{At: odds / (1 + odds), Rest: 1 / (1 + odds)}
	node.Weight = power * node.At * node.Rest / (at * rest)
	return node
}

// hasFeatures reports whether the panels come from more than the corners of a polygon, so that a single one may matter.
func (p *Path) hasFeatures() bool {
	for _, channel := range p.channels {
		if polygon, ok := channel.(Polygon); ok && polygon.segments() == len(p.panels) {
			return false
		}
	}
	return true
}

// pointAt returns the point that has the shares done and left of a scale on which all panels
// have the same length, and lies a step after another. Its weight is that of the whole scale.
func (p *Path) pointAt(from point, done, left, step float64) point {
	const least = 0x1p-60 // keeps a rounded share inside its panel
	count := float64(len(p.panels))
	x := point{panel: min(len(p.panels)-1, int(done*count)), advance: step * count, weight: count}
	x.since = max(done*count-float64(x.panel), least*done)
	x.until = max(left*count-(count-1-float64(x.panel)), least*left)
	if p.ends.Exponent < 1 {
		node := crowd(x.since, x.until, 1/p.ends.Exponent)
		x.since, x.until = node.At, node.Rest
		x.weight *= node.Weight
		x.advance = crowdedAdvance(from, x, node.Weight)
	}
	own := &p.panels[x.panel]
	x.gap = x.advance * own.width
	if x.panel != from.panel {
		x.advance = 1
		x.gap = p.timeUntil(from, x.panel) + x.since*own.width
	}
	x.time = from.time + x.gap
	return x
}

// crowdedAdvance returns the share between two points of a panel, where x holds it from before a map with some derivative.
func crowdedAdvance(from, x point, derivative float64) float64 {
	const resolved = 1e-8
	difference := x.since - from.since
	if x.until < x.since {
		difference = from.until - x.until
	}
	if difference > resolved*min(x.since, from.until) {
		return difference
	}
	return x.advance * derivative
}
