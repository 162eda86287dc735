package process

import (
	"context"
	"errors"
	"fmt"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/model"
)

func checkHurst(m *budget.Meter, hurst algebra.Number) {
	if !hasSymbols(hurst) && (hurst.Cmp(m, algebra.Int(0)) <= 0 || hurst.Cmp(m, algebra.Int(1)) >= 0) {
		m.Fail(fmt.Errorf("the Hurst parameter H must lie strictly between 0 and 1, not %v", hurst))
	}
}

// FBM returns dim independent fractional Brownian motions with the Hurst parameter H in (0, 1).
func FBM(ctx context.Context, hurst algebra.Number, dim int) (Process, error) {
	return build(ctx, func(m *budget.Meter) model.Model {
		checkHurst(m, hurst)
		checkDim(m, dim)
		return model.FBM{H: hurst, N: dim}
	})
}

// RiemannLiouville returns √(2H) ∫ (t − u)^(H − ½) dW(u), which has variance t^2H.
func RiemannLiouville(ctx context.Context, hurst algebra.Number) (Process, error) {
	return build(ctx, func(m *budget.Meter) model.Model {
		checkHurst(m, hurst)
		return model.NewRiemannLiouville(numeric(m, "H", hurst))
	})
}

func numeric(m *budget.Meter, name string, x algebra.Number) float64 {
	if hasSymbols(x) {
		m.Fail(fmt.Errorf("this process has no closed form, so give a numeric %s", name))
	}
	return x.Float64(m)
}

// Bridge returns the Brownian bridge from 0 at time 0 to 0 at time end.
func Bridge(ctx context.Context, end algebra.Number) (Process, error) {
	return build(ctx, func(m *budget.Meter) model.Model {
		horizon := numeric(m, "T", end)
		if !(horizon > 0) {
			m.Fail(fmt.Errorf("the end T must be above 0, not %v", end))
		}
		return &model.Gaussian{N: 1, Horizon: horizon,
			Cov: func(_, _ int, s, t, _ float64) float64 { return s * max(0, horizon-t) / horizon }}
	})
}

// Gaussian returns the Gaussian process in which Xⁱ(s) and Xʲ(t) have the covariance
// cov(i, j, s, t), with components counted from 0. A nil mean is 0. Both are called from
// several goroutines at once. The kernel is checked on each interval where it is used.
func Gaussian(ctx context.Context, dim int, cov func(i, j int, s, t float64) float64, mean func(i int, t float64) float64) (Process, error) {
	return build(ctx, func(m *budget.Meter) model.Model {
		if checkDim(m, dim); cov == nil {
			m.Fail(errors.New("a Gaussian process needs a kernel"))
		}
		g := &model.Gaussian{N: dim, Untrusted: true, Cov: func(i, j int, s, t, _ float64) float64 { return cov(i, j, s, t) }}
		if mean != nil {
			g.Mean = func(i int, start, gap float64) float64 { return mean(i, start+gap) }
		}
		return g
	})
}
