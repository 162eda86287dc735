package expected

import (
	"cmp"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/numeric/internal/model"
	"github.com/sigcalc/sigcalc/numeric/internal/panels"
	"github.com/sigcalc/sigcalc/numeric/internal/precise"
	"github.com/sigcalc/sigcalc/numeric/internal/quadrature"
)

// integrate refines the integrals of some words to the working tolerance. On the first pass it asks for them.
func integrate[V algebra.Scalar[V]](p *problem, a arithmetic[V], words []algebra.Word, pose func() quadrature.Problem) []V {
	return mapSlice(p.resume(func() refinable {
		p.resolve(p.componentsIn(words))
		if p.m.Stopped() {
			return func(float64) []precise.Ball { return nil }
		}
		integrator := p.newIntegrator(pose())
		return func(tol float64) []precise.Ball { return p.refine(integrator, tol) }
	}), a.fromBall)
}

// componentsIn marks those of X that some words use, and books the memory of their integrals.
func (p *problem) componentsIn(words []algebra.Word) []bool {
	const bytesPerLetter = 100
	used := make([]bool, p.model.Dim())
	for _, w := range words {
		p.m.Reserve("this quadrature", float64(w.Len()*(bytesPerLetter+8*len(used))))
		for i := range w.Len() {
			if !p.Split.IsRegular(w.At(i)) {
				used[p.alphabet.Channel(w.At(i))] = true
			}
		}
	}
	return used
}

func (p *problem) refine(integrator *quadrature.Integrator, tol float64) []precise.Ball {
	integrator.Refine(tol)
	for _, method := range integrator.Methods() {
		p.used(method)
	}
	balls := make([]precise.Ball, len(integrator.Values))
	for i := range balls {
		balls[i] = precise.NewBall(integrator.Values[i], integrator.Errors[i])
	}
	return balls
}

func (p *problem) newIntegrator(problem quadrature.Problem) *quadrature.Integrator {
	times := 0
	for _, integral := range problem.Integrals {
		times = max(times, len(integral.Rates))
	}
	plan := *p.plan
	plan.Cuts = slices.Clone(plan.Cuts)
	plan.CutForLags(times)
	problem.Path = p.newPath(&plan)
	problem.ForceSobol = p.Method == QMC
	problem.MaxPoints = cmp.Or(p.Paths, DefaultSobolPoints)
	problem.Seed = p.Seed
	problem.Progress = p.Progress
	return quadrature.New(p.m, problem)
}

func (p *problem) newPath(plan *panels.Plan) *quadrature.Path {
	fixed := mapSlice(p.channels, func(c channel) quadrature.Channel { return c.fixed })
	return quadrature.NewPath(p.m, fixed, plan, p.length.Float64(p.m))
}

// resolve returns the plan, once it has been cut for the augmentation and for some components of X.
func (p *problem) resolve(used []bool) *panels.Plan {
	if p.plan == nil {
		p.plan = &panels.Plan{Start: p.Start.Float64(p.m), End: p.End.Float64(p.m)}
		p.resolved = make([]bool, len(used))
		for _, c := range p.channels {
			c.fixed.Resolve(p.m, p.plan)
		}
	}
	if len(used) > 0 && !p.m.Stopped() && p.markResolved(used) {
		p.model.Resolve(p.m, p.plan, p.resolved)
	}
	return p.plan
}

// markResolved reports whether some of the components are new.
func (p *problem) markResolved(used []bool) (isNew bool) {
	for i := range used {
		if used[i] && !p.resolved[i] {
			p.resolved[i], isNew = true, true
		}
	}
	return isNew
}

// inChannels writes a word of regular letters in the numbers of their channels.
func (p *problem) inChannels(w algebra.Word) algebra.Word {
	return algebra.NewWord(mapSlice(w.Letters(), func(l algebra.Letter) algebra.Letter { return algebra.Letter(p.alphabet.Channel(l)) })...)
}

// bySelfSimilarity saves a self-similar process one dimension of quadrature. If ⟨w⟩ up to t is a multiple of t^γ,
// each further time letter multiplies it by t/(γ + 1), and then raises γ by one.
func bySelfSimilarity[V algebra.Scalar[V]](p *problem, a arithmetic[V], words []algebra.Word, inner func([]algebra.Word) []V) []V {
	m := p.m
	f, isFractional := model.AsFractional(p.model)
	if !isFractional || p.Method != Auto || p.kinds&functionKind != 0 || !f.Stationary && !p.Start.IsZero() {
		return inner(words)
	}
	isTime := func(l algebra.Letter) bool { return p.Split.IsRegular(l) && p.channelOf(l).kind == timeKind }
	rewrite := func(w algebra.Word) poly {
		stem := w.Len()
		for stem > 0 && isTime(w.At(stem-1)) {
			stem--
		}
		factor, degree := algebra.Int(1), algebra.Number{}
		for i := range w.Len() {
			switch {
			case isTime(w.At(i)):
				degree = degree.Add(m, algebra.Int(1))
			case p.Split.IsRegular(w.At(i)): // a leg
				degree = degree.Add(m, algebra.Frac(1, 2))
			default:
				degree = degree.Add(m, f.H.Unrounded())
			}
			if i >= stem {
				factor = factor.Mul(m, p.length).Quo(m, degree)
			}
		}
		return algebra.Monomial(factor, w.Slice(0, stem))
	}
	return throughRows(p, a, words, rewrite, inner)
}
