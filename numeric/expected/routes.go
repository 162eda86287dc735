package expected

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/numeric/internal/diagram"
	"github.com/sigcalc/sigcalc/numeric/internal/generator"
	"github.com/sigcalc/sigcalc/numeric/internal/model"
	"github.com/sigcalc/sigcalc/numeric/internal/quadrature"
)

const closedForm = "closed form"

// coordinates names a kind of coordinate.
type coordinates struct {
	symmetric, psi bool
}

type route int

const (
	byDiagrams route = iota
	bySystem
	byQuadrature
	// The routes above give values; these first rewrite a word in the other coordinates.
	byClassRows
	byWordRows
	routeCount
)

// isAlone reports whether w is the only word of its class.
func isAlone(w algebra.Word, s algebra.Split) bool {
	for i := 1; i < w.Len(); i++ {
		if w.At(i) != w.At(i-1) && !s.IsRegular(w.At(i)) && !s.IsRegular(w.At(i-1)) {
			return false
		}
	}
	return true
}

func (p *problem) wantsClosed() bool {
	return (p.Method == Auto || p.Method == Closed) && !p.Augmentation.isDeterministicPath()
}

// choose picks the route of a word whose regular letters are deterministic.
func (p *problem) choose(w algebra.Word, in coordinates) (route, diagram.Kind) {
	isClass := in.symmetric || isAlone(w, p.Split)
	fbm, isFBM := p.model.(model.FBM)
	switch {
	case p.wantsClosed() && p.diffusion != nil && !in.psi:
		return bySystem, diagram.None
	case p.wantsClosed() && p.diffusion != nil && in.symmetric:
		return byClassRows, diagram.None
	case p.wantsClosed() && p.diffusion != nil:
		return byWordRows, diagram.None
	case !isClass && isFBM && !hasSymbols(fbm.H) && fbm.H.Cmp(p.m, algebra.Frac(1, 4)) <= 0:
		p.m.Fail(errors.New("for H ≤ 1/4, fBM with several components has no canonical lift, so its full expected signature does not exist: " +
			"use symmetric=true, or in expect a class such as [2 3]"))
	case p.wantsClosed() && isFBM:
		switch kind := diagram.Classify(w, p.Split, isClass); {
		case kind == diagram.Ordered && in.psi:
			return byWordRows, diagram.None
		case kind != diagram.None:
			return byDiagrams, kind
		}
	}
	switch {
	case !isClass:
		p.m.Fail(fmt.Errorf("the word %v needs the order of rough letters within a block, which only the closed forms give "+
			"(diffusions, and fBM up to four rough letters, augmented by time or Brownian motion): "+
			`use symmetric=true, in expect the class [%[1]v], or method="mc"`, w))
	case p.Method == Closed && !p.Exact:
		p.m.Fail(fmt.Errorf(`the word %v has no closed form for this process and augmentation: use method="auto" or "quadrature"`, w))
	case !in.psi:
		return byClassRows, diagram.None
	}
	return byQuadrature, diagram.None
}

// evaluate returns the coordinates of words, or of classes, for any augmentation.
func evaluate[V algebra.Scalar[V]](p *problem, a arithmetic[V], words []algebra.Word, in coordinates) []V {
	switch {
	case p.driver == nil:
		return evaluateDeterministic(p, a, words, in)
	case !in.psi:
		return throughRows(p, a, words, p.otherCoordinates(in), func(words []algebra.Word) []V {
			return evaluate(p, a, words, coordinates{in.symmetric, true})
		})
	}
	return throughRows(p, a, words, p.collapseBrownian(in.symmetric), func(words []algebra.Word) []V {
		return evaluateDeterministic(p, a, words, in)
	})
}

func evaluateDeterministic[V algebra.Scalar[V]](p *problem, a arithmetic[V], words []algebra.Word, in coordinates) []V {
	m := p.m
	if !m.Reserve("these coordinates", 160*float64(len(words))) {
		return nil
	}
	var places [routeCount][]int
	var kinds []diagram.Kind
	for i := 0; i < len(words) && !m.Stopped(); i++ {
		if p.alphabet.Unused(words[i]) == 0 { // a tensor has zeros for the letters in between
			way, kind := p.choose(words[i], in)
			if places[way] = append(places[way], i); way == byDiagrams {
				kinds = append(kinds, kind)
			}
		}
	}
	if a.measured == nil && len(places[byQuadrature]) > 0 {
		m.Fail(a.refusal)
	}
	values := make([]V, len(words))
	for way, own := range places {
		if len(own) == 0 || m.Stopped() {
			continue
		}
		for k, v := range follow(p, a, route(way), mapSlice(own, func(i int) algebra.Word { return words[i] }), kinds, in) {
			values[own[k]] = v
		}
	}
	return values
}

func follow[V algebra.Scalar[V]](p *problem, a arithmetic[V], way route, words []algebra.Word, kinds []diagram.Kind, in coordinates) []V {
	switch way {
	case byDiagrams:
		p.used(closedForm)
		return a.diagrams(&diagram.Request{Meter: p.m, H: p.model.(model.FBM).H.Unrounded(), Length: p.length,
			Split: p.Split, Psi: in.psi, Words: words, Kinds: kinds})
	case bySystem:
		p.used("linear system")
		return a.system(generator.NewSystem(p.m, generator.Request{Coefficients: p.diffusion.Coefficients, Start: p.Start, Length: p.length,
			Words: words, Split: p.Split, Symmetric: in.symmetric, Channel: p.alphabet.Channel}))
	case byQuadrature:
		integrator := p.integrate(words)
		values := make([]V, len(words))
		for i := range values {
			values[i] = a.measured(integrator.Values[i], integrator.Errors[i])
		}
		return values
	}
	in.symmetric = way == byClassRows
	return throughRows(p, a, words, p.otherCoordinates(in), func(words []algebra.Word) []V {
		return evaluateDeterministic(p, a, words, coordinates{in.symmetric, !in.psi})
	})
}

func (p *problem) integrate(words []algebra.Word) *quadrature.Integrator {
	if p.nextIntegrator == len(p.integrators) {
		start, length := p.Start.Float64(p.m), p.length.Float64(p.m)
		p.integrators = append(p.integrators, quadrature.New(p.m, quadrature.Problem{
			Model: p.model, Augmentation: p.Augmentation.deterministic(start, length), Alphabet: p.alphabet, Start: start, Length: length,
			Words: words, ForceSobol: p.Method == QMC, MaxPoints: cmp.Or(p.Paths, DefaultSobolPoints), Seed: p.Seed, Progress: p.Progress}))
	}
	integrator := p.integrators[p.nextIntegrator]
	p.nextIntegrator++
	integrator.Refine(p.workingTol)
	for _, method := range integrator.Methods() {
		p.used(method)
	}
	return integrator
}
