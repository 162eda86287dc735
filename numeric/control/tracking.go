package control

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/model"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
	"github.com/sigcalc/sigcalc/numeric/internal/quadrature"
	"github.com/sigcalc/sigcalc/numeric/process"
)

// Tracking is the problem of minimising ½ E ∫ (Y² + Kappa·α²) dt on [0, End]
// over all adapted α, where Y = Y0 + ∫ α dt − X.
type Tracking struct {
	Kappa, Y0, End float64
}

// volterra describes X = ∫ z(t, s) dW(s).
type volterra struct {
	hurst, variance float64 // R(t, t) = variance·t^2H
	cov             func(s, t, gap float64) float64
	// kernel is the integrand of a(s) = ∫ z(u, s) f(u) du at u = s + gap, given f(u) and its integral from u to the end.
	kernel func(s, gap, f, tail float64) float64
}

func volterraOf(m *budget.Meter, x model.Model) volterra {
	if rl, ok := x.(model.RiemannLiouville); ok {
		return volterra{rl.H, 1, func(s, t, gap float64) float64 { return rl.Cov(0, 0, s, t, gap) },
			func(_, gap, f, _ float64) float64 { return math.Sqrt(2*rl.H) * math.Pow(gap, rl.H-0.5) * f }}
	}
	if d := model.AsDiffusion(m, x); d != nil && d.Dim() == 1 && d.IsConstant() && d.Drift[0].At(m, d.Start).IsZero() {
		variance := d.Cov[0][0].At(m, d.Start).Float64(m)
		return volterra{0.5, variance, func(s, _, _ float64) float64 { return variance * s },
			func(_, _, f, _ float64) float64 { return math.Sqrt(variance) * f }}
	}
	fbm, ok := x.(model.FBM)
	if !ok || fbm.N != 1 {
		m.Fail(errors.New("the true optimum is known for one-dimensional fbm, rl_fbm, and bm without drift: for other processes use track"))
		return volterra{}
	}
	// With γ = H − ½, z(u, s) = c s^−γ (u^γ (u − s)^γ − γ ∫_s^u v^(γ−1) (v − s)^γ dv); Fubini removes the inner integral.
	hurst := fbm.H.Float64(m)
	g, h := hurst-0.5, 2*hurst
	c := math.Sqrt(h * math.Gamma(1.5-hurst) / (math.Gamma(hurst+0.5) * math.Gamma(2-h)))
	return volterra{hurst, 1,
		func(s, t, gap float64) float64 {
			return (math.Pow(s, h) + math.Pow(t, h) - math.Pow(gap, h)) / 2
		},
		func(s, gap, f, tail float64) float64 { return c * math.Pow((s+gap)/s*gap, g) * (f - g*tail/(s+gap)) }}
}

// Optimum returns the least cost, and an estimate of its error, for fBM,
// Riemann–Liouville fBM or Brownian motion. docs/control.md gives the formula.
func (p Tracking) Optimum(ctx context.Context, x process.Process) (value, estimate float64, err error) {
	history, err := budget.Run(ctx, func(m *budget.Meter) (h quadrature.History) {
		if !(p.Kappa > 0 && p.End > 0) {
			m.Fail(fmt.Errorf("kappa and T must be above 0, not %g and %g", p.Kappa, p.End))
		}
		v := volterraOf(m, model.Of(x))
		for rule := 4; rule < quadrature.Rules && !m.Stopped() && !(h.Error() <= 1e-12*h.Value); rule++ {
			cost := p.cost(m, v, quadrature.NewRule(rule).Nodes)
			h.Add(cost, math.Abs(cost))
		}
		return h
	})
	return history.Value, history.Error(), err
}

// cost has all hyperbolic functions rewritten with decaying exponentials, so that a small κ does not overflow.
func (p Tracking) cost(m *budget.Meter, v volterra, nodes []quadrature.Node) float64 {
	r := math.Sqrt(p.Kappa)
	fade := func(time float64) float64 { return math.Exp(-2 * time / r) }
	parts := make([]float64, len(nodes))
	parallel.Range(m, len(nodes), 8, func(k int) {
		s, left := p.End*nodes[k].At, p.End*nodes[k].Rest
		var covariance, a float64 // the two inner integrals, over u = s + gap
		for _, node := range nodes {
			gap, rest := left*node.At, left*node.Rest
			weight := left * node.Weight * math.Exp(-gap/r) / 2
			cosh, sinh := 1+fade(rest), -math.Expm1(-2*rest/r)
			covariance += weight * cosh * v.cov(s, s+gap, gap)
			a += weight * v.kernel(s, gap, cosh, r*sinh)
		}
		parts[k] = p.End * nodes[k].Weight * -math.Expm1(-2*s/r) * (a*a/(1+fade(left)) - covariance) / (r * (1 + fade(p.End)))
	})
	uncontrolled := v.variance * math.Pow(p.End, 2*v.hurst+1) / (2*v.hurst + 1)
	return (r*math.Tanh(p.End/r)*p.Y0*p.Y0+uncontrolled)/2 + floats.Sum(parts)
}
