package stdlib

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/calculus"
	"github.com/sigcalc/sigcalc/stdlib/internal/dense"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

func optimize(c *eval.Call) (eval.Value, error) {
	f := scriptObjective{call: c, function: eval.Arg(c, "f", eval.AsFunction), takesNumber: values.IsNumber(c.Value("x0"))}
	start := eval.Arg(c, "x0", values.OneOrMany(values.FloatIn(c)))
	if len(start) == 0 {
		c.Meter().Fail(errors.New("x0 needs at least one number"))
	}
	lower, upper := boundsArg(c, start)
	if _, err := applyToFloat(c, f.function, f.point(start)); err != nil {
		return nil, err
	}
	best := calculus.Minimise(c.Meter(), calculus.Objective{At: f.at, Lower: lower, Upper: upper}, start)
	if err := c.Err(); err != nil {
		return nil, err
	}
	switch {
	case best.Doubt != "":
		c.Warn("the search did not converge: " + best.Doubt)
	case f.firstFailure != nil:
		c.Warn(fmt.Sprintf("points at which f failed were passed over, which bounds= can prevent; the first failure was: %v", f.firstFailure))
	}
	return eval.NewRecord(
		eval.Field{Name: "x", Value: f.point(best.X)},
		eval.Field{Name: "value", Value: eval.Float(best.Value)},
		eval.Field{Name: "converged", Value: eval.Bool(best.Doubt == "")},
	), nil
}

// scriptObjective is a script's function of a number or of a vector.
type scriptObjective struct {
	call        *eval.Call
	function    eval.Value
	takesNumber bool
	// firstFailure is that at a point which the search then passed over.
	firstFailure error
}

func (f *scriptObjective) point(x []float64) eval.Value {
	if f.takesNumber && len(x) == 1 {
		return eval.Float(x[0])
	}
	return arrayValue(dense.OfFloats(f.call.Meter(), dense.Vector(len(x)), slices.Clone(x)))
}

// at returns +Inf where the function fails. A limit or a defect stops the call.
func (f *scriptObjective) at(x []float64) float64 {
	m := f.call.Meter()
	defer func() { // gonum calls it in a goroutine of its own
		if problem := recover(); problem != nil {
			m.Fail(budget.Recovered(problem))
		}
	}()
	value, err := applyToFloat(f.call, f.function, f.point(x))
	if err == nil {
		return value
	}
	_, isLimit := errors.AsType[*budget.Error](err)
	_, isDefect := errors.AsType[*budget.InternalError](err)
	if isLimit || isDefect {
		m.Fail(err)
	}
	if f.firstFailure == nil {
		f.firstFailure = err
	}
	return math.Inf(1)
}

// boundsArg reads a pair [low, high] for all coordinates, or one for each. The start must lie within them.
func boundsArg(c *eval.Call, start []float64) (lower, upper []float64) {
	pairs := [][]float64{{math.Inf(-1), math.Inf(1)}}
	if c.Given("bounds") {
		pairs = eval.Arg(c, "bounds", func(v eval.Value) ([][]float64, error) { return pairsOf(c, v, len(start)) })
	}
	for i := 0; i < len(start) && c.Err() == nil; i++ {
		pair := pairs[i%len(pairs)]
		if start[i] < pair[0] || start[i] > pair[1] {
			c.Meter().Fail(fmt.Errorf("coordinate %d of x0 is %g, outside its bounds [%g, %g]", i+1, start[i], pair[0], pair[1]))
		}
		lower, upper = append(lower, pair[0]), append(upper, pair[1])
	}
	return lower, upper
}

func pairsOf(c *eval.Call, v eval.Value, coordinates int) ([][]float64, error) {
	bounds, err := values.ArrayIn(c)(v)
	if err != nil {
		return nil, err
	}
	if bounds.Shape != dense.Vector(2) && bounds.Shape != dense.Matrix(coordinates, 2) {
		return nil, fmt.Errorf("expected [low, high], or such a pair for each of %d coordinates, not the shape %v", coordinates, bounds.Shape)
	}
	return slices.Collect(slices.Chunk(bounds.Rounded(c.Meter()).Floats(), 2)), nil
}
