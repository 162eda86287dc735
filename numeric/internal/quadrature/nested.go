package quadrature

import (
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/sigcalc/sigcalc/numeric/internal/model"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
)

// nested integrates a group one axis at a time. Each time point ranges over what
// the one before leaves of the interval. Words that agree in their correlator
// and in their segments from some point on share the inner sums from there.
type nested struct {
	*group
	// sums[r] lists the distinct inner sums from axis r on; sums[dim] lists the integrands.
	sums      [][]innerSum
	outermost []int // the index into sums[0] of each integral
	histories []History
	rule      int
}

// innerSum is a segment's weight times an inner sum of the next axis, or at the end times a correlator.
type innerSum struct {
	segment
	inner int
}

func newNested(g *group) *nested {
	n := &nested{group: g, sums: make([][]innerSum, g.dim+1), histories: make([]History, len(g.integrals))}
	index := make([]map[innerSum]int, g.dim+1)
	for r := range index {
		index[r] = map[innerSum]int{}
	}
	for _, item := range g.integrals {
		inner := item.pattern
		for r := g.dim; r >= 0; r-- {
			sum := innerSum{item.segments[r], inner}
			if _, ok := index[r][sum]; !ok {
				index[r][sum], n.sums[r] = len(n.sums[r]), append(n.sums[r], sum)
			}
			inner = index[r][sum]
		}
		n.outermost = append(n.outermost, inner)
	}
	g.m.Reserve(what, model.RowBytes(g.m, len(n.sums[g.dim])))
	return n
}

// maxNodes bounds the nodes of one nested rule, before the negligible ones are dropped.
const maxNodes = 3e8

// affords reports whether a rule is within maxNodes. K panels make C(K + dim − 1, dim) cells.
func (g *group) affords(rule int) bool {
	nodes, perAxis := 1.0, float64(len(NewRule(rule).Nodes))
	for r := range g.dim {
		nodes *= perAxis * float64(g.Augmentation.panels()+r) / float64(r+1)
	}
	return rule < Rules && nodes <= maxNodes
}

// point is a time point. All lengths are formed by adding and multiplying, never by subtracting.
type point struct {
	time, gap float64 // from the start, and from the point before
	toKnot    float64 // to the end of its panel
	panel     int
	weight    float64
}

// total is a sum, and the sum of its terms' absolute values.
type total struct {
	value, size float64
}

func (n *nested) refine() {
	rule := NewRule(n.rule)
	origin := point{toKnot: n.Length / float64(n.Augmentation.panels()), weight: 1}
	var totals []total
	if n.dim <= 1 {
		parallel.Each(n.m, 1, func() func(int) {
			return func(int) { totals = newWalker(n, rule).integrate(0, origin, 1) }
		})
	} else {
		totals = n.spread(rule, origin)
	}
	if n.m.Stopped() {
		return
	}
	n.rule++
	settled := true
	for i, item := range n.integrals {
		h, sum := &n.histories[i], totals[n.outermost[i]]
		h.Add(sum.value, sum.size)
		err := h.Error()
		if n.dim == 0 {
			err = 0
		}
		settled = n.record(item, h.Value, err, h.Size) && settled
	}
	n.spent = settled || !n.affords(n.rule)
}

// spread gives each node of the outermost axis to a thread, and adds the results in order.
func (n *nested) spread(rule Rule, origin point) []total {
	var nodes []point
	for panel := range n.Augmentation.panels() {
		nodes = n.appendNodes(nodes, rule, origin, panel, 1)
	}
	totals := make([]total, len(n.sums[0]))
	task := fmt.Sprintf("quadrature in %d dimensions, %d nodes an axis", n.dim, len(rule.Nodes))
	var done atomic.Int64
	for wave := range slices.Chunk(nodes, max(64, 4*n.m.Limits().Threads)) {
		parts := make([][]total, len(wave))
		n.m.Fits(what, 16*float64(len(wave))*float64(len(totals)))
		parallel.Each(n.m, len(wave), func() func(int) {
			w := newWalker(n, rule)
			return func(k int) {
				parts[k] = make([]total, len(totals))
				w.visit(0, origin, wave[k], 1, parts[k])
				n.Progress(task, float64(done.Add(1))/float64(len(nodes)))
			}
		})
		for _, part := range parts {
			for i, x := range part {
				totals[i] = total{totals[i].value + x.value, totals[i].size + x.size}
			}
		}
	}
	return totals
}

// negligible is the weight, relative to the tail of a rule, below which a node is dropped. Millions may be.
const negligible = 1e-7

// appendNodes appends the nodes after a point that lie in one panel. It leaves out those
// whose weight, times the share of the volume that the outer axes stand for, is negligible.
func (n *nested) appendNodes(nodes []point, rule Rule, from point, panel int, share float64) []point {
	width := n.Length / float64(n.Augmentation.panels())
	skipped, length := 0.0, from.toKnot
	if panel > from.panel {
		skipped, length = from.toKnot+float64(panel-from.panel-1)*width, width
	}
	for _, node := range rule.Nodes {
		if gap, weight := skipped+length*node.At, length*node.Weight; weight*share > negligible*rule.Tail*width {
			nodes = append(nodes, point{from.time + gap, gap, length * node.Rest, panel, weight})
		}
	}
	return nodes
}
