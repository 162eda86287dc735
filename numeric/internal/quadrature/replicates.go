package quadrature

import (
	"fmt"
	"math"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sigcalc/sigcalc/numeric/internal/model"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
)

const (
	replicateCount = 16
	// confidence turns a standard error into an error estimate; Student's t passes it once in 6000 times.
	confidence = 5
)

// replicates integrates a group with independent scramblings of a Sobol sequence.
type replicates struct {
	*group
	sequences [replicateCount][]scrambled
	totals    [replicateCount][]total
	points    int // in each replicate so far
}

func newReplicates(g *group) *replicates {
	q := &replicates{group: g}
	if !g.m.Reserve(what, replicateCount*float64(16*len(g.integrals)+256*g.dim)+model.RowBytes(g.m, (g.dim+1)*len(g.labels.words))) {
		return q
	}
	matrices := sobolDirections(g.dim)
	for k := range replicateCount {
		r := model.Stream(g.Seed, k)
		for _, v := range matrices {
			q.sequences[k] = append(q.sequences[k], v.scramble(r))
		}
		q.totals[k] = make([]total, len(g.integrals))
	}
	return q
}

// refine doubles the number of points.
func (q *replicates) refine() {
	target := max(model.MaxBatch, 2*q.points)
	task := fmt.Sprintf("Sobol points in %d dimensions, %d of at most %d", q.dim, replicateCount*target, q.MaxPoints)
	var done atomic.Int64
	parallel.Each(q.m, replicateCount, func() func(int) {
		add := q.newAdder()
		return func(k int) {
			for first := q.points; first < target && !q.m.Stopped(); first += model.MaxBatch {
				add(q.sequences[k], first, q.totals[k])
			}
			q.Progress(task, float64(done.Add(1))/replicateCount)
		}
	})
	if q.m.Stopped() {
		return
	}
	q.points = target
	settled := true
	for i, item := range q.integrals {
		var means [replicateCount]float64
		size := 0.0
		for k, totals := range q.totals {
			means[k], size = totals[i].value/float64(target), max(size, totals[i].size/float64(target))
		}
		mean, deviation := stat.MeanStdDev(means[:], nil)
		settled = q.record(item, mean, confidence*stat.StdErr(deviation, replicateCount), size) && settled
	}
	q.spent = settled || 2*target*replicateCount > min(q.MaxPoints, math.MaxInt32)
}

// newAdder returns, for one thread, the function that adds a batch of points.
func (q *replicates) newAdder() func(sequence []scrambled, first int, totals []total) {
	evaluate, weigher, batch := q.evaluators(), q.labels.newWeigher(), model.NewBatch(q.dim+1)
	correlators, product := model.Rows(len(q.patterns)), make([]float64, model.MaxBatch)
	axes := make([]axis, q.dim+1)
	for r := range axes {
		axes[r] = axis{labels: model.Rows(len(q.labels.words)), rates: model.Rows(q.Augmentation.Dim)}
	}
	batch.N = model.MaxBatch
	model.Fill(batch.Time[q.dim], q.Length)
	return func(sequence []scrambled, first int, totals []total) {
		for k := range batch.N {
			time, rest := 0.0, q.Length
			for r := range sequence {
				// The least of n uniform times leaves the share x^(1/n); each has the weight Length/n.
				n := float64(q.dim - r)
				exponent := math.Log(sequence[r].next(first+k)) / n
				gap := -rest * math.Expm1(exponent)
				weigher.weigh(k, time, gap, axes[r].labels)
				time, rest = time+gap, rest*math.Exp(exponent)
				batch.Time[r][k], batch.Gap[r][k] = time, gap
				weigher.rates(k, point{time: time, panel: q.labels.panelOf(time), weight: q.Length / n}, axes[r].rates)
			}
			batch.Gap[q.dim][k] = rest
			weigher.weigh(k, time, rest, axes[q.dim].labels)
		}
		evaluate(batch, correlators)
		for i, item := range q.integrals {
			floats.MulTo(product, correlators[item.pattern], axes[q.dim].labels[item.segments[q.dim].label])
			for r, s := range item.segments[:q.dim] {
				labels, rates := axes[r].labels[s.label][:len(product)], axes[r].rates[s.channel][:len(product)]
				for k := range product {
					product[k] *= labels[k] * rates[k]
				}
			}
			totals[i] = total{totals[i].value + floats.Sum(product), totals[i].size + floats.Norm(product, 1)}
		}
	}
}
