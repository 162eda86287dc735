package model

import (
	"context"
	"errors"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/panels"
)

// Model is a process X.
type Model interface {
	Dim() int
	// Parameters returns the numbers that decide whether results can be exact.
	Parameters() []algebra.Number
	// Check fails the meter unless X is a valid process up to the time end.
	Check(m *budget.Meter, start, end float64)
	// Resolve cuts a plan until the components in use have no feature inside a panel.
	Resolve(m *budget.Meter, plan *panels.Plan, used []bool)
	// Correlators plans the moments of a query.
	Correlators(m *budget.Meter, q Query) Correlators
	// Samplers plans paths on a grid. The result makes one sampler for each stream of random numbers.
	Samplers(m *budget.Meter, grid Grid) func() Sampler
}

// featureless is embedded in a model that is valid on every interval, and has no scale of time.
type featureless struct{}

// Check has nothing to test.
func (featureless) Check(*budget.Meter, float64, float64) {}

// Resolve has nothing to cut.
func (featureless) Resolve(*budget.Meter, *panels.Plan, []bool) {}

// HasSymbols reports whether x is a formula in a symbol.
func HasSymbols(x algebra.Number) bool { return len(x.Symbols()) > 0 }

// Process is the public face of a model.
type Process struct {
	Model Model
}

// Dim returns the number of components.
func (p Process) Dim() int { return p.Model.Dim() }

// Moment returns E ∏ (Xⁱ(times[j]) − Xⁱ(start))^powers[j][i].
func (p Process) Moment(start float64, times []float64, powers [][]int) (float64, error) {
	return budget.Run(context.Background(), func(m *budget.Meter) float64 {
		correlator := Correlator(m, p.Model, start, times, powers)
		if m.Stopped() {
			return 0
		}
		return factorialsOf(powers).multiply(correlator)
	})
}

// Correlator returns the moment of some powers at some times, divided by the factorials of the powers.
func Correlator(m *budget.Meter, x Model, start float64, times []float64, powers [][]int) float64 {
	malformed := func(row []int) bool { return len(row) != x.Dim() || slices.Min(row) < 0 }
	switch {
	case len(times) != len(powers) || slices.ContainsFunc(powers, malformed):
		m.Fail(errors.New("a moment needs, for each time, a power of each component"))
	case len(times) == 0:
		return 1
	case !slices.IsSorted(times) || !(0 <= start && start <= times[0]):
		m.Fail(errors.New("the times must increase, and lie within the interval"))
	}
	if !m.Reserve("this correlator", RowBytes(m, 3*len(times))) {
		return 0
	}
	end := times[len(times)-1]
	x.Check(m, start, end)
	if m.Stopped() {
		return 0
	}
	correlators := x.Correlators(m, Query{Start: start, Length: end - start, Patterns: []Pattern{{Powers: powers}}})
	if m.Stopped() {
		return 0
	}
	sinceStart := make([]float64, len(times))
	for j, t := range times {
		sinceStart[j] = t - start
	}
	batch, out := NewBatch(len(times)), Rows(1)
	batch.SetOne(sinceStart)
	correlators.NewEvaluator()(batch, out)
	return out[0][0]
}
