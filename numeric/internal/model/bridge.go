package model

import (
	"fmt"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Bridge is N independent Brownian bridges from 0 at time 0 to 0 at the time Horizon.
type Bridge struct {
	featureless
	Horizon float64
	N       int
}

// Dim returns the number of components.
func (b Bridge) Dim() int { return b.N }

// Parameters returns none.
func (Bridge) Parameters() []algebra.Number { return nil }

// Check fails beyond the horizon.
func (b Bridge) Check(m *budget.Meter, _, end float64) {
	if end > b.Horizon {
		m.Fail(fmt.Errorf("the process ends at time %g, before T = %g", b.Horizon, end))
	}
}

// Correlators uses the kernel s(T − t)/T.
func (b Bridge) Correlators(m *budget.Meter, q Query) Correlators {
	return b.law(m, b.Horizon).Correlators(m, q)
}

// Samplers factorises the covariance.
func (b Bridge) Samplers(m *budget.Meter, grid Grid) func() Sampler {
	return b.law(m, b.Horizon).Samplers(m, grid)
}

func (b Bridge) repeated(other Model) (Model, bool) {
	same, ok := other.(Bridge)
	return Bridge{Horizon: b.Horizon, N: b.N + other.Dim()}, ok && same.Horizon == b.Horizon
}

func (b Bridge) law(*budget.Meter, float64) *Gaussian {
	end := b.Horizon
	jet := func(_, _ int, s, t, gap float64) Jet {
		gone, left := s/end, (end-t)/end
		return Jet{Forward: -gone * gap, Backward: -left * gap, DS: left, DT: -gone, DST: -1 / end}
	}
	return &Gaussian{
		N:     b.N,
		Alike: true,
		Cov:   func(_, _ int, s, t, _ float64) float64 { return s * max(0, end-t) / end },
		Calculus: &Calculus{
			Jet:   jet,
			Rate:  func(_, _ int, t float64) float64 { return 0.5 - t/end },
			Hurst: constantHurst(0.5),
		},
	}
}
