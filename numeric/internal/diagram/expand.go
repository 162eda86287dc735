package diagram

import (
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
)

// Kind says which formula serves a word.
type Kind int

// The kinds of word.
const (
	// None has no closed form here.
	None Kind = iota
	// Zero has a rough letter an odd number of times.
	Zero
	// Pairs is a class with up to four rough letters.
	Pairs
	// Single is a class with all its rough letters in one block.
	Single
	// Ordered is a word with up to four rough letters whose order in a block matters.
	Ordered
)

// Classify returns the formula for a class, or for a word in standard coordinates.
func Classify(w algebra.Word, s algebra.Split, isClass bool) Kind {
	var short [8]algebra.Letter
	odd, rough, blocks := short[:0], 0, 0
	for i := range w.Len() {
		letter := w.At(i)
		if s.IsRegular(letter) {
			continue
		}
		if rough++; i == 0 || s.IsRegular(w.At(i-1)) {
			blocks++
		}
		if at := slices.Index(odd, letter); at >= 0 {
			odd = slices.Delete(odd, at, at+1)
		} else {
			odd = append(odd, letter)
		}
	}
	switch {
	case len(odd) > 0:
		return Zero
	case rough <= 4 && isClass:
		return Pairs
	case rough <= 4:
		return Ordered
	case blocks == 1 && isClass:
		return Single
	}
	return None
}

// key names a diagram. Its edges share b gaps, and two edges have a ≥ c gaps of their own.
type key struct {
	edges, a, b, c int32
	// ordered marks edges of exponent h − 2, which stand for products of differentials.
	ordered bool
}

// degree is what the common factor of a word's diagrams depends on.
type degree struct {
	regular, edges int32
	ordered        bool
}

type term struct {
	key
	sign int32
}

// span is an interval between time points, and for an edge also its sign.
type span struct {
	from, to int32
	letter   algebra.Letter
	sign     int32
}

// expansion is one word as weight·Σ sign·diagram. It is reused from word to word.
type expansion struct {
	degree
	weight algebra.Number
	terms  []term
	spans  []span
}

// pairings lists the three ways to pair off four things.
func pairings() [3][4]int { return [3][4]int{{0, 1, 2, 3}, {0, 2, 1, 3}, {0, 3, 1, 2}} }

func (e *expansion) expand(r *Request, w algebra.Word, kind Kind) {
	e.terms, e.spans, e.weight = e.terms[:0], e.spans[:0], algebra.Int(1)
	e.degree = degree{ordered: kind == Ordered}
	// Each rough letter is an increment of X, or for an ordered word a differential at a point of its own.
	run := int64(0)
	for i := range w.Len() {
		letter := w.At(i)
		if r.Split.IsRegular(letter) {
			e.regular++
			continue
		}
		s := span{from: e.regular, to: e.regular + 1, letter: letter}
		if r.Psi {
			s.from = 0
		}
		if run++; i == 0 || w.At(i-1) != letter {
			run = 1
		}
		switch {
		case e.ordered:
			s.from, s.to = int32(i), int32(i)
		case kind == Pairs && run > 1, kind == Single && run%2 == 0: // E X^2k/(2k)! = variance^k/(2·4⋯2k)
			e.weight = e.weight.Quo(r.Meter, algebra.Int(run))
		}
		e.spans = append(e.spans, s)
	}
	e.edges = int32(len(e.spans) / 2)
	switch s := e.spans; {
	case len(s) == 0:
		e.terms = append(e.terms, term{sign: 1})
	case kind == Single:
		e.terms = append(e.terms, term{key{edges: e.edges, b: s[0].to - s[0].from}, 1})
		e.weight = e.weight.Mul(r.Meter, algebra.Int(2).Pow(r.Meter, algebra.Int(int64(e.edges))))
	case len(s) == 2:
		for _, x := range e.covariance(s[0], s[1], new([4]span)) {
			e.terms = append(e.terms, term{key{edges: 1, b: x.to - x.from, ordered: e.ordered}, x.sign})
		}
	default:
		var left, right [4]span
		for _, p := range pairings() {
			for _, x := range e.covariance(s[p[0]], s[p[1]], &left) {
				for _, y := range e.covariance(s[p[2]], s[p[3]], &right) {
					shared := max(0, min(x.to, y.to)-max(x.from, y.from))
					a, c := x.to-x.from-shared, y.to-y.from-shared
					e.terms = append(e.terms, term{key{2, max(a, c), shared, min(a, c), e.ordered}, x.sign * y.sign})
				}
			}
		}
	}
}

// covariance returns twice the covariance of two letters as signed edges. For increments
// over [a, b] and [c, d] that is |b − c|^h + |a − d|^h − |b − d|^h − |a − c|^h.
func (e *expansion) covariance(x, y span, room *[4]span) []span {
	edges := room[:0]
	add := func(s, t, sign int32) {
		if s != t && x.letter == y.letter {
			edges = append(edges, span{from: min(s, t), to: max(s, t), sign: sign})
		}
	}
	if add(x.to, y.from, 1); !e.ordered {
		add(x.from, y.to, 1)
		add(x.to, y.to, -1)
		add(x.from, y.from, -1)
	}
	return edges
}
