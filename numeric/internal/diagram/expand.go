package diagram

import (
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
)

// size is what the common factor of a word's diagrams depends on.
type size struct {
	points, edges int
}

// run is some equal rough letters of one block: a power of the increment between two time points.
// In an ordered word it is one differential, at a point of its own.
type run struct {
	edge
	letter algebra.Letter
	count  int
}

// expansion writes a word as weight·Σ count·diagram. It is reused from word to word.
type expansion struct {
	*Request
	size
	weight algebra.Number
	runs   []run
	// legs are the time points at which a driver stands, with the letter that it drives.
	legs  []run
	stack []edge
	// visit is called with each diagram.
	visit func(edges []edge, count int)
}

// read finds the runs and legs of a word, and the factorials that divide it.
func (e *expansion) read(w algebra.Word) {
	e.runs, e.legs, e.weight = e.runs[:0], e.legs[:0], algebra.Int(1)
	e.size = size{}
	for i := range w.Len() {
		letter := w.At(i)
		switch {
		case e.Split.IsRegular(letter):
			e.points++
			if e.Family == Liouville && e.Drives(letter) != 0 {
				e.legs = append(e.legs, run{edge{e.points, e.points}, e.Drives(letter), 1})
			}
			continue
		case e.Family == Ordered:
			e.points++
			e.runs = append(e.runs, run{edge{e.points, e.points}, letter, 1})
		case i > 0 && w.At(i-1) == letter:
			last := &e.runs[len(e.runs)-1]
			last.count++
			e.weight = e.weight.Quo(e.Meter, algebra.Int(int64(last.count)))
		case e.Psi || e.Family == Liouville:
			e.runs = append(e.runs, run{edge{0, e.points + 1}, letter, 1})
		default:
			e.runs = append(e.runs, run{edge{e.points, e.points + 1}, letter, 1})
		}
		e.edges++
	}
	if e.Family != Liouville {
		e.edges /= 2
	}
}

// expand visits the diagrams of the word that was read.
func (e *expansion) expand() {
	if e.Family == Liouville {
		e.pairLegs(e.legs, 1)
	} else {
		e.pairLetters(1)
	}
}

// oneBlock is for a word in which all edges are equal, since E X^2k = (2k − 1)!!·variance^k.
// It adjusts the weight, and returns the only diagram.
func (e *expansion) oneBlock() key {
	for _, r := range e.runs {
		for odd := 1; odd < r.count; odd += 2 {
			e.weight = e.weight.Mul(e.Meter, algebra.Int(int64(2*odd))) // an edge has half the variance
		}
	}
	return key{edges: uint16(e.edges)}.moved(1, e.runs[0].length())
}

// eachPartner takes one letter from each run of a letter in turn, and passes the number of ways to do so.
func (e *expansion) eachPartner(letter algebra.Letter, visit func(partner edge, ways int)) {
	for k := range e.runs {
		if r := &e.runs[k]; r.count > 0 && r.letter == letter {
			r.count--
			visit(r.edge, r.count+1)
			r.count++
		}
	}
}

func (e *expansion) firstOpenRun() int {
	return slices.IndexFunc(e.runs, func(r run) bool { return r.count > 0 })
}

// pairLetters is Isserlis' theorem for fBM. Twice the covariance of the increments over [a, b] and [c, d] is
// |b − c|^h + |a − d|^h − |b − d|^h − |a − c|^h, and that of two differentials is one edge.
func (e *expansion) pairLetters(count int) {
	first := e.firstOpenRun()
	if first < 0 {
		e.visit(e.stack, count)
		return
	}
	x := &e.runs[first]
	x.count--
	e.eachPartner(x.letter, func(y edge, ways int) {
		switch {
		case e.Family == Ordered:
			e.withEdge(x.to, y.to, count)
		case x.edge == y:
			e.withEdge(y.from, y.to, 2*count*ways)
		default:
			e.withEdge(x.to, y.from, count*ways)
			e.withEdge(x.from, y.to, count*ways)
			e.withEdge(x.to, y.to, -count*ways)
			e.withEdge(x.from, y.from, -count*ways)
		}
	})
	x.count++
}

func (e *expansion) withEdge(s, t, count int) {
	if s != t {
		e.stack = append(e.stack, edge{min(s, t), max(s, t)})
		e.pairLetters(count)
		e.stack = e.stack[:len(e.stack)-1]
	}
}

// pairLegs joins each leg to a letter that it drives at a later time.
func (e *expansion) pairLegs(legs []run, count int) {
	if len(legs) == 0 {
		e.pairThroughDriver(count)
		return
	}
	e.eachPartner(legs[0].letter, func(y edge, ways int) {
		if y.to > legs[0].to {
			e.stack = append(e.stack, edge{legs[0].to, y.to})
			e.pairLegs(legs[1:], count*ways)
			e.stack = e.stack[:len(e.stack)-1]
		}
	})
}

// pairThroughDriver handles what the legs leave of at most three letters. The covariance of two
// is two edges from a new time point, which may lie in any gap before both.
func (e *expansion) pairThroughDriver(count int) {
	first := e.firstOpenRun()
	if first < 0 {
		e.visit(e.stack, count)
		return
	}
	if e.edges-len(e.legs) != 2 {
		return
	}
	x := &e.runs[first]
	x.count--
	e.eachPartner(x.letter, func(y edge, ways int) {
		for point := 1; point <= x.to; point++ {
			edges := []edge{{point, x.to + 1}, {point, y.to + 1}}
			for _, leg := range e.stack {
				edges = append(edges, edge{afterInserting(point, leg.from), afterInserting(point, leg.to)})
			}
			e.visit(edges, count*ways)
		}
	})
	x.count++
}

// afterInserting returns the number of a time point once a new one has taken another number.
func afterInserting(inserted, point int) int {
	if point >= inserted {
		return point + 1
	}
	return point
}

// diagramSize returns that of the diagrams of the word that was read.
func (e *expansion) diagramSize() size {
	if e.Family == Liouville && e.edges > len(e.legs) {
		return size{e.points + 1, e.edges}
	}
	return e.size
}
