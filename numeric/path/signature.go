package path

import (
	"context"
	"fmt"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/horner"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
)

// Signature returns the signature in standard coordinates. The shape must have the dimension of the path.
func (p Path[T]) Signature(ctx context.Context, shape algebra.Shape) (algebra.Tensor[T], error) {
	all, err := Signatures(ctx, []Path[T]{p}, shape)
	if err != nil {
		return algebra.Tensor[T]{}, err
	}
	return all[0], nil
}

// Signatures returns the signatures of paths of any lengths. For floats it is
// several times faster than a loop over short paths.
func Signatures[T algebra.Scalar[T]](ctx context.Context, paths []Path[T], shape algebra.Shape) ([]algebra.Tensor[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) []algebra.Tensor[T] {
		sign, _ := newSigner(m, paths, shape)
		if m.Stopped() {
			return nil
		}
		return sign(m, paths)
	})
}

// signer computes the signatures of one shape.
type signer[T algebra.Scalar[T]] func(*budget.Meter, []Path[T]) []algebra.Tensor[T]

// newSigner checks the paths and plans the work.
func newSigner[T algebra.Scalar[T]](m *budget.Meter, paths []Path[T], shape algebra.Shape) (signer[T], *algebra.Layout) {
	for i, p := range paths {
		if p.dim != shape.Dim {
			m.Fail(fmt.Errorf("the points of path %d have %d channels, not %d", i+1, p.dim, shape.Dim))
		}
	}
	layout, err := algebra.NewLayout(m.Context(), shape)
	m.Fail(err)
	if m.Stopped() {
		return nil, nil
	}
	if _, floats := any(paths).([]Path[algebra.Float]); floats {
		batch := floatBatch{layout, horner.NewPlan(m, layout)}
		return any(signer[algebra.Float](batch.sign)).(signer[T]), layout
	}
	const leastBytesPerCoordinate = 64 // with its steps and registers
	m.Fits("this exact signature", leastBytesPerCoordinate*float64(layout.Len()))
	program := horner.Compile(m, horner.GraphOf(m, layout))
	return func(m *budget.Meter, paths []Path[T]) []algebra.Tensor[T] {
		results := make([]algebra.Tensor[T], len(paths))
		parallel.Range(m, len(paths), 1, func(i int) { results[i] = tensor(m, layout, horner.Run(m, program, paths[i].coords)) })
		return results
	}, layout
}

func tensor[T algebra.Scalar[T]](m *budget.Meter, layout *algebra.Layout, coords []T) algebra.Tensor[T] {
	a, err := algebra.NewTensor(layout, coords)
	m.Fail(err)
	return a
}
