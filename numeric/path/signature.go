package path

import (
	"context"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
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
		batch := compute(m, paths, Request{Shape: shape})
		if m.Stopped() {
			return nil
		}
		all := make([]algebra.Tensor[T], len(paths))
		for i := 0; i < len(all) && !m.Stopped(); i++ {
			all[i] = batch.tensor(i)
		}
		return all
	})
}

// Compute returns the signatures, or the log-signatures, of paths or of their parts.
// A window costs the same whatever its length, and its error does not grow along the path.
func Compute[T algebra.Scalar[T]](ctx context.Context, paths []Path[T], r Request) (*Batch[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) *Batch[T] { return compute(m, paths, r) })
}

func compute[T algebra.Scalar[T]](m *budget.Meter, paths []Path[T], r Request) *Batch[T] {
	s := newSigner(m, paths, r)
	if m.Stopped() {
		return nil
	}
	return s.sign(m, paths)
}
