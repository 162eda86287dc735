package stdlib

import (
	"errors"
	"fmt"
	"math"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/numeric/function"
	"github.com/sigcalc/sigcalc/stdlib/internal/calculus"
	"github.com/sigcalc/sigcalc/stdlib/internal/trace"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

func integrate(c *eval.Call) (eval.Value, error) {
	f := eval.Arg(c, "f", eval.AsFunction)
	a, b := eval.Arg(c, "a", values.FloatIn(c)), eval.Arg(c, "b", values.FloatIn(c))
	tolerance := eval.Arg(c, "tol", values.FloatIn(c))
	length := number(c, "b").Unrounded().Sub(c.Meter(), number(c, "a").Unrounded()).Float64(c.Meter())
	switch {
	case c.Err() != nil:
		return nil, c.Err()
	case tolerance <= 0:
		return nil, errors.New("tol must be positive")
	case math.Abs(b-a-length) > max(tolerance, 0x1p-50)*math.Abs(length):
		c.Warn("the tolerance was missed: a and b are so close that rounding them to floats changes the interval")
	}
	if a == b {
		return eval.Float(0), nil
	}
	integral := integralOf(c, f, min(a, b), max(a, b), tolerance)
	switch {
	case c.Err() != nil:
		return nil, c.Err()
	case !isFiniteFloat(integral.Size):
		return nil, fmt.Errorf("the integral diverges, or f is too large for floats, near %.6g", integral.Hardest)
	case !isFiniteFloat(integral.Error):
		return nil, fmt.Errorf("the integral seems to diverge at %.6g", integral.Hardest)
	case integral.Error > tolerance*integral.Size:
		c.Warn(fmt.Sprintf("the tolerance was missed: the error may be %.1e or more, most of it near %.6g", integral.Error, integral.Hardest))
	}
	return eval.Float(math.Copysign(1, b-a) * integral.Value), nil
}

func isFiniteFloat(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// integralOf uses the formula of f where it can be traced, and otherwise runs the script.
func integralOf(c *eval.Call, f eval.Value, from, to, tolerance float64) calculus.Integral {
	m := budget.Start(c.Context()) // a failure of the compiled code is not one of the call
	defer m.Release()
	features := calculus.Integrand{Witnesses: calculus.Probe(from, to)}
	if code, ok := compiled(c, m, f); ok {
		survey := code.Survey(function.Line{Along: function.S, From: from, To: to}, m.Stopped)
		if survey.Complete {
			features.Breaks, features.Witnesses = survey.Breaks, survey.Witnesses
		} else if !m.Stopped() {
			c.Warn("f has too many kinks, waves or poles to list, so a narrow one may be missed")
		}
		integral := calculus.Integrate(m, withCode(m, features, code), from, to, tolerance)
		if !m.Stopped() {
			return integral
		}
		m.Release()
	}
	// Where the compiled code gave no number, the script says what is wrong.
	interpreted := floatFunction(c, f)
	features.Near = func(knot, offset float64) float64 { return interpreted(knot + offset) }
	integral := calculus.Integrate(c.Meter(), features, from, to, tolerance)
	const longInterval = 1000 // beyond which a bump of width 1 fits between the probes
	if integral.Size == 0 && to-from > longInterval && c.Err() == nil {
		c.Warn("f was 0 wherever it was probed; if it has a bump in this long interval, put an end near that")
	}
	return integral
}

// compiled returns the float code of a function of one number, if it can be traced.
func compiled(c *eval.Call, m *budget.Meter, f eval.Value) (*trace.Function, bool) {
	traced := newTimeFunction(c, "f", f, 1)
	if traced.cases == nil {
		return nil, false
	}
	code, err := trace.Compile(m, traced.cases, values.Any)
	return code, err == nil && !m.Stopped()
}

// withCode returns the integrand that runs compiled code. A value that is not finite stops the meter.
func withCode(m *budget.Meter, f calculus.Integrand, code *trace.Function) calculus.Integrand {
	f.KeepsOffsets = true
	f.Near = func(knot, offset float64) float64 {
		value := code.Move(knot, 0, offset, 0).To
		if !isFiniteFloat(value) {
			m.Fail(errors.New("f is not finite"))
		}
		return value
	}
	return f
}
