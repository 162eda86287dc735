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
	read := map[*T]trie.Ref[W]{} // by the address of a grade's coefficients
	tries := func(p Poly[T]) []trie.Ref[W] {
		refs := make([]trie.Ref[W], len(p.grades))
		for i, g := range p.grades {
			if _, ok := read[&g.coefs[0]]; !ok {
				read[&g.coefs[0]] = r.Read(g.words.packed, g.length, weightsOf(m, g, weight))
			}
			refs[i] = read[&g.coefs[0]]
		}
		return refs
	}

	results := make([]Poly[T], len(j.left))
	for i, p := range j.left {
		q := p.unit(m)
		if j.right != nil {
			q = j.right[i]
		}
		if !checkLength(m, p.Degree()+q.Degree()) {
			return nil
		}
		byLength := map[int][]trie.Ref[W]{}
		rights := tries(q)
		for k, a := range tries(p) {
			for l := 0; l < len(rights) && m.Reserve(aPolynomial, 32); l++ {
				length := p.grades[k].length + q.grades[l].length
				byLength[length] = append(byLength[length], applyRecursion(r, j.kind, p.grades[k], a, rights[l]))
			}
		}
		results[i].basis = in
		for _, length := range slices.Sorted(maps.Keys(byLength)) {
			if words, coefs := trie.Write(r.Graph, r.Sum(byLength[length]), back); len(coefs) > 0 {
				results[i].grades = append(results[i].grades, grade[T]{length, Word{words}, coefs})
			}
		}
	}
	return results
}

// applyRecursion takes the left operand both flat and as a trie.
func applyRecursion[T Scalar[T], W trie.Weight[W]](r *recursions[W], kind jobKind, flat grade[T], a, b trie.Ref[W]) trie.Ref[W] {
	switch kind {
	case shuffleJob:
		return r.shuffle(a, b)
	case gammaJob:
		return r.gamma(a, b)
	case psiInvJob:
		return r.psiInv(a)
	}
	terms := make([]weighted[W], len(flat.coefs))
	for i, weight := range weightsOf(r.m, flat, r.weight) {
		terms[i] = weighted[W]{flat.word(i), weight}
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
