package expected

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/numeric/internal/generator"
	"github.com/sigcalc/sigcalc/numeric/internal/precise"
)

const needsTime = "closed forms need time or Brownian motion as the augmentation"

// offerSystem serves a polynomial diffusion beside time, and beside a Brownian motion that is
// correlated with it. One that is independent is quicker to integrate out.
func offerSystem(p *problem, w algebra.Word, _ question) offer {
	switch {
	case p.diffusion == nil || !p.allowsClosedForms():
		return offer{}
	case p.has(w, functionKind|legKind):
		return offer{whyNot: needsTime}
	}
	return offer{standard: p.noise == nil || p.isCorrelated()}
}

// bySystem solves the linear system of the generator.
func bySystem[V algebra.Scalar[V]](p *problem, a arithmetic[V], words []algebra.Word, in coordinates) []V {
	p.used("linear system")
	request := generator.Request{
		Coefficients: p.diffusion.Coefficients,
		Start:        p.Start,
		Length:       p.length,
		Words:        words,
		Split:        p.Split,
		Symmetric:    in.symmetric,
		Component:    p.componentInSystem,
		Ito:          p.Ito,
	}
	if p.noise != nil {
		request.Coefficients = p.noise.Joint(p.m, p.diffusion)
	}
	if p.m.Stopped() {
		return nil
	}
	s := generator.NewSystem(p.m, request)
	const mildSquarings = 30 // which numbers that carry their errors can afford
	switch {
	case a.bits == 0:
		return mapSlice(generator.Exact(s), a.from)
	case a.fromBall != nil && s.Squarings() <= mildSquarings:
		return mapSlice(generator.Solve(s, a.from, a.bits), a.denoised)
	}
	// Stiffness costs a bit in each squaring, and as much again in terms that cancel.
	working := precise.BitsToKeep(a.bits + guardBits + 2*uint(s.Squarings()))
	return mapSlice(generator.Solve(s, precise.BigOf(p.m, working), working), a.fromBig)
}

// componentInSystem numbers the Brownian channels after the components of X.
func (p *problem) componentInSystem(l algebra.Letter) int {
	switch {
	case !p.Split.IsRegular(l):
		return p.alphabet.Channel(l)
	case p.channelOf(l).kind == brownianKind:
		return p.model.Dim() + p.channelOf(l).index
	}
	return generator.Time
}
