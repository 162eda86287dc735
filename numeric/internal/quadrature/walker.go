package quadrature

import (
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/numeric/internal/model"
)

// walker holds the scratch space of one thread.
type walker struct {
	*nested
	Rule
	evaluate    model.Evaluator
	weigher     *weigher
	batch       *model.Batch
	correlators [][]float64
	integrands  [][]float64
	axes        []axis
}

type axis struct {
	nodes         []point
	totals        []total
	labels, rates [][]float64
}

func newWalker(n *nested, rule Rule) *walker {
	w := &walker{nested: n, Rule: rule, evaluate: n.evaluators(), weigher: n.labels.newWeigher(), batch: model.NewBatch(n.dim + 1),
		correlators: model.Rows(len(n.patterns)), integrands: model.Rows(len(n.sums[n.dim]))}
	for _, sums := range n.sums {
		w.axes = append(w.axes, axis{totals: make([]total, len(sums)),
			labels: model.Rows(len(n.labels.words)), rates: model.Rows(n.Augmentation.Dim)})
	}
	w.batch.Fixed = max(0, n.dim-1)
	model.Fill(w.batch.Time[n.dim], n.Length)
	return w
}

// integrate returns the inner sums from an axis on, given the point before.
func (w *walker) integrate(r int, from point, share float64) []total {
	a := &w.axes[r]
	clear(a.totals)
	if w.dim == 0 {
		w.lastGap([]point{from})
		for i, row := range w.integrands {
			a.totals[i] = total{row[0], math.Abs(row[0])}
		}
		return a.totals
	}
	for panel := from.panel; panel < w.Augmentation.panels() && !w.m.Stopped(); panel++ {
		a.nodes = w.appendNodes(a.nodes[:0], w.Rule, from, panel, share)
		if r == w.dim-1 {
			for nodes := range slices.Chunk(a.nodes, model.MaxBatch) {
				w.innermost(from, nodes, a)
			}
			continue
		}
		for _, node := range a.nodes {
			w.visit(r, from, node, share, a.totals)
		}
	}
	return a.totals
}

// visit adds what one node of an outer axis contributes.
func (w *walker) visit(r int, from, node point, share float64, totals []total) {
	model.Fill(w.batch.Time[r][:min(len(w.Nodes), model.MaxBatch)], node.time)
	model.Fill(w.batch.Gap[r][:min(len(w.Nodes), model.MaxBatch)], node.gap)
	inner := w.integrate(r+1, node, share*node.weight*float64(w.Augmentation.panels())/w.Length)
	a := &w.axes[r]
	w.weigher.weigh(0, from.time, node.gap, a.labels)
	w.weigher.rates(0, node, a.rates)
	for i, sum := range w.sums[r] {
		weight := a.labels[sum.label][0] * a.rates[sum.channel][0]
		totals[i].value += weight * inner[sum.inner].value
		totals[i].size += math.Abs(weight) * inner[sum.inner].size
	}
}

// innermost adds a batch of nodes of the last axis.
func (w *walker) innermost(from point, nodes []point, a *axis) {
	r := w.dim - 1
	for k, node := range nodes {
		w.batch.Time[r][k], w.batch.Gap[r][k] = node.time, node.gap
		w.weigher.weigh(k, from.time, node.gap, a.labels)
		w.weigher.rates(k, node, a.rates)
	}
	w.lastGap(nodes)
	for i, sum := range w.sums[r] {
		labels := a.labels[sum.label][:len(nodes)]
		rates, integrand := a.rates[sum.channel][:len(labels)], w.integrands[sum.inner][:len(labels)]
		var value, size float64
		for k, label := range labels {
			term := label * rates[k] * integrand[k]
			value, size = value+term, size+math.Abs(term)
		}
		a.totals[i] = total{a.totals[i].value + value, a.totals[i].size + size}
	}
}

// lastGap evaluates the correlators, and multiplies them by the weights from the last point to the end.
func (w *walker) lastGap(nodes []point) {
	panels, labels := w.Augmentation.panels(), w.axes[w.dim].labels
	for k, node := range nodes {
		gap := node.toKnot + float64(panels-1-node.panel)*w.Length/float64(panels)
		w.batch.Gap[w.dim][k] = gap
		w.weigher.weigh(k, node.time, gap, labels)
	}
	w.batch.N = len(nodes)
	w.evaluate(w.batch, w.correlators)
	for i, sum := range w.sums[w.dim] {
		out := w.integrands[i][:len(nodes)]
		weights, correlator := labels[sum.label][:len(out)], w.correlators[sum.inner][:len(out)]
		for k := range out {
			out[k] = weights[k] * correlator[k]
		}
	}
}
