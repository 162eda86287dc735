package diagram

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// table holds the moments M of diagrams, divided by Γ(1 + mh) for m edges and,
// for ordered ones, multiplied by (h(h − 1))^m. Each is r + sK, with r and s
// rational in h and K = Γ(1 + h)²/Γ(1 + 2h); the table holds r·rational + s·constant.
type table[T algebra.Scalar[T]] struct {
	m                     *budget.Meter
	from                  func(algebra.Number) T
	h, rational, constant T
	values                map[key]T
	rising                map[[2]int32][]T
}

func newTable[T algebra.Scalar[T]](m *budget.Meter, from func(algebra.Number) T, h, rational, constant T) *table[T] {
	return &table[T]{m, from, h, rational, constant, map[key]T{}, map[[2]int32][]T{}}
}

// linear returns j + kh.
func (t *table[T]) linear(j, k int32) T {
	return t.from(algebra.Int(int64(j))).Add(t.m, t.from(algebra.Int(int64(k))).Mul(t.m, t.h))
}

// p returns P_l(e) = ∏_{0<j<l} (1 + e/j) = Γ(l + e)/(Γ(l) Γ(1 + e)) for e = kh − shift.
func (t *table[T]) p(l, k, shift int32) T {
	values := t.rising[[2]int32{k, shift}]
	if values == nil {
		values = []T{t.linear(1, 0)}
	}
	for j := int32(len(values)); j < l; j++ {
		next := values[j-1].Mul(t.m, t.linear(j-shift, k)).Quo(t.m, t.linear(j, 0))
		t.m.Reserve(what, float64(next.Bytes()))
		values = append(values, next)
	}
	t.rising[[2]int32{k, shift}] = values
	return values[l-1]
}

const what = "the table of diagrams"

func (t *table[T]) value(k key) T {
	k.a, k.c = max(k.a, k.c), min(k.a, k.c)
	x, ok := t.values[k]
	if !ok && !t.m.Stopped() {
		x = t.compute(k)
		t.values[k] = x
		t.m.Reserve(what, float64(100+x.Bytes()))
	}
	return x
}

func (t *table[T]) compute(k key) T {
	m, shift := t.m, int32(0)
	if k.ordered {
		shift = 2
	}
	with := func(a, b, c int32) T { return t.value(key{2, a, b, c, k.ordered}) }
	switch {
	case k.edges == 0:
		return t.rational
	case k.edges != 2: // one edge, or equal ones
		return t.rational.Mul(m, t.p(k.b, k.edges, shift))
	case k.b == 0:
		return t.constant.Mul(m, t.p(k.a, 1, shift).Mul(m, t.p(k.c, 1, shift)))
	case k.c > 0:
		return with(k.a-1, k.b, k.c).Add(m, with(k.a, k.b, k.c-1)).Add(m, with(k.a, k.b-1, k.c).Neg())
	case t.rational.IsZero():
		return t.rational
	case k.a == 0 && !k.ordered:
		return t.rational.Mul(m, t.p(k.b, 2, 0))
	case k.ordered && k.a+k.b == 2:
		// Cancelling the first factors by hand removes the false pole at H = ½.
		return t.rational.Mul(m, t.p(k.b, 1, 2).Mul(m, t.h).Quo(m, t.linear(-4, 8)))
	case k.a == 0: // one more gap, shared
		j := k.b - 1
		return with(0, j, 0).Mul(m, t.linear(j-4, 2).Quo(m, t.linear(j, 0)))
	}
	// Nested edges: one more gap of its own multiplies M by (j + 2e)/(j + e), with e = h − shift.
	j := k.a + k.b - 1
	return with(k.a-1, k.b, 0).Mul(m, t.linear(j-2*shift, 2)).Quo(m, t.linear(j-shift, 1))
}

// normaliser returns 2^−m / ∏_{j=1..n} (j + mh), with n regular letters and m edges, times a factor for the horizon.
// For an ordered word the 2m further points cancel against the exponent h − 2.
func (t *table[T]) normaliser(d degree, horizon T) T {
	divisor := t.from(algebra.Int(2).Pow(t.m, algebra.Int(int64(d.edges))))
	for j := int32(1); j <= d.regular && !t.m.Stopped(); j++ {
		divisor = divisor.Mul(t.m, t.linear(j, d.edges))
	}
	return horizon.Quo(t.m, divisor)
}
