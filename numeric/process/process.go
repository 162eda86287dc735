package process

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/model"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
	"github.com/sigcalc/sigcalc/numeric/path"
)

// Process is a process X, known by its correlators. A host's own type that
// implements it gets symmetrised expected signatures by quadrature.
type Process interface {
	// Dim returns the number of components.
	Dim() int
	// Moment returns E ∏ (Xⁱ(times[j]) − Xⁱ(start))^powers[j][i] for times that
	// increase from start. It is called from several goroutines at once, and
	// must not keep or change its arguments.
	Moment(start float64, times []float64, powers [][]int) (float64, error)
}

// build runs a constructor, which reports bad parameters on the meter.
func build(ctx context.Context, construct func(*budget.Meter) model.Model) (Process, error) {
	return budget.Run(ctx, func(m *budget.Meter) Process { return model.Process{Model: construct(m)} })
}

func checkDim(m *budget.Meter, dim int) bool {
	if dim < 1 || dim >= math.MaxUint16 {
		m.Fail(fmt.Errorf("dim must be from 1 to %d, not %d", math.MaxUint16-1, dim))
	}
	return !m.Stopped()
}

func hasSymbols(x algebra.Number) bool { return len(x.Symbols()) > 0 }

func checkNotNegative(m *budget.Meter, name string, x algebra.Number) {
	if !hasSymbols(x) && x.Cmp(m, algebra.Number{}) < 0 {
		m.Fail(fmt.Errorf("%s must be at least 0, not %v", name, x))
	}
}

func checkBetween(m *budget.Meter, name string, x algebra.Number, low, high int64) {
	if !hasSymbols(x) && (x.Cmp(m, algebra.Int(low)) < 0 || x.Cmp(m, algebra.Int(high)) > 0) {
		m.Fail(fmt.Errorf("%s must lie in [%d, %d], not %v", name, low, high, x))
	}
}

// Independent puts independent processes side by side.
func Independent(ctx context.Context, parts ...Process) (Process, error) {
	return build(ctx, func(m *budget.Meter) model.Model {
		if len(parts) == 0 {
			m.Fail(errors.New("at least one process is needed"))
			return nil
		}
		models := make(model.Product, len(parts))
		for k, part := range parts {
			models[k] = model.Of(part)
		}
		if !checkDim(m, models.Dim()) {
			return nil
		}
		return model.Independent(m, models)
	})
}

// Sample returns count paths of x on [0, end], each of steps + 1 points. They depend on the seed alone.
func Sample(ctx context.Context, x Process, end float64, steps, count int, seed uint64) ([]path.Path[algebra.Float], error) {
	const chunk = 16 // paths that share a stream of random numbers
	return budget.Run(ctx, func(m *budget.Meter) []path.Path[algebra.Float] {
		if steps < 1 || count < 1 || !(end > 0) {
			m.Fail(errors.New("steps and paths must be at least 1, and T above 0"))
		}
		own, size := model.Of(x), float64(steps+1)*float64(x.Dim())
		if own.Check(m, 0, end); !m.Reserve("these paths", (8*size+64)*float64(count+min(count, m.Limits().Threads))) {
			return nil
		}
		samplers := own.Samplers(m, model.Grid{End: end, Steps: steps})
		paths := make([]path.Path[algebra.Float], count)
		parallel.Each(m, (count+chunk-1)/chunk, func() func(int) {
			values := model.NewSample(x.Dim(), steps)
			return func(task int) {
				sample, r := samplers(), model.Stream(seed, task)
				for k := task * chunk; k < min(count, (task+1)*chunk) && !m.Stopped(); k++ {
					sample(r, values)
					var err error
					paths[k], err = path.Build(m.Context(), steps+1, x.Dim(), func(m *budget.Meter, point, channel int) algebra.Float {
						value := values[channel][point]
						if value-value != 0 {
							m.Fail(errors.New("a sample path is beyond the range of floats"))
						}
						return algebra.Float(value)
					})
					m.Fail(err)
				}
			}
		})
		return paths
	})
}
