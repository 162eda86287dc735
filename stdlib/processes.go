package stdlib

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/numeric/process"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

func processBuiltins() []eval.Builtin {
	const reverting = "theta, mean, sigma, x0"
	return described([]eval.Builtin{{
		Name: "fbm", Params: "H, dim=1", Func: fbm,
		Help:    "Fractional Brownian motion with Hurst parameter H in (0, 1), with dim independent components.",
		Example: "expect(2 2 1, fbm(0.1), exact=true)", Result: "5/12",
	}, {
		Name: "rl_fbm", Params: "H", Func: oneParameter("H", process.RiemannLiouville),
		Help:    "Riemann–Liouville fractional Brownian motion, scaled to the variance t^(2*H).",
		Example: "decimal(expect(2 2 1, rl_fbm(0.1)), 9)", Result: "0.416666667",
	}, {
		Name: "bridge", Params: "T=1", Func: oneParameter("T", process.Bridge),
		Help:    "The Brownian bridge from 0 at time 0 to 0 at time T.",
		Example: "decimal(expect(2 2 1, bridge()), 9)", Result: "0.083333333",
	}, {
		Name: "bm", Params: "dim=1, drift=, cov=", Func: bm,
		Help:    "Brownian motion. The drift is a number or a list; cov is a number, which multiplies the identity, or a matrix. Either sets dim.",
		Example: "expect(2 2 3 3, bm(2), exact=true)", Result: "1/8",
	}, {
		Name: "ou", Params: reverting, Func: revertingProcess(process.OU),
		Help:    "The Ornstein–Uhlenbeck process dX = theta*(mean - X) dt + sigma dW from x0.",
		Example: "decimal(expect(2, ou(1, 0, 1, 1)), 6)", Result: "-0.632121",
	}, {
		Name: "cir", Params: reverting, Func: revertingProcess(process.CIR),
		Help:    "The Cox–Ingersoll–Ross process dX = theta*(mean - X) dt + sigma*sqrt(X) dW from x0.",
		Example: "decimal(expect(2, cir(1, 1, 0.5, 0)), 6)", Result: "0.632121",
	}, {
		Name: "jacobi", Params: reverting, Func: revertingProcess(process.Jacobi),
		Help:    "The Jacobi process dX = theta*(mean - X) dt + sigma*sqrt(X*(1 - X)) dW on [0, 1] from x0.",
		Example: "decimal(expect(2, jacobi(1, 1, 0.5, 0)), 6)", Result: "0.632121",
	}, {
		Name: "gbm", Params: "mu, sigma, x0", Func: gbm,
		Help:    "Geometric Brownian motion dX = mu*X dt + sigma*X dW from x0.",
		Example: "decimal(expect(2, gbm(1, 0.2, 1)), 6)", Result: "1.718282",
	}, {
		Name: "heston", Params: "theta, mean, sigma, rho, v0", Func: heston,
		Help:    "The Heston model at zero interest: the log-price, and its variance, a cir process from v0. Their noises have the correlation rho.",
		Example: "expect(2, heston(2, 0.04, 0.3, -0.7, 0.04))", Result: "-0.02",
	}, {
		Name: "independent", Params: "processes...", Func: independent,
		Help:    "Independent processes side by side, as the components of one.",
		Example: "expect(2 2 1 3 3, independent(bm(), bm(cov=4)), coords=\"psi\", exact=true)", Result: "1/2",
	}}, eval.Builtin{
		Name: "sample", Params: "X, steps, paths=, T=1, seed=", Func: sample,
		Help:    "A sample path of X on [0, T] with steps + 1 points or, if paths is given, a list of that many. A seed makes it repeatable.",
		Example: "len(sample(fbm(0.3), 8, seed=1))", Result: "9",
	})
}

// processValue is a process. One that calls back into the script is built anew for each call that uses it.
type processValue struct {
	text  string
	build func(*eval.Call) (process.Process, error)
	bytes int
}

// NewProcess returns a host's own process as a value that prints as name.
func NewProcess(name string, x process.Process) eval.Value {
	return processValue{text: name, build: func(*eval.Call) (process.Process, error) { return x, nil }, bytes: 64 * x.Dim()}
}

func (p processValue) String() string { return p.text }
func (p processValue) Bytes() int     { return p.bytes + len(p.text) }
func (processValue) Type() string     { return "process" }

func processResult(x process.Process, err error) (eval.Value, error) {
	if err != nil {
		return nil, err
	}
	return NewProcess("", x), nil
}

// described makes the result of each constructor print as the call that made it.
func described(constructors []eval.Builtin, others ...eval.Builtin) []eval.Builtin {
	for i, b := range constructors {
		constructors[i].Func = func(c *eval.Call) (eval.Value, error) {
			v, err := b.Func(c)
			if err != nil {
				return nil, err
			}
			p, args := v.(processValue), []string{}
			for _, part := range c.Rest() {
				args = append(args, part.String())
			}
			for _, name := range b.Keywords() {
				if c.Given(name) {
					args = append(args, name+"="+c.Value(name).String())
				}
			}
			p.text = b.Name + "(" + strings.Join(args, ", ") + ")"
			return p, nil
		}
	}
	return append(constructors, others...)
}

func processIn(c *eval.Call) func(eval.Value) (process.Process, error) {
	return func(v eval.Value) (process.Process, error) {
		p, ok := v.(processValue)
		if !ok {
			return nil, eval.Hint(eval.Mismatch("a process", v), "a process is made by a call such as fbm(0.1) or bm()")
		}
		return p.build(c)
	}
}

func number(c *eval.Call, name string) algebra.Number { return eval.Arg(c, name, eval.AsNumber) }

func fbm(c *eval.Call) (eval.Value, error) {
	return processResult(process.FBM(c.Context(), number(c, "H"), eval.Arg(c, "dim", values.AtLeast(1))))
}

func oneParameter(name string, f func(context.Context, algebra.Number) (process.Process, error)) func(*eval.Call) (eval.Value, error) {
	return func(c *eval.Call) (eval.Value, error) { return processResult(f(c.Context(), number(c, name))) }
}

func revertingArgs(c *eval.Call, start string) process.Reverting {
	return process.Reverting{Theta: number(c, "theta"), Mean: number(c, "mean"), Sigma: number(c, "sigma"), X0: number(c, start)}
}

func revertingProcess(f func(context.Context, process.Reverting) (process.Process, error)) func(*eval.Call) (eval.Value, error) {
	return func(c *eval.Call) (eval.Value, error) { return processResult(f(c.Context(), revertingArgs(c, "x0"))) }
}

func gbm(c *eval.Call) (eval.Value, error) {
	return processResult(process.GBM(c.Context(), number(c, "mu"), number(c, "sigma"), number(c, "x0")))
}

func heston(c *eval.Call) (eval.Value, error) {
	return processResult(process.Heston(c.Context(), revertingArgs(c, "v0"), number(c, "rho")))
}

func bm(c *eval.Call) (eval.Value, error) {
	dim, drift := eval.Arg(c, "dim", values.AtLeast(1)), eval.Arg(c, "drift", values.OneOrMany(eval.AsNumber))
	cov := eval.Arg(c, "cov", values.OneOrMany(values.OneOrMany(eval.AsNumber)))
	_, isVector := c.Value("drift").(eval.List)
	_, isMatrix := c.Value("cov").(eval.List)
	switch {
	case c.Given("dim"):
	case isVector:
		dim = len(drift)
	case isMatrix:
		dim = len(cov)
	}
	if !c.Meter().Reserve("this Brownian motion", 200*float64(dim)*float64(dim)) {
		return nil, c.Err()
	}
	if !isVector {
		common := append(drift, algebra.Number{})[0]
		for drift = nil; len(drift) < dim; {
			drift = append(drift, common)
		}
	}
	if !isMatrix {
		variance := append(cov, []algebra.Number{algebra.Int(1)})[0][0]
		cov = make([][]algebra.Number, dim)
		for i := range cov {
			cov[i] = make([]algebra.Number, dim)
			cov[i][i] = variance
		}
	}
	if len(drift) != dim {
		return nil, fmt.Errorf("drift has %d components, but dim is %d", len(drift), dim)
	}
	return processResult(process.Brownian(c.Context(), drift, cov))
}

func independent(c *eval.Call) (eval.Value, error) {
	parts := eval.NewList(c.Rest()...)
	build := func(c *eval.Call) (process.Process, error) {
		processes, err := values.ListOf(processIn(c))(parts)
		if err != nil {
			return nil, err
		}
		return process.Independent(c.Context(), processes...)
	}
	_, err := build(c)
	return processValue{build: build, bytes: parts.Bytes()}, err
}

// seedArg draws a seed if the call gives none.
func seedArg(c *eval.Call) uint64 {
	if !c.Given("seed") {
		return uint64(rand.Uint32())
	}
	return uint64(eval.Arg(c, "seed", values.AtLeast(0)))
}

func sample(c *eval.Call) (eval.Value, error) {
	x, end := eval.Arg(c, "X", processIn(c)), eval.Arg(c, "T", values.FloatIn(c))
	steps, count, seed := eval.Arg(c, "steps", values.AtLeast(1)), eval.Arg(c, "paths", values.AtLeast(1)), seedArg(c)
	if err := c.Err(); err != nil {
		return nil, err
	}
	paths, err := process.Sample(c.Context(), x, end, steps, max(1, count), seed)
	switch {
	case err != nil:
		return nil, err
	case !c.Given("paths"):
		return values.Path{Float: &paths[0]}, nil
	}
	return values.MapList(c, paths, func(p floatPath) (eval.Value, error) { return values.Path{Float: &p}, nil })
}
