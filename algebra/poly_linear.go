package algebra

import (
	"context"
	"iter"
	"maps"
	"slices"
	"unsafe"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

const aPolynomial = "this polynomial"

// polyWriter takes terms in print order, each word once.
type polyWriter[T Scalar[T]] struct {
	m      *budget.Meter
	grades []grade[T]
	length int
	words  []byte
	coefs  []T
	packed []byte // scratch for addLetters
}

// add reports whether to go on.
func (b *polyWriter[T]) add(w Word, c T) bool {
	if c.IsZero() {
		return !b.m.Stopped()
	}
	if w.Len() != b.length {
		b.flush()
		b.length = w.Len()
	}
	if len(b.coefs) == cap(b.coefs) && !b.grow(max(1, len(b.coefs)/2)) {
		return false
	}
	b.words = append(b.words, w.packed...)
	b.coefs = append(b.coefs, c)
	if held := c.Bytes(); held > 0 {
		return b.m.Reserve(aPolynomial, float64(held))
	}
	return !b.m.Stopped()
}

// addLetters is add without an allocation for the word, which add copies.
func (b *polyWriter[T]) addLetters(letters []Letter, c T) bool {
	b.packed = b.packed[:0]
	for _, l := range letters {
		b.packed = append(b.packed, byte(l>>8), byte(l))
	}
	return b.add(Word{unsafe.String(unsafe.SliceData(b.packed), len(b.packed))}, c)
}

// expect makes room for that many more terms of a length.
func (b *polyWriter[T]) expect(length, terms int) bool {
	b.flush()
	b.length = length
	return b.grow(terms)
}

func (b *polyWriter[T]) grow(terms int) bool {
	if !b.m.Reserve(aPolynomial, float64(terms)*termBytes[T](b.length)) {
		return false
	}
	b.words, b.coefs = budget.Grow(b.m, b.words, 2*b.length*terms), budget.Grow(b.m, b.coefs, terms)
	return !b.m.Stopped()
}

// grade returns the terms of the current length. The writer must not touch their bytes again.
func (b *polyWriter[T]) grade() grade[T] {
	return grade[T]{b.length, Word{unsafe.String(unsafe.SliceData(b.words), len(b.words))}, b.coefs}
}

func (b *polyWriter[T]) flush() {
	if len(b.coefs) > 0 {
		b.grades = append(b.grades, b.grade())
	}
	b.words, b.coefs = nil, nil
}

func (b *polyWriter[T]) poly(in basis) Poly[T] {
	b.flush()
	return Poly[T]{in, b.grades}
}

type term[T Scalar[T]] struct {
	word Word
	coef T
}

// collect sums terms that come in any order, sorting their blocks if they are classes.
// It sorts short runs and merges those, because a sort cannot be interrupted.
func collect[T Scalar[T]](m *budget.Meter, in basis, terms iter.Seq2[Word, T]) Poly[T] {
	const runBytes = 1 << 21
	var runs []Poly[T]
	var run []term[T]
	size := 0
	for w, c := range terms {
		if m.Stopped() {
			return Poly[T]{}
		}
		if in.symmetric {
			w = in.split.representative(w)
		}
		run, size = append(run, term[T]{w, c}), size+64+len(w.packed)+c.Bytes()
		if size > runBytes {
			runs, run, size = append(runs, sortedSum(m, in, run)), run[:0], 0
		}
	}
	if runs == nil {
		return sortedSum(m, in, run)
	}
	return sum(m, append(runs, sortedSum(m, in, run))...)
}

func sortedSum[T Scalar[T]](m *budget.Meter, in basis, list []term[T]) Poly[T] {
	slices.SortFunc(list, func(a, b term[T]) int { return a.word.Compare(b.word) })
	out := polyWriter[T]{m: m}
	for i := 0; i < len(list) && !m.Stopped(); {
		total := list[i]
		for i++; i < len(list) && list[i].word == total.word; i++ {
			total.coef = total.coef.Add(m, list[i].coef)
		}
		out.add(total.word, total.coef)
	}
	return out.poly(in)
}

// Collect returns the sum of terms that come in any order.
func Collect[T Scalar[T]](ctx context.Context, terms iter.Seq2[Word, T]) (Poly[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Poly[T] { return collect(m, basis{}, terms) })
}

// Sum returns the sum of polynomials.
func Sum[T Scalar[T]](ctx context.Context, polys ...Poly[T]) (Poly[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Poly[T] { return sum(m, polys...) })
}

func sum[T Scalar[T]](m *budget.Meter, polys ...Poly[T]) Poly[T] {
	byLength := map[int][]grade[T]{}
	for _, p := range polys {
		for _, g := range p.grades {
			byLength[g.length] = append(byLength[g.length], g)
		}
	}
	total := Poly[T]{basis: commonBasis(m, polys...)}
	for _, length := range slices.Sorted(maps.Keys(byLength)) {
		if g := sumGrades(m, byLength[length]); len(g.coefs) > 0 {
			total.grades = append(total.grades, g)
		}
	}
	return total
}

// sumGrades merges in a balanced tree, so that n terms cost n log n.
func sumGrades[T Scalar[T]](m *budget.Meter, grades []grade[T]) grade[T] {
	if len(grades) == 1 {
		return grades[0]
	}
	before := m.Held()
	g, h := sumGrades(m, grades[:len(grades)/2]), sumGrades(m, grades[len(grades)/2:])
	halves := m.Held() - before
	out := polyWriter[T]{m: m}
	more := out.expect(max(g.length, h.length), len(g.coefs)+len(h.coefs))
	for i, j := 0, 0; more && (i < len(g.coefs) || j < len(h.coefs)); {
		switch {
		case j == len(h.coefs) || i < len(g.coefs) && g.word(i).packed < h.word(j).packed:
			more = out.add(g.word(i), g.coefs[i])
			i++
		case i == len(g.coefs) || g.word(i) != h.word(j):
			more = out.add(h.word(j), h.coefs[j])
			j++
		default:
			more = out.add(g.word(i), g.coefs[i].Add(m, h.coefs[j]))
			i, j = i+1, j+1
		}
	}
	m.ReleaseTo(m.Held() - halves)
	return out.grade()
}

// MapPoly replaces each coefficient. Terms that become 0 drop out.
func MapPoly[T Scalar[T], U Scalar[U]](ctx context.Context, p Poly[T], f func(*budget.Meter, Word, T) U) (Poly[U], error) {
	return budget.Run(ctx, func(m *budget.Meter) Poly[U] {
		return mapPoly(m, p, func(w Word, c T) U { return f(m, w, c) })
	})
}

func mapPoly[T Scalar[T], U Scalar[U]](m *budget.Meter, p Poly[T], f func(Word, T) U) Poly[U] {
	out := polyWriter[U]{m: m}
	for _, g := range p.grades {
		more := out.expect(g.length, len(g.coefs))
		for i := 0; more && i < len(g.coefs); i++ {
			more = out.add(g.word(i), f(g.word(i), g.coefs[i]))
		}
	}
	return out.poly(p.basis)
}

// Numbers returns p with coefficients of type Number.
func (p Poly[T]) Numbers(ctx context.Context) (Poly[Number], error) {
	return MapPoly(ctx, p, func(_ *budget.Meter, _ Word, c T) Number { return c.Number() })
}

// Scale returns c·p.
func (p Poly[T]) Scale(ctx context.Context, c T) (Poly[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Poly[T] { return p.scale(m, c) })
}

func (p Poly[T]) scale(m *budget.Meter, c T) Poly[T] {
	return mapPoly(m, p, func(_ Word, x T) T { return c.Mul(m, x) })
}

// Truncate drops the words beyond a level.
func (p Poly[T]) Truncate(ctx context.Context, level Level, s Split) (Poly[T], error) {
	return MapPoly(ctx, p, func(_ *budget.Meter, w Word, c T) (kept T) {
		if level.Holds(s.Bidegree(w)) {
			kept = c
		}
		return kept
	})
}
