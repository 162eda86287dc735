package diagram

import (
	"math/bits"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// master is one of the constants in which all diagrams are linear, with coefficients that are rational in h. Γk is Γ(1 + kh).
type master int

const (
	unit       master = iota // 1
	twoApart                 // Γ1²/Γ2
	oneBeside                // Γ1 Γ2/Γ3
	threeApart               // Γ1³/Γ3
	crossing                 // Γ1 J(h)/Γ3
	masterCount
)

// table holds the moments M of diagrams with the exponent p = h − shift, divided by Γ(1 + mh) for m edges.
// The masters may be given any values, so that a table can also hold the coefficients of one of them.
type table[T algebra.Scalar[T]] struct {
	m       *budget.Meter
	from    func(algebra.Number) T
	h       T
	shift   int
	masters [masterCount]T

	triples   map[key]T
	pairs     map[pair]T
	gammas    map[shape]T
	risings   map[shape]T
	relations map[uint][]move
}

// shape is n + kp.
type shape struct {
	n, k int
}

func newTable[T algebra.Scalar[T]](m *budget.Meter, from func(algebra.Number) T, h T, shift int, masters [masterCount]T) *table[T] {
	return &table[T]{
		m: m, from: from, h: h, shift: shift, masters: masters,
		triples:   map[key]T{},
		pairs:     map[pair]T{},
		gammas:    map[shape]T{},
		risings:   map[shape]T{},
		relations: map[uint][]move{},
	}
}

// recall returns what a memory holds for a key, and first computes it if it has to.
func recall[K comparable, T algebra.Scalar[T]](m *budget.Meter, memory map[K]T, k K, compute func(K) T) T {
	const bytesPerEntry = 100
	x, ok := memory[k]
	if !ok && !m.Stopped() {
		x = compute(k)
		memory[k] = x
		m.Reserve("the table of diagrams", float64(bytesPerEntry+x.Bytes()))
	}
	return x
}

func (t *table[T]) integer(n int) T { return t.from(algebra.Int(int64(n))) }

// linear returns n + kp.
func (t *table[T]) linear(n, k int) T {
	return t.integer(n-k*t.shift).Add(t.m, t.integer(k).Mul(t.m, t.h))
}

// gamma returns Γ(n + kp)/Γ(1 + kh), which is rational in h.
func (t *table[T]) gamma(n, k int) T {
	return recall(t.m, t.gammas, shape{n, k}, func(shape) T {
		switch above := n - k*t.shift - 1; {
		case above > 0:
			return t.gamma(n-1, k).Mul(t.m, t.linear(n-1, k))
		case above < 0:
			return t.gamma(n+1, k).Quo(t.m, t.linear(n, k))
		}
		return t.integer(1)
	})
}

// rising returns the p-th moment of a gamma variable of the shape n + kp, without its factor Γ(k + 1)/Γk.
func (t *table[T]) rising(n, k int) T {
	return recall(t.m, t.risings, shape{n, k}, func(shape) T { return t.gamma(n, k+1).Quo(t.m, t.gamma(n, k)) })
}

// product returns a master times the moments of some shapes.
func (t *table[T]) product(of master, shapes ...shape) T {
	x := t.masters[of]
	for _, s := range shapes {
		if !x.IsZero() {
			x = x.Mul(t.m, t.rising(s.n, s.k))
		}
	}
	return x
}

func (t *table[T]) minus(x, y T) T { return x.Add(t.m, y.Neg()) }

// value returns the normalised moment of a diagram.
func (t *table[T]) value(k key) T {
	switch {
	case k.edges == 0:
		return t.masters[unit]
	case k.edges == 2:
		return t.pair(pair{a: k.shape(0b01), b: k.shape(0b11), c: k.shape(0b10)})
	case k.edges == maxEdges:
		return recall(t.m, t.triples, k.canonical(), t.triple)
	case t.masters[unit].IsZero():
		return t.masters[unit]
	}
	// One edge, or equal ones.
	gaps := k.shape(1)
	return t.masters[unit].Mul(t.m, t.gamma(gaps, int(k.edges)).Quo(t.m, t.gamma(gaps, 0)))
}

// triple removes an edge if it can, and otherwise takes partial fractions.
func (t *table[T]) triple(k key) (sum T) {
	support := k.support()
	var under [maxEdges]uint // the sets with gaps that have each edge
	for set := 1; set <= allEdges; set++ {
		for e := range under {
			if set>>e&1 == 1 {
				under[e] |= support & (1 << set)
			}
		}
	}
	for _, sets := range under {
		if sets == 0 {
			return sum
		}
	}
	for e, sets := range under {
		if bits.OnesCount(sets) == 1 {
			return t.withoutSimpleEdge(k, e, bits.TrailingZeros(sets))
		}
	}
	for e, sets := range under {
		if sets == support {
			return t.withoutCoveringEdge(k, e)
		}
	}
	for _, step := range t.movesFor(support) {
		next := k.moved(step.lower, -1)
		if step.raise != 0 {
			next = next.moved(step.raise, 1)
		}
		sum = sum.Add(t.m, t.weighted(recall(t.m, t.triples, next, t.triple), step))
	}
	return sum
}

// movesFor returns the partial fractions for the sets that have gaps, or nil if they are independent.
// The same sets always take the same moves, so that none is undone.
func (t *table[T]) movesFor(support uint) []move {
	if _, ok := t.relations[support]; !ok {
		t.relations[support] = findRelation(support).moves()
	}
	return t.relations[support]
}

func (t *table[T]) weighted(x T, step move) T {
	switch step.sign * step.divisor {
	case 1:
		return x
	case -1:
		return x.Neg()
	}
	return x.Quo(t.m, t.integer(step.sign*step.divisor))
}

// otherTwo returns the gaps of the two edges other than e, and the masks of those edges.
func otherTwo(k key, e int) (rest pair, first, second int) {
	own := 1 << e
	first, second = 1<<((e+1)%maxEdges), 1<<((e+2)%maxEdges)
	gaps := func(set int) int { return k.shape(set) + k.shape(set|own) }
	return pair{a: gaps(first), b: gaps(first | second), c: gaps(second)}, first, second
}

// withoutSimpleEdge is for an edge over the gaps of one set alone. Their gamma variable gives its moment, and gains p in shape.
func (t *table[T]) withoutSimpleEdge(k key, e, set int) T {
	rest, first, second := otherTwo(k, e)
	switch set &^ (1 << e) {
	case 0:
		rest.third = beside
	case first:
		rest.a, rest.c, rest.third = rest.c, rest.a, underOne
	case second:
		rest.third = underOne
	default:
		rest.third = underBoth
	}
	return t.times(t.pair(rest), shape{k.shape(set), 0})
}

// withoutCoveringEdge is for an edge over all gaps. The shares of the variables are independent of their sum.
func (t *table[T]) withoutCoveringEdge(k key, e int) T {
	rest, _, _ := otherTwo(k, e)
	total := rest.a + rest.b + rest.c + k.shape(1<<e)
	return t.times(t.pair(rest), shape{total, 2})
}

func (t *table[T]) times(x T, s shape) T {
	if x.IsZero() {
		return x
	}
	return x.Mul(t.m, t.rising(s.n, s.k))
}
