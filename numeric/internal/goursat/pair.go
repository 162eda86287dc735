package goursat

import (
	"math"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
)

// pair is two polygons of one kind: x runs along the rows of the grid, and y along its columns.
type pair struct {
	x, y *Polygon
	// table holds g for lifted polygons, row after row. It is too dear to compute twice.
	table []float64
	// tableNoise is the rounding error of the static kernel, of which the table holds the second differences.
	tableNoise float64
}

// set makes p the pair of x and y, and uses its storage again.
func (p *pair) set(m *budget.Meter, r *routines, x, y *Polygon, threaded bool) {
	p.x, p.y, p.tableNoise = x, y, 0
	if !x.isLifted() {
		return
	}
	if !m.Fits("this kernel", floatBytes*(float64(x.steps)*float64(y.steps)-float64(cap(p.table)))) {
		return
	}
	p.table = resized(m, p.table, x.steps*y.steps)
	const band = 64 // rows
	if threaded {
		parallel.Range(m, (x.steps+band-1)/band, 1, func(i int) { p.tabulate(m, r, i*band, min(x.steps, (i+1)*band)) })
	} else if !m.Stopped() {
		p.tabulate(m, r, 0, x.steps)
	}
	// No two lifted points are further apart than this.
	apart := math.Sqrt(-2*x.closeness(x.point(0), y.point(0))) + x.spread[0] + y.spread[0]
	const corners = 4
	p.tableNoise = corners * roundoff * min(1, apart*apart/2)
}

// tabulate fills the rows from first up to end.
func (p *pair) tabulate(m *budget.Meter, r *routines, first, end int) {
	columns, stride, inverseSigma := p.y.steps, p.y.paddedPoints(), 1/p.x.sigma
	below, above := make([]float64, stride), make([]float64, stride)
	for i := first; i <= end && !m.Stopped(); i++ {
		r.closeness(&above[0], &p.x.point(i)[0], &p.y.channels[0], &inverseSigma, stride, p.x.dim, stride/lanes)
		if i > first {
			row := p.table[(i-1)*columns:][:columns]
			for j := range row {
				row[j] = (above[j+1] - above[j]) - (below[j+1] - below[j])
			}
		}
		below, above = above, below
	}
}

// product returns g for step i of x and step j of y.
func (p *pair) product(i, j int) float64 {
	if p.x.isLifted() {
		return p.table[i*p.y.steps+j]
	}
	return dot(p.x.increment(i), p.y.increment(j))
}

// span bounds the sum of g over any rectangle of cells.
func (p *pair) span() float64 { return dot(p.x.spread, p.y.spread) }

// mass bounds the sum of |g| over all cells.
func (p *pair) mass() float64 { return dot(p.x.length, p.y.length) }

// widestSwing returns the largest swing of any step against the other polygon.
func (p *pair) widestSwing() float64 {
	widest := 0.0
	for i := range p.x.steps {
		widest = max(widest, p.x.swing(i, p.y))
	}
	for j := range p.y.steps {
		widest = max(widest, p.y.swing(j, p.x))
	}
	return widest
}
