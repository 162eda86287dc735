package stdlib

import (
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/numeric/process"
	"github.com/sigcalc/sigcalc/stdlib/internal/trace"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

// kernelBuiltins are the processes that a script defines by its own functions.
func kernelBuiltins() []eval.Builtin {
	return described([]eval.Builtin{{
		Name: "gaussian", Params: "cov, mean=", Func: gaussian,
		Help: "The Gaussian process with the kernel cov = fn(s, t), which gives a number, or the matrix of Cov(X_i(s), X_j(t)). " +
			"The mean is fn(t), which gives a number or a list.",
		Example: "decimal(expect(2 2 1, gaussian(fn(s, t) = min(s, t))), 9)", Result: "0.250000000",
	}, {
		Name: "diffusion", Params: "drift, cov, x0", Func: diffusion,
		Help: "The polynomial diffusion from x0 with the Itô drift fn(x), of degree at most 1, and the covariance fn(x), of degree at most 2. " +
			"If x0 is a list, so are x and the drift, and cov is a matrix.",
		Example: "expect(2 2, diffusion(fn(x) = 0, fn(x) = x, 3), exact=true)", Result: "3/2",
	}})
}

// entry returns the function that picks a number from nested lists of a size, or in one dimension from a plain number.
func entry(dim int, indices ...int) func(eval.Value) (eval.Value, error) {
	return func(v eval.Value) (eval.Value, error) {
		for _, i := range indices {
			list, isList := v.(eval.List)
			switch {
			case !isList && dim == 1:
			case !isList:
				return nil, eval.Mismatch(fmt.Sprintf("a list of %d", dim), v)
			case list.Len() != dim:
				return nil, fmt.Errorf("expected a list of %d, not of %d", dim, list.Len())
			default:
				v = list.At(i)
			}
		}
		return v, nil
	}
}

// timeFunction is a script function of one or two times.
type timeFunction struct {
	name  string
	value eval.Value
	times int
	cases []trace.Case // nil if it cannot be compiled
	// whyNot says why it cannot be compiled.
	whyNot error
}

func newTimeFunction(c *eval.Call, name string, f eval.Value, times int) timeFunction {
	cases, err := trace.Run(times, func(args []eval.Value) (eval.Value, error) { return c.Apply(f, args...) })
	return timeFunction{name, f, times, cases, err}
}

func (f timeFunction) interpret(c *eval.Call, s, t float64) (eval.Value, error) {
	return c.Apply(f.value, []eval.Value{eval.Float(s), eval.Float(t)}[:f.times]...)
}

// dim returns the length of the list that the function gives, or 1.
func (f timeFunction) dim(c *eval.Call) (int, error) {
	var result eval.Value
	var err error
	if f.cases != nil {
		result = f.cases[0].Result
	} else {
		result, err = f.interpret(c, 0.5, 0.5)
	}
	if list, ok := result.(eval.List); ok {
		return list.Len(), nil
	}
	return 1, err
}

// component returns one number of the result as float code. Without compiled code
// it runs the script, one thread at a time, and a failure there stops the call.
func (f timeFunction) component(c *eval.Call, lock *sync.Mutex, pick func(eval.Value) (eval.Value, error)) func(s, t float64) float64 {
	fail := func(err error) {
		if err != nil {
			c.Meter().Fail(fmt.Errorf("%s: %w", f.name, err))
		}
	}
	if f.cases != nil {
		code, err := trace.Compile(c.Meter(), f.cases, pick)
		fail(err)
		return code.At
	}
	return func(s, t float64) float64 {
		lock.Lock()
		defer lock.Unlock()
		v, err := f.interpret(c, s, t)
		if err == nil {
			v, err = pick(v)
		}
		x := math.NaN()
		if err == nil {
			x, err = values.FloatIn(c)(v)
		}
		if fail(err); err != nil {
			return math.NaN()
		}
		return x
	}
}

func asKernel(v eval.Value) (eval.Value, error) {
	f, err := eval.AsFunction(v)
	if err != nil {
		err = eval.Hint(err, "write the kernel as fn(s, t) = …; Brownian motion with a covariance is bm(cov=…)")
	}
	return f, err
}

func gaussian(c *eval.Call) (eval.Value, error) {
	covArg, meanArg := eval.Arg(c, "cov", asKernel), eval.Arg(c, "mean", eval.AsFunction)
	if err := c.Err(); err != nil {
		return nil, err
	}
	cov, mean := newTimeFunction(c, "cov", covArg, 2), timeFunction{}
	if meanArg != nil {
		mean = newTimeFunction(c, "mean", meanArg, 1)
	}
	dim, err := cov.dim(c)
	if err != nil {
		return nil, err
	}
	lock := new(sync.Mutex)
	build := func(c *eval.Call) (process.Process, error) {
		var covs, means []func(s, t float64) float64
		for i := 0; i < dim && c.Err() == nil; i++ {
			for j := range dim {
				covs = append(covs, cov.component(c, lock, entry(dim, i, j)))
			}
			if meanArg != nil {
				means = append(means, mean.component(c, lock, entry(dim, i)))
			}
		}
		meanAt := func(i int, t float64) float64 { return means[i](t, 0) }
		if means == nil {
			meanAt = nil
		}
		return process.Gaussian(c.Context(), dim, func(i, j int, s, t float64) float64 { return covs[i*dim+j](s, t) }, meanAt)
	}
	_, err = build(c)
	return processValue{build: build, bytes: 1000 * (len(cov.cases) + len(mean.cases))}, err
}

func diffusion(c *eval.Call) (eval.Value, error) {
	x0 := eval.Arg(c, "x0", values.OneOrMany(eval.AsNumber))
	_, isVector := c.Value("x0").(eval.List)
	dim := len(x0)
	// A coefficient that is not a function is a constant.
	evaluate := func(v eval.Value) (eval.Value, error) {
		if _, err := eval.AsFunction(v); err != nil {
			return v, nil
		}
		cases, err := trace.Run(dim, func(state []eval.Value) (eval.Value, error) {
			if isVector {
				return c.Apply(v, eval.NewList(state...))
			}
			return c.Apply(v, state...)
		})
		if err != nil {
			return nil, err
		}
		if len(cases) > 1 {
			return nil, errors.New("it must be a polynomial in the state, of degree at most 1 for drift and 2 for cov, without comparisons")
		}
		return cases[0].Result, nil
	}
	results := map[string]eval.Value{"drift": eval.Arg(c, "drift", evaluate), "cov": eval.Arg(c, "cov", evaluate)}
	polynomial := func(name string, indices ...int) process.Polynomial {
		return eval.Arg(c, name, func(eval.Value) (process.Polynomial, error) {
			v, err := entry(dim, indices...)(results[name])
			if err != nil {
				return nil, err
			}
			return trace.Polynomial(c.Context(), v)
		})
	}
	drift, cov := make([]process.Polynomial, dim), make([][]process.Polynomial, dim)
	for i := 0; i < dim && c.Meter().Reserve("this diffusion", 200*float64(dim)); i++ {
		drift[i] = polynomial("drift", i)
		for j := range dim {
			cov[i] = append(cov[i], polynomial("cov", i, j))
		}
	}
	return processResult(process.Diffusion(c.Context(), drift, cov, x0))
}
