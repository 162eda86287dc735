package panels

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/sigcalc/sigcalc/numeric/internal/tanhsinh"
)

const (
	// trialRule is the rule that must cope with a panel, and accuracy its error, relative to the scale.
	trialRule = 6
	accuracy  = 1e-11
	// crowding bounds the distance of a cell from the nearer end of its panel, in its own widths.
	// The nodes of a rule crowd at the ends in the same way.
	crowding = 4
	// steepness bounds the slope in a cell of a panel, relative to the mean slope, unless the cells lead to a singular end.
	steepness = 1000
	// maxJoined bounds the cells that are tried for one panel.
	maxJoined = 256
)

// moments are the integrals of a curve and of its square, in units of its scale and about some level.
type moments [2]float64

// joiner joins the cells of one piece of a curve into panels.
type joiner struct {
	*fitter
	cells []cell
	level float64
	// upTo[k] is the moments over the first k cells.
	upTo  []moments
	nodes []tanhsinh.Node
}

// join returns the cuts between the panels that the cells make.
func (f *fitter) join(cells []cell) (cuts []float64) {
	if len(cells) == 1 || f.scale == 0 {
		return nil
	}
	j := joiner{fitter: f, cells: cells, level: f.witnesses[0].value, upTo: make([]moments, 1, len(cells)+1)}
	j.nodes = tanhsinh.NewRule(trialRule, tanhsinh.Bounded()).Nodes
	gauss := gaussNodes()
	for k, c := range cells {
		own := j.integrate(gauss, c.from, c.to)
		j.upTo = append(j.upTo, moments{j.upTo[k][0] + own[0], j.upTo[k][1] + own[1]})
	}
	for first := 0; !f.m.Stopped(); {
		end := j.furthestEnd(first)
		for end > first+1 && !j.isPanel(first, end) {
			end--
		}
		if end == len(cells) {
			break
		}
		cuts = append(cuts, cells[end].from)
		first = end
	}
	return cuts
}

// gaussNodes returns the rule on (0, 1) that is exact for the square of a cell's polynomial.
func gaussNodes() []tanhsinh.Node {
	var at, weights [degree + 1]float64
	quad.Legendre{}.FixedLocations(at[:], weights[:], 0, 1)
	nodes := make([]tanhsinh.Node, len(at))
	for k := range nodes {
		nodes[k] = tanhsinh.Node{At: at[k], Rest: 1 - at[k], Weight: weights[k]}
	}
	return nodes
}

func (j *joiner) integrate(nodes []tanhsinh.Node, from, to float64) (sum moments) {
	for _, node := range nodes {
		x := (j.value(j.inside(from+(to-from)*node.At, from, to)) - j.level) / j.scale
		weight := node.Weight * (to - from) / j.span
		sum[0] += weight * x
		sum[1] += weight * x * x
	}
	return sum
}

// furthestEnd returns the end of the longest run of cells from first on in which none is too narrow for its place.
func (j *joiner) furthestEnd(first int) int {
	start, limit := j.cells[first].from, math.Inf(1)
	end := first
	for end < min(len(j.cells), first+maxJoined) && j.cells[end].to <= limit {
		c := j.cells[end]
		reach := j.slack * crowding * c.width()
		if c.from-start > reach {
			limit = min(limit, c.to+reach)
		}
		end++
	}
	return end
}

// isPanel reports whether the trial rule copes with the cells from first up to end.
func (j *joiner) isPanel(first, end int) bool {
	head, tail := j.cells[first], j.cells[end-1]
	width := tail.to - head.from
	if j.hasThinLayer(head, width) || j.hasThinLayer(tail, width) {
		return false
	}
	var rounding, variation float64
	for _, c := range j.cells[first:end] {
		rounding += max(c.rounding, c.residual) * c.width()
		variation += c.variation
	}
	// A steep panel weighs more in an integral against the curve than its width says.
	weight := min(1, width/j.span*j.scale/max(variation, accuracy*j.scale))
	tolerance := j.slack*j.slack*accuracy*weight + 2*rounding/j.scale/j.span
	for k, sum := range j.integrate(j.nodes, head.from, tail.to) {
		if math.Abs(sum-(j.upTo[end][k]-j.upTo[first][k])) > tolerance {
			return false
		}
	}
	return true
}

// hasThinLayer reports whether a cell at an end of a panel is a front so thin that the integrals do not feel it, as those of the slope would.
func (j *joiner) hasThinLayer(c cell, width float64) bool {
	const blurredUlps = 1 << 22 // the rounding of times ends the halving towards a singularity before this
	isSingular := c.singular || c.width() < blurredUlps*Ulp(c.to)
	return !isSingular && c.variation/j.scale > j.slack*steepness*c.width()/width
}
