package control

import (
	"math"
	"math/big"
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
)

// quadratic is the symmetric matrix of a cost xᵀAx, in which x[0] is 1.
type quadratic struct {
	lower [][]cell
	prec  uint
	// floor is the least relative error that the entries are taken to have.
	floor float64
}

func (q *quadratic) at(i, j int) *cell { return &q.lower[max(i, j)][min(i, j)] }

// add adds the term x[i]·x[j]·e, which it may change.
func (q *quadratic) add(i, j int, e *cell) {
	if i != j { // the entry stands on both sides of the diagonal
		e.value.SetMantExp(&e.value, -1)
		e.size /= 2
		e.radius /= 2
	}
	entry := q.at(i, j)
	entry.value.SetPrec(q.prec).Add(&entry.value, &e.value)
	entry.size += e.size
	entry.radius += e.radius
}

func (q *quadratic) float(i, j int) float64 {
	x, _ := q.at(i, j).value.Float64()
	return x
}

// noise returns the largest error of an entry, relative to the sizes on the diagonal.
func (q *quadratic) noise() float64 {
	noise := q.floor
	for i := 1; i < len(q.lower); i++ {
		for j := 1; j <= i; j++ {
			if scale := q.scale(i) * q.scale(j); scale > 0 {
				noise = max(noise, q.at(i, j).radius/scale)
			}
		}
	}
	return noise
}

func (q *quadratic) scale(i int) float64 { return math.Sqrt(q.at(i, i).size) }

// solve eliminates the unknowns one by one, always that with the largest relative pivot, until the pivots are
// lost in the noise. What is left at (0, 0) is the minimum. It also returns the size of the terms that stood there.
func (q *quadratic) solve(m *budget.Meter) (s Solution, size float64) {
	if m.Stopped() {
		return s, 0
	}
	const noiseMargin = 4
	threshold := noiseMargin * q.noise()
	var open, pivots []int
	for i := 1; i < len(q.lower); i++ {
		open = append(open, i)
	}
	relative := func(i int) float64 { return q.float(i, i) / max(q.at(i, i).size, math.SmallestNonzeroFloat64) }
	for len(open) > 0 && !m.Stopped() {
		best, largest := 0, relative(open[0])
		for k, i := range open {
			if pivot := relative(i); pivot > largest {
				best, largest = k, pivot
			}
		}
		p := open[best]
		if largest <= threshold {
			break
		}
		open = slices.Delete(open, best, best+1)
		pivots = append(pivots, p)
		q.eliminate(m, p, append([]int{0}, open...))
	}
	if m.Stopped() {
		return s, 0
	}
	s = q.substitute(pivots)
	if !q.isBounded(open, threshold, s.Value) {
		m.Fail(ErrUnbounded)
	}
	return s, q.at(0, 0).size
}

// eliminate replaces the entries of the rest by their Schur complement for a pivot.
func (q *quadratic) eliminate(m *budget.Meter, p int, rest []int) {
	const entriesInTask = 400
	rowsInTask := 1 + entriesInTask/len(rest)
	parallel.Each(m, (len(rest)+rowsInTask-1)/rowsInTask, func() func(int) {
		var scratch rowScratch
		return func(task int) {
			// The longest rows go first, so that the threads end together.
			last := len(rest) - task*rowsInTask
			for k := last; k > max(0, last-rowsInTask); k-- {
				q.eliminateInRow(p, rest[k-1], rest[:k], &scratch)
			}
		}
	})
}

// rowScratch is the room of one thread. A big.Float allocates when its result is also an operand.
type rowScratch struct {
	ratio, product, difference big.Float
}

// eliminateInRow changes the entries of the row i in some columns.
func (q *quadratic) eliminateInRow(p, i int, columns []int, s *rowScratch) {
	if q.at(i, p).value.Sign() == 0 {
		return
	}
	s.ratio.Quo(&q.at(i, p).value, &q.at(p, p).value)
	s.difference.SetPrec(q.prec)
	for _, j := range columns {
		if other := &q.at(j, p).value; other.Sign() != 0 {
			e := &q.at(i, j).value
			e.Set(s.difference.Sub(e, s.product.Mul(&s.ratio, other)))
		}
	}
}

// vanishing is the share of the cost without control below which a minimum that is within its error of 0 is 0.
const vanishing = 1e-30

// isBounded looks at what elimination has left. Along it a bounded cost is flat, up to the
// noise; a slope there is at most the root of the curvature times what there is to gain.
func (q *quadratic) isBounded(open []int, threshold, value float64) bool {
	slack := min(0.5, 1e3*threshold)
	gain := math.Sqrt(q.at(0, 0).size + math.Abs(value))
	for k, i := range open {
		for _, j := range open[:k+1] {
			if e := q.at(i, j); math.Abs(q.float(i, j)) > slack*max(q.scale(i)*q.scale(j), e.size)+4*e.radius {
				return false
			}
		}
		if e := q.at(i, 0); math.Abs(q.float(i, 0)) > math.Sqrt(slack)*max(q.scale(i)*gain, e.size)+4*e.radius {
			return false
		}
	}
	return true
}

// substitute works back through the pivots. To first order, errors δA move the minimum by xᵀ δA x.
func (q *quadratic) substitute(pivots []int) Solution {
	exact, x := make([]big.Float, len(q.lower)), make([]float64, len(q.lower))
	exact[0].SetInt64(1)
	x[0] = 1
	known := []int{0}
	var product big.Float
	for _, p := range slices.Backward(pivots) {
		sum := exact[p].SetPrec(q.prec)
		for _, j := range known {
			sum.Sub(sum, product.SetPrec(q.prec).Mul(&q.at(j, p).value, &exact[j]))
		}
		x[p], _ = sum.Quo(sum, &q.at(p, p).value).Float64()
		known = append(known, p)
	}
	s := Solution{Value: q.float(0, 0), X: x[1:], Rank: len(pivots)}
	for _, i := range known {
		for _, j := range known {
			s.Error += math.Abs(x[i]*x[j]) * q.at(i, j).radius
		}
	}
	if math.Abs(s.Value) <= s.Error && s.Error <= vanishing*q.at(0, 0).size {
		s.Value = 0
	}
	s.Error += math.Abs(s.Value) * 0x1p-53
	return s
}
