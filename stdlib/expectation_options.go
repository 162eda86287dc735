package stdlib

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/numeric/expected"
	"github.com/sigcalc/sigcalc/stdlib/internal/trace"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

// expectationParams are the options that esig, expect and minimize share.
const expectationParams = `start=0, T=1, augment=, method="auto", paths=, steps=, seed=`

func augmentationIn(c *eval.Call) func(eval.Value) (expected.Augmentation, error) {
	return func(v eval.Value) (none expected.Augmentation, err error) {
		if _, ok := v.(processValue); ok {
			a, err := processIn(c)(v)
			return expected.Brownian(a), err
		}
		if p, ok := v.(polynomialPath); ok {
			return p.augmentation(c), c.Err()
		}
		functions, err := values.OneOrMany(eval.AsFunction)(v)
		if err != nil || len(functions) == 0 {
			p, err := values.PathIn(c)(v)
			if err != nil {
				return none, eval.Hint(err, "augment is fn(t), a list of those, a path, or bm(…)")
			}
			floats, err := p.Floats(c.Context())
			return expected.Along(floats), err
		}
		var channels []func(float64) (float64, float64)
		for _, function := range functions {
			f := newTimeFunction(c, "augment", function, 1)
			dim, err := f.dim(c)
			if err == nil && f.cases == nil {
				err = fmt.Errorf("it must be made of arithmetic, comparisons and elementary functions, so that it has a derivative: %v", f.whyNot) //nolint:errorlint // the position of the cause would hide this message
			}
			for i := 0; i < dim && err == nil; i++ {
				var code *trace.Function
				code, err = trace.Compile(c.Meter(), f.cases, entry(dim, i))
				channels = append(channels, code.WithSlope)
			}
			if err != nil || dim == 0 {
				return none, cmp.Or(err, errors.New("it needs at least one channel"))
			}
		}
		return expected.Functions(channels...), nil
	}
}

// augmentation takes the channels as functions of the time t.
func (p polynomialPath) augmentation(c *eval.Call) expected.Augmentation {
	var channels []func(float64) (float64, float64)
	for _, channel := range p.channels {
		var coefficients []float64
		for _, x := range channel {
			coefficients = append(coefficients, x.Float64(c.Meter()))
		}
		channels = append(channels, func(t float64) (value, rate float64) {
			for _, x := range slices.Backward(coefficients) {
				value, rate = value*t+x, rate*t+value
			}
			return value, rate
		})
	}
	return expected.Functions(channels...)
}

func optionsArg(c *eval.Call) expected.Options {
	o := expected.Options{Split: c.Split(), Start: number(c, "start"), End: number(c, "T"), Psi: eval.Arg(c, "coords", asPsi),
		Augmentation: eval.Arg(c, "augment", augmentationIn(c)), Method: expected.Method(eval.Arg(c, "method", eval.AsString)),
		Tol: eval.Arg(c, "tol", values.FloatIn(c)), Exact: eval.Arg(c, "exact", eval.AsBool),
		Paths: eval.Arg(c, "paths", values.AtLeast(2)), Steps: eval.Arg(c, "steps", values.AtLeast(1)), Progress: c.Progress}
	if c.Given("seed") || o.Method == expected.MonteCarlo {
		o.Seed = seedArg(c)
	}
	switch {
	case o.End.IsZero(): // which the library would take for the default
		c.Meter().Fail(errors.New("the end T must be above 0"))
	case c.Given("tol") && o.Tol == 0:
		c.Meter().Fail(errors.New("tol must be above 0"))
	case c.Given("steps") && o.Method != expected.MonteCarlo:
		c.Meter().Fail(eval.Hint(errors.New(`steps has a meaning only with method="mc"`), "the other methods do not discretise time"))
	}
	return o
}
