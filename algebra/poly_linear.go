package algebra

import (
	"context"
	"iter"
	"maps"
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

type term[T Scalar[T]] struct {
	word Word
	coef T
}

// collect sums terms that come in any order, sorting their blocks if they are classes.
// It sorts short runs and merges those, because a sort cannot be interrupted.
func collect[T Scalar[T]](m *budget.Meter, in basis, terms iter.Seq2[Word, T]) Poly[T] {
	const (
		runBytes     = 1 << 21
		bytesPerTerm = 64
	)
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
		run = append(run, term[T]{w, c})
		size += bytesPerTerm + len(w.packed) + c.Bytes()
		if size > runBytes {
			runs = append(runs, sortedSum(m, in, run))
			run, size = run[:0], 0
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
