package quadrature

import (
	"fmt"
	"math"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Augmentation is a deterministic path A. With a nil At it is time itself.
type Augmentation struct {
	Dim int
	// At returns a channel and its derivative at a time, which lies in that panel.
	At func(channel int, t float64, panel int) (value, rate float64)
	// Panels is the number of equal parts of the interval on each of which A is smooth; 0 means 1.
	Panels int
}

func (a Augmentation) panels() int { return max(1, a.Panels) }

// labels is a set of words in the regular letters whose signature coordinates over a gap are needed.
type labels struct {
	words []algebra.Word // closed under taking prefixes and suffixes, which come earlier
	index map[algebra.Word]int

	m       *budget.Meter
	problem Problem
	table   *prefixTable // if A has several channels
}

func newLabels() labels { return labels{words: []algebra.Word{{}}, index: map[algebra.Word]int{{}: 0}} }

func (l *labels) add(w algebra.Word) int {
	if _, ok := l.index[w]; !ok {
		l.add(w.Slice(0, w.Len()-1))
		l.add(w.Slice(1, w.Len()))
		l.index[w], l.words = len(l.words), append(l.words, w)
	}
	return l.index[w]
}

func (l *labels) prepare(m *budget.Meter, p Problem) {
	if l.m, l.problem = m, p; p.Augmentation.Dim > 1 {
		l.table = newPrefixTable(l)
	}
}

// roundingGrowth bounds how much the weights of words with that many letters amplify rounding.
func (l *labels) roundingGrowth(letters int) float64 {
	switch {
	case l.table != nil:
		return math.Exp2(float64(letters + 1))
	case l.problem.Augmentation.At != nil:
		return float64(1 + letters)
	}
	return 1
}

// panelOf returns the panel of a time since the start.
func (l *labels) panelOf(time float64) int {
	panels := l.problem.Augmentation.panels()
	return min(panels-1, int(time/l.problem.Length*float64(panels)))
}

// value returns a channel of A at a time since the start.
func (l *labels) value(channel int, time float64) float64 {
	time = min(time, l.problem.Length)
	value, _ := l.problem.Augmentation.At(channel, l.problem.Start+time, l.panelOf(time))
	return l.finite(value, "the augmentation", time)
}

func (l *labels) rate(channel int, time float64, panel int) float64 {
	// A time that rounds onto an end, where the derivative may be infinite, moves just inside.
	start, end := l.problem.Start, l.problem.Start+l.problem.Length
	t := min(max(start+time, math.Nextafter(start, end)), math.Nextafter(end, start))
	_, rate := l.problem.Augmentation.At(channel, t, panel)
	return l.finite(rate, "the derivative of the augmentation", time)
}

func (l *labels) finite(x float64, what string, time float64) float64 {
	if x-x != 0 {
		l.m.Fail(fmt.Errorf("%s is %v, not a finite number, at t = %g", what, x, l.problem.Start+time))
	}
	return x
}

// weigher computes the weights for one thread.
type weigher struct {
	*labels
	inverse  []float64
	from, to []float64 // signatures since the start
}

func (l *labels) newWeigher() *weigher {
	w := &weigher{labels: l, from: make([]float64, len(l.words)), to: make([]float64, len(l.words))}
	for k := range l.words {
		w.inverse = append(w.inverse, 1/float64(max(k, 1)))
	}
	return w
}

// weigh sets out[label][k] to the coordinates of Sig(A) over a gap.
func (w *weigher) weigh(k int, from, gap float64, out [][]float64) {
	out[0][k] = 1
	switch {
	case len(out) == 1:
	case w.table != nil:
		// Chen's relation S(0, t) = S(0, s) ⊗ S(s, t) is triangular in S(s, t).
		w.table.at(from, w.from)
		w.table.at(from+gap, w.to)
		for label := 1; label < len(out); label++ {
			x := w.to[label]
			for _, cut := range w.table.cuts[label] {
				x -= w.from[cut[0]] * out[cut[1]][k]
			}
			out[label][k] = x
		}
	default: // one channel: label a is its a-th power
		if w.problem.Augmentation.At != nil {
			gap = w.value(0, from+gap) - w.value(0, from)
		}
		power := 1.0
		for a := 1; a < len(out); a++ {
			power *= gap * w.inverse[a]
			out[a][k] = power
		}
	}
}

// rates sets out[channel][k] to the weight of a node times the derivative of A there.
func (w *weigher) rates(k int, node point, out [][]float64) {
	for channel := range out {
		if out[channel][k] = node.weight; w.problem.Augmentation.At != nil {
			out[channel][k] *= w.rate(channel, node.time, node.panel)
		}
	}
}
