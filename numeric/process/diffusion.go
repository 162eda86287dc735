package process

import (
	"context"
	"fmt"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/generator"
	"github.com/sigcalc/sigcalc/numeric/internal/model"
)

// Term is Coefficient times the product of the state's components in Variables, counted from 0.
type Term struct {
	Coefficient algebra.Number
	Variables   []int
}

// Polynomial is a sum of terms in the state of a diffusion.
type Polynomial []Term

// Diffusion returns the solution of dX = b(X) dt + σ(X) dW from x0. The Itô
// drift b must have degree at most 1, and the matrix cov = σσᵀ at most 2.
// With constant coefficients it is Brownian motion.
func Diffusion(ctx context.Context, drift []Polynomial, cov [][]Polynomial, x0 []algebra.Number) (Process, error) {
	return build(ctx, func(m *budget.Meter) model.Model {
		dim := len(x0)
		if checkDim(m, dim); len(drift) != dim || len(cov) != dim {
			m.Fail(fmt.Errorf("the state has %d components, but drift has %d and cov has %d rows", dim, len(drift), len(cov)))
		}
		c := generator.Coefficients{Start: x0}
		for i := 0; i < dim && !m.Stopped(); i++ {
			if len(cov[i]) != dim {
				m.Fail(fmt.Errorf("cov must be a %d × %d matrix, but row %d has %d entries", dim, dim, i+1, len(cov[i])))
			}
			c.Drift, c.Cov = append(c.Drift, drift[i].checked(m, "drift", dim, 1)), append(c.Cov, nil)
			for j := 0; j < dim && !m.Stopped(); j++ {
				if c.Cov[i] = append(c.Cov[i], cov[i][j].checked(m, "cov", dim, 2)); j < i && !c.Cov[i][j].Equal(m, c.Cov[j][i]) {
					m.Fail(fmt.Errorf("cov is not symmetric: its entries (%d, %d) and (%d, %d) differ", i+1, j+1, j+1, i+1))
				}
			}
		}
		if m.Stopped() {
			return nil
		}
		d := &model.Diffusion{Coefficients: c}
		if c.IsConstant() {
			d = model.NewBrownian(c)
		}
		d.CheckStart(m)
		return d
	})
}

func (p Polynomial) checked(m *budget.Meter, name string, dim, degree int) (result generator.Polynomial) {
	for _, term := range p {
		if term.Coefficient.IsZero() {
			continue
		}
		if len(term.Variables) > degree {
			m.Fail(fmt.Errorf("%s must be a polynomial of degree at most %d, but has a term of degree %d", name, degree, len(term.Variables)))
		}
		for _, i := range term.Variables {
			if i < 0 || i >= dim {
				m.Fail(fmt.Errorf("%s uses component %d of a state that has %d", name, i+1, dim))
			}
		}
		result = append(result, generator.Term(term))
	}
	return result
}

// Brownian returns Brownian motion from 0 with a drift vector and a covariance matrix for each unit of time.
func Brownian(ctx context.Context, drift []algebra.Number, cov [][]algebra.Number) (Process, error) {
	constants := func(values []algebra.Number) []Polynomial {
		polys := make([]Polynomial, len(values))
		for i, x := range values {
			polys[i] = Polynomial{{Coefficient: x}}
		}
		return polys
	}
	matrix := make([][]Polynomial, len(cov))
	for i, row := range cov {
		matrix[i] = constants(row)
	}
	return Diffusion(ctx, constants(drift), matrix, make([]algebra.Number, len(drift)))
}

// Reverting holds the parameters of a process with the Itô drift Theta·(Mean − x) that starts from X0.
type Reverting struct {
	Theta, Mean, Sigma, X0 algebra.Number
}

func term(c algebra.Number, variables ...int) generator.Term {
	return generator.Term{Coefficient: c, Variables: variables}
}

func (p Reverting) drift(m *budget.Meter, variable int) generator.Polynomial {
	return generator.Polynomial{term(p.Theta.Mul(m, p.Mean)), term(p.Theta.Neg(), variable)}
}

func (p Reverting) scalar(m *budget.Meter, cov ...generator.Term) *model.Diffusion {
	checkNotNegative(m, "sigma", p.Sigma)
	return &model.Diffusion{Coefficients: generator.Coefficients{
		Drift: []generator.Polynomial{p.drift(m, 0)}, Cov: [][]generator.Polynomial{{cov}}, Start: []algebra.Number{p.X0}}}
}

// OU returns the Ornstein–Uhlenbeck process, whose noise is σ dW.
func OU(ctx context.Context, p Reverting) (Process, error) {
	return build(ctx, func(m *budget.Meter) model.Model {
		checkNotNegative(m, "theta", p.Theta)
		d := p.scalar(m, term(p.Sigma.Mul(m, p.Sigma)))
		d.Twin, d.Stepper = model.Reverting(p).GaussianOU, model.Reverting(p).StepOU
		return d
	})
}

func (p Reverting) checkPositive(m *budget.Meter, start string) {
	checkNotNegative(m, "theta", p.Theta)
	checkNotNegative(m, "mean", p.Mean)
	checkNotNegative(m, "sigma", p.Sigma)
	checkNotNegative(m, start, p.X0)
}

// CIR returns the Cox–Ingersoll–Ross process, whose noise is σ√x dW.
func CIR(ctx context.Context, p Reverting) (Process, error) {
	return build(ctx, func(m *budget.Meter) model.Model {
		p.checkPositive(m, "x0")
		d := p.scalar(m, term(p.Sigma.Mul(m, p.Sigma), 0))
		d.Stepper = model.Reverting(p).StepCIR
		return d
	})
}

// Jacobi returns the diffusion on [0, 1] whose noise is σ√(x(1 − x)) dW.
func Jacobi(ctx context.Context, p Reverting) (Process, error) {
	return build(ctx, func(m *budget.Meter) model.Model {
		checkNotNegative(m, "theta", p.Theta)
		checkBetween(m, "mean", p.Mean, 0, 1)
		checkBetween(m, "x0", p.X0, 0, 1)
		variance := p.Sigma.Mul(m, p.Sigma)
		d := p.scalar(m, term(variance, 0), term(variance.Neg(), 0, 0))
		d.Stepper = model.Reverting(p).StepJacobi
		return d
	})
}

// GBM returns geometric Brownian motion, dX = μX dt + σX dW.
func GBM(ctx context.Context, mu, sigma, x0 algebra.Number) (Process, error) {
	return build(ctx, func(m *budget.Meter) model.Model {
		d := Reverting{Theta: mu.Neg(), Sigma: sigma, X0: x0}.scalar(m, term(sigma.Mul(m, sigma), 0, 0))
		d.Stepper = model.StepGBM(mu, sigma)
		return d
	})
}

// Heston returns the log-price, from 0 and at zero interest, and the variance,
// a [CIR] process with the parameters p. Their noises have the correlation rho.
func Heston(ctx context.Context, p Reverting, rho algebra.Number) (Process, error) {
	return build(ctx, func(m *budget.Meter) model.Model {
		p.checkPositive(m, "v0")
		checkBetween(m, "rho", rho, -1, 1)
		cross := generator.Polynomial{term(rho.Mul(m, p.Sigma), 1)}
		return &model.Diffusion{Stepper: model.Reverting(p).StepHeston(rho), Coefficients: generator.Coefficients{
			Drift: []generator.Polynomial{{term(algebra.Frac(-1, 2), 1)}, p.drift(m, 1)},
			Cov:   [][]generator.Polynomial{{{term(algebra.Int(1), 1)}, cross}, {cross, {term(p.Sigma.Mul(m, p.Sigma), 1)}}},
			Start: []algebra.Number{{}, p.X0}}}
	})
}
