package expected

import (
	"errors"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/numeric/internal/diagram"
	"github.com/sigcalc/sigcalc/numeric/internal/generator"
	"github.com/sigcalc/sigcalc/numeric/internal/precise"
)

// arithmetic runs each route in one kind of number.
type arithmetic[V algebra.Scalar[V]] struct {
	from     func(algebra.Number) V
	diagrams func(*diagram.Request) []V
	system   func(*generator.System) []V
	// measured is nil if quadrature is not precise enough, and refusal says why.
	measured func(value, err float64) V
	refusal  error
}

func (p *problem) exact() arithmetic[algebra.Number] {
	same := func(x algebra.Number) algebra.Number { return x }
	return arithmetic[algebra.Number]{from: same, diagrams: diagram.Exact,
		system: func(s *generator.System) []algebra.Number { return generator.Solve(s, same, 0) },
		refusal: errors.New("this request has no closed form, so no exact result; fBM has one up to four rough letters, and " +
			"Brownian motion always, with time or Brownian motion as the augmentation: give a numeric H and other parameters, and leave out exact=true")}
}

func (p *problem) balls() arithmetic[precise.Ball] {
	const bits = 106
	from := func(x algebra.Number) precise.Ball { return precise.Ball{}.From(p.m, x) }
	return arithmetic[precise.Ball]{from: from, measured: precise.NewBall,
		diagrams: func(r *diagram.Request) []precise.Ball {
			return mapSlice(diagram.Rounded(r, bits, precise.Big.Ball), precise.Ball.Denoised)
		},
		system: func(s *generator.System) []precise.Ball {
			if s.Squarings() > 30 { // too stiff for double-double
				return mapSlice(p.bigs(bits).system(s), precise.Big.Ball)
			}
			return mapSlice(generator.Solve(s, from, bits), precise.Ball.Denoised)
		}}
}

var errNoClosedForm = errors.New("no closed form")

func (p *problem) bigs(bits uint) arithmetic[precise.Big] {
	return arithmetic[precise.Big]{from: precise.BigOf(p.m, bits*4/3+64), refusal: errNoClosedForm,
		diagrams: func(r *diagram.Request) []precise.Big {
			return diagram.Rounded(r, bits+64, func(x precise.Big) precise.Big { return x })
		},
		system: func(s *generator.System) []precise.Big {
			// Stiffness costs a bit in each squaring, and as much again in terms that cancel.
			working := (bits + 64 + 2*uint(s.Squarings())) * 4 / 3
			return generator.Solve(s, precise.BigOf(p.m, working), working)
		}}
}

func mapSlice[A, B any](items []A, f func(A) B) []B {
	mapped := make([]B, len(items))
	for i, item := range items {
		mapped[i] = f(item)
	}
	return mapped
}
