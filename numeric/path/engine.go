package path

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/horner"
)

// walker holds a few signatures, and extends each by a path. Its arguments have a slice for each signature.
type walker[T algebra.Scalar[T]] interface {
	Reset()
	Load(signatures [][]T)
	Extend(paths [][]T)
	Store(signatures [][]T)
}

// engine makes the walkers for one set of words: vector lanes for floats, and otherwise a scalar program.
type engine[T algebra.Scalar[T]] struct {
	width   int // the signatures in a walker
	lanes   *horner.Plan
	program *horner.Program
}

func engineOf[T algebra.Scalar[T]](m *budget.Meter, g horner.Graph) engine[T] {
	if isFloat[T]() {
		return engine[T]{width: horner.Width, lanes: horner.PlanOf(m, g)}
	}
	return engine[T]{width: 1, program: horner.Compile(m, g)}
}

func newEngine[T algebra.Scalar[T]](m *budget.Meter, layout *algebra.Layout) engine[T] {
	if isFloat[T]() {
		return engine[T]{width: horner.Width, lanes: horner.NewPlan(m, layout)}
	}
	const leastBytesPerCoordinate = 64 // with its steps and registers
	m.Fits("this exact signature", leastBytesPerCoordinate*float64(layout.Len()))
	return engineOf[T](m, horner.GraphOf(m, layout))
}

// newWalker returns a walker that is void if the meter stops.
func (e engine[T]) newWalker(m *budget.Meter) walker[T] {
	if e.lanes != nil {
		return any(e.lanes.NewLanes(m)).(walker[T])
	}
	return horner.NewWalker[T](m, e.program)
}
