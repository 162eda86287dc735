package expected

import (
	"context"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/process"
)

// Result is an expected signature: Exact if that is not nil, and otherwise the Estimate.
type Result struct {
	Exact *algebra.Tensor[algebra.Number]
	Estimate
	Report
}

// Signature returns the expected signature up to a level, in full or partially symmetrised.
func Signature(ctx context.Context, x process.Process, level algebra.Level, symmetric bool, o Options) (Result, error) {
	return budget.Run(ctx, func(m *budget.Meter) (result Result) {
		p := newProblem(m, x, o, nil)
		words := p.layOut(level, symmetric)
		switch {
		case m.Stopped():
			return result
		case p.Exact:
			result.Exact = new(evaluateTensor(p, exactNumbers(), words))
		default:
			result.Estimate = p.estimateTensor(words)
		}
		result.Report = p.report()
		return result
	})
}

// layOut sets the layout of the problem, and returns its words.
func (p *problem) layOut(level algebra.Level, symmetric bool) []algebra.Word {
	const bytesPerCoordinate, bytesPerLetter = 100, 2
	m := p.m
	if m.Stopped() {
		return nil
	}
	var err error
	p.layout, err = algebra.NewLayout(m.Context(), algebra.Shape{Dim: p.alphabet.Dim(), Level: level, Symmetric: symmetric, Split: p.Split})
	m.Fail(err)
	_, _, letters := level.Bounds()
	if m.Stopped() || !m.Reserve("this expected signature", float64(p.layout.Len())*float64(bytesPerCoordinate+bytesPerLetter*letters)) {
		return nil
	}
	words := make([]algebra.Word, 0, p.layout.Len())
	for _, w := range p.layout.Words() {
		if m.Stopped() {
			return nil
		}
		words = append(words, w)
	}
	return words
}

func (p *problem) estimateTensor(words []algebra.Word) (e Estimate) {
	p.toTolerance(func() float64 {
		balls := evaluateTensor(p, p.balls(), words)
		if p.m.Stopped() {
			return 0
		}
		e = estimateOf(p.m, balls)
		if !p.hasTolerance() || p.m.Stopped() {
			return 0
		}
		return p.tensorError(e, words)
	})
	return e
}

func tensorOf[V algebra.Scalar[V]](m *budget.Meter, layout *algebra.Layout, values []V) algebra.Tensor[V] {
	a, err := algebra.NewTensor(layout, values)
	m.Fail(err)
	return a
}

// evaluateTensor computes each mixed degree in the coordinates that suit its routes, and
// changes them for the whole tensor at once, which is much cheaper than row by row.
func evaluateTensor[V algebra.Scalar[V]](p *problem, a arithmetic[V], words []algebra.Word) algebra.Tensor[V] {
	in := coordinates{p.layout.Shape().Symmetric, p.Psi}
	ways := chooseAll[V](p, words, in)
	if !slices.ContainsFunc(ways, func(w way) bool { return w.changes }) {
		return tensorOf(p.m, p.layout, follow(p, a, words, ways, in.psi))
	}
	otherWays := chooseAll[V](p, words, coordinates{in.symmetric, !in.psi})
	if p.m.Stopped() {
		return algebra.Tensor[V]{}
	}
	p.keepBetterWays(words, ways, otherWays)
	values := follow(p, a, words, ways, in.psi)
	change := algebra.Tensor[V].PsiInv
	if in.psi {
		change = algebra.Tensor[V].Psi
	}
	others := tensorOf(p.m, p.layout, follow(p, a, words, otherWays, !in.psi))
	if p.m.Stopped() {
		return others
	}
	changed, err := change(others, p.m.Context(), p.Split)
	p.m.Fail(err)
	for i := 0; i < len(values) && err == nil; i++ {
		if ways[i].route == noRoute {
			values[i] = changed.At(i)
		}
	}
	return tensorOf(p.m, p.layout, values)
}

// keepBetterWays leaves each mixed degree its ways in the coordinates in which fewer of its words have to be changed.
func (p *problem) keepBetterWays(words []algebra.Word, ways, otherWays []way) {
	excess := map[mixedDegree]int{}
	for i, w := range words {
		if ways[i].changes {
			excess[p.degreeOf(w)]++
		}
		if otherWays[i].changes {
			excess[p.degreeOf(w)]--
		}
	}
	for i, w := range words {
		if excess[p.degreeOf(w)] > 0 {
			ways[i] = way{route: noRoute}
		} else {
			otherWays[i] = way{route: noRoute}
		}
	}
}

// mixedDegree counts the regular and the rough letters of a word.
type mixedDegree struct {
	regular, rough int
}

func (p *problem) degreeOf(w algebra.Word) mixedDegree {
	regular, rough := p.Split.Bidegree(w)
	return mixedDegree{regular, rough}
}
