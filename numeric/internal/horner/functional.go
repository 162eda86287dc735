package horner

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Functional is a combination of words, as the tree of their prefixes. Threads may share it.
type Functional[T algebra.Scalar[T]] struct {
	dim      int
	prefixes []prefix[T] // the empty word first
	inner    int         // the number of prefixes that go on
}

type prefix[T algebra.Scalar[T]] struct {
	coefficient T
	channel     int32 // its last letter minus 1
	height      int32 // the most letters that can follow
	// child is the first of those that are one letter longer, and sibling the next after this one. 0 stands for none.
	child, sibling int32
	// slot numbers the prefixes that go on.
	slot int32
}

// NewFunctional returns the tree of p, which must be in words whose letters are within the dimension.
func NewFunctional[T algebra.Scalar[T]](m *budget.Meter, p algebra.Poly[T], dim int) *Functional[T] {
	const bytesPerPrefix = 2 * (numberBytes + 24) // with room to grow
	f := &Functional[T]{dim: dim, prefixes: make([]prefix[T], 1, 1+p.Len())}
	var previous algebra.Word
	trail := []int32{0} // the prefixes of the previous word
	for w, c := range p.Terms() {
		known, shared := len(f.prefixes), 0
		for w.Len() == previous.Len() && shared < w.Len() && w.At(shared) == previous.At(shared) {
			shared++
		}
		trail, previous = trail[:shared+1], w
		for i := shared; i < w.Len(); i++ {
			parent := &f.prefixes[trail[i]]
			if parent.height == 0 {
				parent.slot = int32(f.inner)
				f.inner++
			}
			parent.height = int32(w.Len() - i) // the terms come by increasing length
			trail = append(trail, f.extended(trail[i], int32(w.At(i)-1)))
		}
		f.prefixes[trail[w.Len()]].coefficient = c
		if !m.Reserve("this functional", bytesPerPrefix*float64(len(f.prefixes)-known)) {
			break
		}
	}
	return f
}

// extended returns a prefix followed by a channel, and adds it if it is new.
func (f *Functional[T]) extended(parent, channel int32) int32 {
	for child := f.prefixes[parent].child; child != 0; child = f.prefixes[child].sibling {
		if f.prefixes[child].channel == channel {
			return child
		}
	}
	f.prefixes = append(f.prefixes, prefix[T]{channel: channel, sibling: f.prefixes[parent].child})
	f.prefixes[parent].child = int32(len(f.prefixes) - 1)
	return f.prefixes[parent].child
}

func (f *Functional[T]) depth() int { return int(f.prefixes[0].height) }
