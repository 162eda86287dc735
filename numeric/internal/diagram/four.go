package diagram

import (
	"cmp"
	"slices"
	"sync"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/numeric/internal/power"
	"github.com/sigcalc/sigcalc/numeric/internal/precise"
)

const (
	fourEdges = 4
	fourSets  = 1 << fourEdges
	// MostPointsOfFour bounds the time points beside four edges, since each may triple the error of the integrals.
	MostPointsOfFour = 10
)

// fourKey has the number of gaps under exactly each set of four edges.
type fourKey [fourSets]uint8

// fourTable holds the normalised moments of diagrams of four edges. Partial fractions
// leave at most four sets of gaps, and so an integral of dimension 3 at most.
type fourTable struct {
	*table[precise.Ball]
	powers    *power.Table
	mostGaps  int
	values    map[fourKey]precise.Ball
	integrals map[incidence]*dirichlet
}

// FourEdges returns the coordinates of classes of fBM with eight rough letters, with the errors of their integrals.
func FourEdges(r *Request) []precise.Ball {
	const bits = 160
	m := r.Meter
	h, _ := r.exponent()
	from := func(x algebra.Number) precise.Ball { return precise.Ball{}.From(m, x) }
	t := &fourTable{
		table:     newTable(m, from, from(h), 0, [masterCount]precise.Ball{}),
		powers:    power.NewTable(h.Float64(m), 1),
		values:    map[fourKey]precise.Ball{},
		integrals: map[incidence]*dirichlet{},
	}
	for _, w := range r.Words {
		regular, _ := r.Split.Bidegree(w)
		t.mostGaps = max(t.mostGaps, regular+1)
	}
	scale := scaling(r, precise.BigOf(m, bits))
	var lock sync.Mutex
	return sum(r, func() source[precise.Ball] {
		value := cached(&lock, func(edges uint64) precise.Ball { return t.value(fourKeyOf(edges)) })
		return source[precise.Ball]{
			diagram: func(edges []edge) precise.Ball { return value(packed(edges)) },
			scale:   cached(&lock, func(s size) precise.Ball { return scale(s).Ball() }),
		}
	})
}

// packed returns four edges as one number, whatever their order: a mask of 16 gaps for each.
func packed(edges []edge) (all uint64) {
	var masks [fourEdges]uint16
	for e, own := range edges {
		masks[e] = 1<<own.to - 1<<own.from
	}
	for _, pair := range [...][2]int{{0, 1}, {2, 3}, {0, 2}, {1, 3}, {1, 2}} { // a sorting network
		a, b := masks[pair[0]], masks[pair[1]]
		masks[pair[0]], masks[pair[1]] = min(a, b), max(a, b)
	}
	for _, mask := range masks {
		all = all<<16 | uint64(mask)
	}
	return all
}

func fourKeyOf(edges uint64) (k fourKey) {
	for gap := range 16 {
		set := 0
		for e := range fourEdges {
			set |= int(edges>>(16*e+gap)&1) << e
		}
		if set != 0 {
			k[set]++
		}
	}
	return k
}

func (t *fourTable) value(k fourKey) precise.Ball { return recall(t.m, t.values, k, t.compute) }

func (t *fourTable) compute(k fourKey) (sum precise.Ball) {
	var support uint
	covered := 0
	for set, gaps := range k {
		if gaps > 0 {
			support |= 1 << set
			covered |= set
		}
	}
	if covered != fourSets-1 { // an edge has no gap
		return sum
	}
	moves := t.movesFor(support)
	if moves == nil {
		return t.integral(k)
	}
	for _, step := range moves {
		next := k
		next[step.lower]--
		if step.raise != 0 {
			next[step.raise]++
		}
		sum = sum.Add(t.m, t.weighted(t.value(next), step))
	}
	return sum
}

// integral is for independent sets. With A gaps in all, the moment is Γ(A + 4p) times a Dirichlet integral.
func (t *fourTable) integral(k fourKey) precise.Ball {
	var sets []int
	total := 0
	for set, gaps := range k {
		if gaps > 0 {
			sets = append(sets, set)
			total += int(gaps)
		}
	}
	// The variables may stand in any order, and so may the edges. Few distinct integrands are left.
	var best incidence
	var shapes []int
	eachOrder(sets, 0, func() {
		if own := incidenceOf(sets); shapes == nil || own.compare(best) < 0 {
			best, shapes = own, nil
			for _, set := range sets {
				shapes = append(shapes, int(k[set]))
			}
		}
	})
	if t.integrals[best] == nil {
		t.integrals[best] = newDirichlet(t.m, best, t.powers, t.mostGaps)
	}
	return t.integrals[best].at(shapes).Mul(t.m, t.gamma(total, fourEdges))
}

// incidence has, for each edge, the mask of the variables under it.
type incidence struct {
	variables int
	edges     [fourEdges]int
}

func incidenceOf(sets []int) incidence {
	own := incidence{variables: len(sets)}
	for variable, set := range sets {
		for e := range own.edges {
			own.edges[e] |= (set >> e & 1) << variable
		}
	}
	slices.Sort(own.edges[:])
	return own
}

func (a incidence) compare(b incidence) int {
	return cmp.Or(a.variables-b.variables, slices.Compare(a.edges[:], b.edges[:]))
}

// eachOrder permutes the items from a place on in every way, and restores them.
func eachOrder(items []int, place int, visit func()) {
	if place == len(items) {
		visit()
	}
	for k := place; k < len(items); k++ {
		items[place], items[k] = items[k], items[place]
		eachOrder(items, place+1, visit)
		items[place], items[k] = items[k], items[place]
	}
}
