package path

import (
	"sync/atomic"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Plans remembers the plan of the last request on floats, if it is small, so that a series of like
// requests plans once. It changes no result. The zero value is ready, and threads may share it.
type Plans struct {
	last atomic.Pointer[rememberedPlan]
}

// rememberedShare says which part of the memory limit a remembered plan may take. No meter books it between requests.
const rememberedShare = 64

type rememberedPlan struct {
	key planKey
	plan[algebra.Float]
}

// planKey is all that a plan depends on.
type planKey struct {
	shape  algebra.Shape
	form   Form
	uses   uses
	memory int64 // the limit
}

// plan is the work that requests with one key share.
type plan[T algebra.Scalar[T]] struct {
	engine[T]
	layout   *algebra.Layout
	finisher *finisher[T]
}

// newPlan returns a plan that is void if the meter stops.
func newPlan[T algebra.Scalar[T]](m *budget.Meter, key planKey) plan[T] {
	layout, err := algebra.NewLayout(m.Context(), key.shape)
	m.Fail(err)
	if m.Stopped() {
		return plan[T]{}
	}
	e := newEngine[T](m, layout)
	return plan[T]{e, layout, newFinisher(m, layout, e, key)}
}

// planFor is [newPlan], by way of the plans if there are any.
func planFor[T algebra.Scalar[T]](m *budget.Meter, plans *Plans, key planKey) plan[T] {
	if plans == nil || !isFloat[T]() {
		return newPlan[T](m, key)
	}
	last := plans.last.Load()
	if last == nil || last.key != key {
		before := m.Held()
		last = &rememberedPlan{key, newPlan[algebra.Float](m, key)}
		if !m.Stopped() && m.Held()-before <= m.Limits().Memory/rememberedShare {
			plans.last.Store(last)
		}
	}
	return any(last.plan).(plan[T])
}
