package kernel

import (
	"sync"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/goursat"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
)

const floatBytes, numberBytes = 8, 24

// pairing says which pairs of a list of paths are wanted. The rows are its first paths.
type pairing struct {
	rows, columns int
	// firstColumn is the place in the list of the first column. If it is 0, the matrix is symmetric.
	firstColumn int
	// skipDiagonal leaves 0 on the diagonal of a symmetric matrix.
	skipDiagonal bool
}

func (p pairing) isSymmetric() bool { return p.firstColumn == 0 }

// count returns about how many kernels are computed.
func (p pairing) count() float64 {
	if p.isSymmetric() {
		return float64(p.rows) * float64(p.rows+1) / 2
	}
	return float64(p.rows) * float64(p.columns)
}

// each visits the pairs that are computed, on all threads. Each thread makes its own visitor,
// which gets the places of two paths in the list.
func (p pairing) each(m *budget.Meter, newVisitor func() func(x, y int)) {
	const tasks, longestTask = 1024, 256
	size := p.rows * p.columns
	chunk := min(1+size/tasks, longestTask)
	parallel.Each(m, (size+chunk-1)/chunk, func() func(int) {
		visit := newVisitor()
		return func(task int) {
			for i := task * chunk; i < min(size, (task+1)*chunk) && !m.Stopped(); i++ {
				x, y := i/p.columns, p.firstColumn+i%p.columns
				if x < y || x == y && !p.skipDiagonal {
					visit(x, y)
				}
			}
		}
	})
}

// store writes the entry for two paths of the list, and its mirror image.
func store[T float64 | algebra.Number](p pairing, entries []T, x, y int, value T) {
	entries[x*p.columns+y-p.firstColumn] = value
	if p.isSymmetric() {
		entries[y*p.columns+x] = value
	}
}

// table holds k − 1 for a pairing, in exact or in floats.
type table struct {
	exact    []algebra.Number
	floats   []float64
	accuracy Accuracy
	// largestError is the largest absolute error.
	largestError float64
}

// exactTable fills a table with what the functions from newKernel give.
func exactTable(m *budget.Meter, pairs pairing, newKernel func() func(x, y int) algebra.Number) table {
	if !m.Reserve("this matrix", numberBytes*float64(pairs.rows)*float64(pairs.columns)) {
		return table{}
	}
	entries := budget.Make[algebra.Number](m, pairs.rows*pairs.columns)
	pairs.each(m, func() func(x, y int) {
		kernel := newKernel()
		return func(x, y int) {
			value := kernel(x, y)
			m.Reserve("this matrix", 2*float64(value.Bytes()))
			store(pairs, entries, x, y, value)
		}
	})
	return table{exact: entries}
}

// floatTable fills a table with what the functions from newKernel give, and notes the worst errors.
func floatTable(m *budget.Meter, pairs pairing, newKernel func() func(x, y int) goursat.Estimate) table {
	if !m.Reserve("this matrix", floatBytes*float64(pairs.rows)*float64(pairs.columns)) {
		return table{}
	}
	t := table{floats: budget.Make[float64](m, pairs.rows*pairs.columns)}
	var lock sync.Mutex
	pairs.each(m, func() func(x, y int) {
		kernel := newKernel()
		var own table // the worst that this thread has met
		return func(x, y int) {
			e := kernel(x, y)
			store(pairs, t.floats, x, y, e.Value)
			if accuracy := (Accuracy{e.Relative(), x, y - pairs.firstColumn}); own.note(accuracy, e.Error) {
				lock.Lock()
				defer lock.Unlock()
				t.note(accuracy, e.Error)
			}
		}
	})
	return t
}

// note reports whether an error is the worst so far, in either sense. Of equal ones, the first in the matrix counts.
func (t *table) note(a Accuracy, absolute float64) bool {
	worst := t.accuracy
	comesFirst := a.Row < worst.Row || a.Row == worst.Row && a.Column < worst.Column
	isWorst, isLargest := a.Error > worst.Error || a.Error == worst.Error && comesFirst, absolute > t.largestError
	if isWorst {
		t.accuracy = a
	}
	if isLargest {
		t.largestError = absolute
	}
	return isWorst || isLargest
}
