package diagram

import (
	"sync"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
)

const wordsInTask = 64

// source gives one thread the normalised moments of diagrams, and the factors that make coordinates of them.
type source[V algebra.Scalar[V]] struct {
	diagram func(edges []edge) V
	// equalEdges, if not nil, is for a word of one block, whose edges may be too many to list.
	equalEdges func(key) V
	scale      func(size) V
}

// sourcesOf returns the maker of sources that call value and scale from one thread at a time.
func sourcesOf[V algebra.Scalar[V]](value func(key) V, scale func(size) V) func() source[V] {
	var lock sync.Mutex
	return func() source[V] {
		own := cached(&lock, value)
		return source[V]{diagram: func(edges []edge) V { return own(keyOf(edges)) }, equalEdges: own, scale: cached(&lock, scale)}
	}
}

// sum evaluates the words on all threads.
func sum[V algebra.Scalar[V]](r *Request, newSource func() source[V]) []V {
	m := r.Meter
	results := make([]V, len(r.Words))
	parallel.Each(m, (len(results)+wordsInTask-1)/wordsInTask, func() func(int) {
		s := &summer[V]{expansion: expansion{Request: r}, source: newSource()}
		s.visit = s.add
		return func(task int) {
			for i := task * wordsInTask; i < min(len(results), (task+1)*wordsInTask) && !m.Stopped(); i++ {
				results[i] = s.coordinate(r.Words[i])
				m.Reserve("these coordinates", float64(results[i].Bytes()))
			}
		}
	})
	return results
}

// summer adds up the diagrams of words, for one thread.
type summer[V algebra.Scalar[V]] struct {
	expansion
	source[V]
	total V
}

func (s *summer[V]) coordinate(w algebra.Word) (zero V) {
	if s.Family != Liouville && IsOdd(w, s.Split) {
		return zero
	}
	s.read(w)
	s.total = zero
	if s.edges > maxEdges && s.equalEdges != nil {
		s.total = s.equalEdges(s.oneBlock())
	} else {
		s.expand()
	}
	if s.total.IsZero() {
		return zero
	}
	scale := s.scale(s.diagramSize())
	return s.total.Mul(s.Meter, scale.From(s.Meter, s.weight)).Mul(s.Meter, scale)
}

func (s *summer[V]) add(edges []edge, count int) {
	x := s.diagram(edges)
	switch {
	case x.IsZero():
		return
	case count == -1:
		x = x.Neg()
	case count != 1:
		x = x.Mul(s.Meter, x.From(s.Meter, algebra.Int(int64(count))))
	}
	s.total = s.total.Add(s.Meter, x)
}

// cached gives one thread its own memory of a function that must be called under a lock.
func cached[K comparable, V algebra.Scalar[V]](lock *sync.Mutex, f func(K) V) func(K) V {
	memory := map[K]V{}
	return func(k K) V {
		v, ok := memory[k]
		if !ok {
			lock.Lock()
			defer lock.Unlock()
			v = f(k)
			memory[k] = v
		}
		return v
	}
}
