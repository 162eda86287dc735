package diagram

import (
	"math"
	"sync"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
	"github.com/sigcalc/sigcalc/numeric/internal/precise"
)

// mastersFor returns the values of the masters that diagrams of up to that many edges need.
func mastersFor[T algebra.Scalar[T]](m *budget.Meter, from func(algebra.Number) T, h algebra.Number, edges int) []T {
	gamma := func(k int64) T { return from(algebra.Int(k).Mul(m, h).Add(m, algebra.Int(1)).ExactGamma(m)) }
	masters := []T{unit: from(algebra.Int(1))}
	if edges < 2 {
		return masters
	}
	first, second := gamma(1), gamma(2)
	masters = append(masters, first.Mul(m, first).Quo(m, second))
	if edges < maxEdges {
		return masters
	}
	common := first.Quo(m, gamma(3))
	return append(masters, common.Mul(m, second), common.Mul(m, first).Mul(m, first), common.Mul(m, from(h.ExactCrossing(m))))
}

// poleDistance returns how far h is from the values at which the table divides by 0, or 1 if it never does.
// Those poles cancel within each diagram.
func poleDistance(m *budget.Meter, h algebra.Number, shift int) algebra.Number {
	const denominator = 6 // of the h at which n + kh is 0, for k ≤ 3
	if shift == 0 || h.IsSymbolic() {
		return algebra.Int(1)
	}
	nearest := algebra.Frac(int64(math.Round(denominator*h.Float64(m))), denominator)
	return h.Sub(m, nearest)
}

// scaling returns the factor that turns the normalised moments of a size into coordinates:
// (edge weight)^m Length^(n + mp) Γ(1 + mh)/Γ(n + 1 + mp), for n points and m edges.
func scaling[T algebra.Scalar[T]](r *Request, from func(algebra.Number) T) func(size) T {
	m := r.Meter
	h, shift := r.exponent()
	gammas := newTable(m, from, from(h), shift, [masterCount]T{})
	length := from(r.Length)
	perEdge := sync.OnceValue(func() T { return from(r.Length.ExactPow(m, h)).Mul(m, from(r.edgeWeight())) })
	return func(s size) T {
		product := from(algebra.Int(1))
		for range s.points - s.edges*shift {
			product = product.Mul(m, length)
		}
		for range s.edges*shift - s.points {
			product = product.Quo(m, length)
		}
		for range s.edges {
			product = product.Mul(m, perEdge())
		}
		return product.Quo(m, gammas.gamma(s.points+1, s.edges))
	}
}

// Exact returns the coordinates as rationals or formulas.
//
// The coefficient of each master is summed apart, and over a common denominator, so that the many sums in H are sums of polynomials.
func Exact(r *Request) []algebra.Number {
	m := r.Meter
	same := func(x algebra.Number) algebra.Number { return x }
	h, shift := r.exponent()
	points, edges := r.extent()
	// At a pole of the table, its entries are formulas in a stand-in for h, which is put in at the end.
	const standIn = "h"
	variable, finish := h, same
	if poleDistance(m, h, shift).IsZero() {
		variable = algebra.Symbol(standIn)
		finish = func(x algebra.Number) algebra.Number { return x.Subs(m, map[string]algebra.Number{standIn: h}) }
	}
	common := algebra.Int(1)
	if h.IsSymbolic() {
		common = commonDenominator(m, h, shift, points, edges)
	}
	scale := scaling(r, same)
	values := make([]algebra.Number, len(r.Words))
	for index, constant := range mastersFor(m, same, h, edges) {
		var indicator [masterCount]algebra.Number
		indicator[index] = common
		t := newTable(m, same, variable, shift, indicator)
		value := func(k key) algebra.Number { return finish(t.value(k)) }
		parts := sum(r, sourcesOf(value, func(s size) algebra.Number { return scale(s).Quo(m, common).Mul(m, constant) }))
		parallel.Range(m, len(values), wordsInTask, func(i int) { values[i] = values[i].Add(m, parts[i]) })
	}
	return values
}

// commonDenominator returns the product of the n + kp that the table divides by, for k below the number of edges,
// and for a negative exponent also the few n + kp, with k up to it, that come before 1 + kh.
func commonDenominator(m *budget.Meter, h algebra.Number, shift, points, edges int) algebra.Number {
	product := algebra.Int(1)
	for k := 1; k <= edges; k++ {
		last := points + 1 - k*shift
		if k == edges {
			last = 0
		}
		for n := 1 - k*shift; n <= last && !m.Stopped(); n++ {
			product = product.Mul(m, algebra.Int(int64(k)).Mul(m, h).Add(m, algebra.Int(int64(n))))
		}
	}
	return product
}

// Rounded returns the coordinates in an arithmetic of that many bits.
func Rounded[V algebra.Scalar[V]](r *Request, bits uint, round func(precise.Big) V) []V {
	const guardBits, poleOrder = 32, 4
	m := r.Meter
	h, shift := r.exponent()
	points, edges := r.extent()
	// Each recurrence can lose a factor of 3 for each point.
	working := bits + guardBits + 2*uint(max(1, edges-1)*(points+2*edges))

	distance := poleDistance(m, h, shift)
	if distance.IsZero() { // step aside, by less than the result can tell
		distance = algebra.Int(2).Pow(m, algebra.Int(-int64(bits+guardBits)))
		h = h.Add(m, distance)
	}
	if m.Stopped() {
		return nil
	}
	working += poleOrder * uint(max(0, -distance.BigFloat(m, guardBits).MantExp(nil)))

	from := precise.BigOf(m, precise.BitsToKeep(working))
	var masters [masterCount]precise.Big
	copy(masters[:], mastersFor(m, from, h, edges))
	t, scale := newTable(m, from, from(h), shift, masters), scaling(r, from)
	return sum(r, sourcesOf(func(k key) V { return round(t.value(k)) }, func(s size) V { return round(scale(s)) }))
}
