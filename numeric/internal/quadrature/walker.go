package quadrature

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/sigcalc/sigcalc/numeric/internal/model"
	"github.com/sigcalc/sigcalc/numeric/internal/tanhsinh"
)

// walker holds the scratch space of one thread.
type walker struct {
	*nested
	rule        tanhsinh.Rule
	evaluate    model.Evaluator
	batch       *model.Batch
	values      [][]float64 // of the correlators
	integrands  [][]float64
	axes        []axis
	origin, end *place
}

// axis holds the state of one time, and the weights of the gap before it.
type axis struct {
	nodes         []point
	features      []float64
	place         *place
	totals        []total
	labels, rates [][]float64
}

func (g *group) newAxis() axis {
	return axis{place: g.labels.newPlace(), labels: model.Rows(len(g.labels.words)), rates: model.Rows(len(g.labels.scales))}
}

// moveTo puts an axis at a point, and writes the weights of the gap since a place to node k.
func (g *group) moveTo(a *axis, from *place, x point, k int) {
	l := g.labels
	l.locate(a.place, x)
	l.weigh(from, a.place, x.gap, a.labels, k)
	for slot, rate := range a.place.rates {
		a.rates[slot][k] = x.weight * rate
	}
}

// walkersFor returns a function that gives each thread a walker of its own, for a rule.
func (n *nested) walkersFor(rule tanhsinh.Rule) func() *walker {
	var lock sync.Mutex
	taken := 0
	return func() *walker {
		lock.Lock()
		defer lock.Unlock()
		if taken == len(n.walkers) {
			n.walkers = append(n.walkers, newWalker(n))
		}
		w := n.walkers[taken]
		w.rule = rule
		taken++
		return w
	}
}

func newWalker(n *nested) *walker {
	w := &walker{
		nested:     n,
		evaluate:   n.correlators.NewEvaluator(),
		batch:      model.NewBatch(n.dim + 1),
		values:     model.Rows(len(n.patterns)),
		integrands: model.Rows(len(n.sums[n.dim])),
	}
	w.origin, w.end = n.labels.endPlaces()
	for _, sums := range n.sums {
		a := n.newAxis()
		a.totals = make([]total, len(sums))
		w.axes = append(w.axes, a)
	}
	w.batch.Fixed = max(0, n.dim-1)
	model.Fill(w.batch.Time[n.dim], n.Path.length)
	return w
}

// integrate returns the inner sums from an axis on, given the place before.
func (w *walker) integrate(r int, from *place, share float64) []total {
	a := &w.axes[r]
	clear(a.totals)
	if w.dim == 0 {
		w.setLastGap(from, 0)
		w.evaluateIntegrands(1)
		for i, row := range w.integrands {
			a.totals[i] = total{row[0], math.Abs(row[0])}
		}
		return a.totals
	}
	w.findFeatures(r)
	for panel := from.panel; panel < len(w.Path.panels) && !w.m.Stopped(); panel++ {
		a.nodes = w.appendNodes(a.nodes[:0], w.rule, from.point, panel, a.features, share)
		if r == w.dim-1 {
			for nodes := range slices.Chunk(a.nodes, model.MaxBatch) {
				w.innermost(from, nodes)
			}
			continue
		}
		for _, node := range a.nodes {
			w.visit(r, from, node, share, a.totals)
		}
	}
	return a.totals
}

// findFeatures lists the gaps before time r at which it lies one of the plan's lags after an earlier time.
func (w *walker) findFeatures(r int) {
	a := &w.axes[r]
	a.features = a.features[:0]
	distance := 0.0 // from the earlier time to time r − 1
	for j := r - 1; j >= 0; j-- {
		for _, lag := range w.Path.plan.Lags {
			if lag > distance {
				a.features = append(a.features, lag-distance)
			}
		}
		distance += w.axes[j].place.gap
	}
	slices.Sort(a.features)
}

// visit adds what one node of an outer axis contributes.
func (w *walker) visit(r int, from *place, node point, share float64, totals []total) {
	a := &w.axes[r]
	w.moveTo(a, from, node, 0)
	width := min(model.MaxBatch, len(w.rule.Nodes)*(1+w.dim*len(w.Path.plan.Lags)))
	model.Fill(w.batch.Time[r][:width], node.time)
	model.Fill(w.batch.Gap[r][:width], node.gap)
	model.Fill(w.batch.Clearance[r][:width], w.Path.clearance(node))
	inner := w.integrate(r+1, a.place, share*node.weight)
	for i, sum := range w.sums[r] {
		weight := a.labels[sum.label][0] * a.rates[sum.slot][0]
		totals[i].value += weight * inner[sum.inner].value
		totals[i].size += math.Abs(weight) * inner[sum.inner].size
	}
}

// innermost adds a batch of nodes of the last axis.
func (w *walker) innermost(from *place, nodes []point) {
	r := w.dim - 1
	a := &w.axes[r]
	for k, node := range nodes {
		w.setTime(w.batch, r, k, node)
		w.moveTo(a, from, node, k)
		w.setLastGap(a.place, k)
	}
	w.evaluateIntegrands(len(nodes))
	for i, sum := range w.sums[r] {
		labels := a.labels[sum.label][:len(nodes)]
		rates, integrand := a.rates[sum.slot][:len(labels)], w.integrands[sum.inner][:len(labels)]
		var value, size float64
		for k, label := range labels {
			term := label * rates[k] * integrand[k]
			value += term
			size += math.Abs(term)
		}
		a.totals[i].add(total{value, size})
	}
}

// setLastGap writes the gap from a place to the end, and its weights, to node k.
func (w *walker) setLastGap(from *place, k int) {
	gap := w.Path.timeLeft(from.point)
	w.batch.Gap[w.dim][k] = gap
	w.labels.weigh(from, w.end, gap, w.axes[w.dim].labels, k)
}

// evaluateIntegrands multiplies the correlators at some nodes by the weights of the last gap.
func (w *walker) evaluateIntegrands(nodes int) {
	w.batch.N = nodes
	w.evaluate(w.batch, w.values)
	labels := w.axes[w.dim].labels
	for i, sum := range w.sums[w.dim] {
		floats.MulTo(w.integrands[i][:nodes], labels[sum.label][:nodes], w.values[sum.inner][:nodes])
	}
}
