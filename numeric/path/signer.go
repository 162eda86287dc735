package path

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// signer computes the results of one request. Nothing in it depends on the threads, and so neither does the rounding.
type signer[T algebra.Scalar[T]] struct {
	Request
	plan[T]
}

// newSigner checks the paths and plans the work for all of them. It is void if the meter stops.
func newSigner[T algebra.Scalar[T]](m *budget.Meter, paths []Path[T], r Request) signer[T] {
	m.Fail(check(r, paths))
	if m.Stopped() {
		return signer[T]{}
	}
	results := 0
	for i := 0; i < len(paths) && usesOf(results) != manyUses; i++ {
		results += r.count(paths[i].Len())
	}
	key := planKey{shape: r.Shape, form: r.Form, uses: usesOf(results), memory: m.Limits().Memory}
	return signer[T]{r, planFor[T](m, r.Plans, key)}
}

// signing is the work on one batch.
type signing[T algebra.Scalar[T]] struct {
	signer[T]
	m     *budget.Meter
	batch *Batch[T]
	notes extentNotes[T]
}

// sign returns the results for some of the paths. They are void if the meter stops.
func (s signer[T]) sign(m *budget.Meter, paths []Path[T]) *Batch[T] {
	b := &Batch[T]{layout: s.layout}
	results := len(paths)
	if s.Stream || s.Window > 0 {
		b.firsts = make([]int, len(paths)+1)
		for i, p := range paths {
			b.firsts[i+1] = b.firsts[i] + s.count(p.Len())
		}
		results = b.firsts[len(paths)]
	}
	b.coords = newTable[T](m, results, s.layout.Len())
	work := signing[T]{s, m, b, newExtentNotes(m, b)}
	s.finisher.prepare(m, b)
	switch {
	case m.Stopped():
	case s.Stream:
		work.signStreams(paths)
	case s.Window > 0:
		work.signWindows(paths)
	default:
		work.signWhole(paths)
	}
	return b
}
