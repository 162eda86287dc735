package algebra

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/algebra/internal/trie"
)

// maxRecursion bounds the length of a word in a recursion, which takes a stack frame a letter.
const maxRecursion = 100_000

func checkLength(m *budget.Meter, length int) bool {
	if length > maxRecursion {
		m.Fail(&budget.Error{Limit: "degree", Message: fmt.Sprintf(
			"degree %d passes the limit of %d, which bounds the stack memory of a recursion", length, maxRecursion)})
	}
	return !m.Stopped()
}

type jobKind int

const (
	shuffleJob jobKind = iota
	gammaJob
	psiJob
	psiInvJob
)

// job carries polynomials to tries, applies a recursion to each left[i] (and right[i]), and carries them back.
type job[T Scalar[T]] struct {
	kind        jobKind
	split       Split
	left, right []Poly[T]
}

func (j job[T]) single(ctx context.Context) (Poly[T], error) {
	results, err := j.run(ctx)
	if err != nil {
		return Poly[T]{}, err
	}
	return results[0], nil
}

// run tries machine integers first, and starts again with T if they do not serve.
func (j job[T]) run(ctx context.Context) ([]Poly[T], error) {
	var zero T
	results, err := budget.Run(ctx, func(m *budget.Meter) []Poly[T] {
		return runJob(m, j, func(n Number) machineInt { return toMachineInt(m, n) },
			func(n machineInt) T { return zero.From(m, Number{num: int64(n)}) })
	})
	if !errors.Is(err, errNotMachineInt) {
		return results, err
	}
	return budget.Run(ctx, func(m *budget.Meter) []Poly[T] {
		return runJob(m, j, func(n Number) T { return zero.From(m, n) }, func(c T) T { return c })
	})
}

func runJob[T Scalar[T], W trie.Weight[W]](m *budget.Meter, j job[T], weight func(Number) W, back func(W) T) []Poly[T] {
	in := commonBasis(m, slices.Concat(j.left, j.right)...)
	if j.kind == shuffleJob {
		j.split = in.split
	} else if in.symmetric && in.split != j.split {
		m.Fail(splitMismatch("class", in.split, j.split))
	}
	r := newRecursions(m, j.split, in.symmetric, weight)
	runner := jobRunner[T, W]{r, j.kind, in, back, map[*T]trie.Ref[W]{}}
	results := make([]Poly[T], len(j.left))
	for i, p := range j.left {
		var q Poly[T]
		if j.right != nil {
			q = j.right[i]
		} else {
			q = p.unit(m)
		}
		if !checkLength(m, p.Degree()+q.Degree()) {
			return nil
		}
		results[i] = runner.run(p, q)
	}
	return results
}

// jobRunner works with weights W on polynomials with coefficients T.
type jobRunner[T Scalar[T], W trie.Weight[W]] struct {
	*recursions[W]
	kind jobKind
	in   basis
	back func(W) T
	read map[*T]trie.Ref[W] // the trie of each grade, by the address of its coefficients
}

func (r jobRunner[T, W]) run(p, q Poly[T]) Poly[T] {
	var parts []Poly[T]
	byLength := map[int][]trie.Ref[W]{}
	for _, g := range p.grades {
		for k := 0; k < len(q.grades) && r.m.Reserve(aPolynomial, 32); k++ {
			h := q.grades[k]
			if r.kind == shuffleJob && !r.in.symmetric {
				if part, ok := flatShuffle(r.m, g, h, r.weight, r.back); ok {
					parts = append(parts, part)
					continue
				}
			}
			byLength[g.length+h.length] = append(byLength[g.length+h.length], r.apply(g, h))
		}
	}
	result := Poly[T]{basis: r.in}
	for _, length := range slices.Sorted(maps.Keys(byLength)) {
		if words, coefs := trie.Write(r.Graph, r.Sum(byLength[length]), r.back); len(coefs) > 0 {
			result.grades = append(result.grades, grade[T]{length, Word{words}, coefs})
		}
	}
	if parts == nil {
		return result
	}
	return sum(r.m, append(parts, result)...)
}

func (r jobRunner[T, W]) trieOf(g grade[T]) trie.Ref[W] {
	if _, ok := r.read[&g.coefs[0]]; !ok {
		r.read[&g.coefs[0]] = r.Read(g.words.packed, g.length, weightsOf(r.m, g, r.weight))
	}
	return r.read[&g.coefs[0]]
}

func (r jobRunner[T, W]) apply(g, h grade[T]) trie.Ref[W] {
	switch r.kind {
	case shuffleJob:
		return r.shuffle(r.trieOf(g), r.trieOf(h))
	case gammaJob:
		return r.gamma(r.trieOf(g), r.trieOf(h))
	case psiInvJob:
		return r.psiInv(r.trieOf(g))
	}
	terms := make([]weighted[W], len(g.coefs))
	for i, weight := range weightsOf(r.m, g, r.weight) {
		terms[i] = weighted[W]{g.word(i), weight}
	}
	return r.psi(terms)
}

func weightsOf[T Scalar[T], W trie.Weight[W]](m *budget.Meter, g grade[T], weight func(Number) W) []W {
	weights := make([]W, len(g.coefs))
	for i := 0; i < len(weights) && !m.Stopped(); i++ {
		weights[i] = weight(g.coefs[i].Number())
	}
	return weights
}

// machineInt is an integer that stops the meter when it overflows.
type machineInt int64

var errNotMachineInt = errors.New("a coefficient is not a machine integer")

func orOverflow(m *budget.Meter, n int64, ok bool) machineInt {
	if !ok {
		m.Fail(errNotMachineInt)
		return 0
	}
	return machineInt(n)
}

func toMachineInt(m *budget.Meter, x Number) machineInt {
	n, ok := x.Int64()
	return orOverflow(m, n, ok)
}

func (x machineInt) Add(m *budget.Meter, y machineInt) machineInt {
	n, ok := add64(int64(x), int64(y))
	return orOverflow(m, n, ok)
}

func (x machineInt) Mul(m *budget.Meter, y machineInt) machineInt {
	if y == 1 {
		return x
	}
	n, ok := mul64(int64(x), int64(y))
	return orOverflow(m, n, ok)
}

func (x machineInt) IsZero() bool { return x == 0 }
func (machineInt) Bytes() int     { return 0 }
