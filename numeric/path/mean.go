package path

import (
	"context"
	"errors"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/stats"
)

// Mean is the mean of some signatures.
type Mean[T algebra.Scalar[T]] struct {
	Value algebra.Tensor[T]
	// StandardErrors is nil for a single path, and for points with symbols.
	StandardErrors *algebra.Tensor[algebra.Float]
	// RestsOnFew is set if a single path holds much of the variance of some coordinate, as with heavy tails.
	RestsOnFew bool
}

// MeanSignature returns the mean signature of the paths; if psi, in the
// Ψ-coordinates of the shape's split. It holds only a few signatures at a time.
func MeanSignature[T algebra.Scalar[T]](ctx context.Context, paths []Path[T], shape algebra.Shape, psi bool) (Mean[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) (mean Mean[T]) {
		const bytesPerSum = 40
		if len(paths) == 0 {
			m.Fail(errors.New("a mean needs at least one path"))
		}
		request := Request{Shape: shape}
		if psi {
			request.Form = Psi
		}
		signer := newSigner(m, paths, request)
		layout := signer.layout
		if m.Stopped() || !m.Reserve("this mean", (bytesPerSum+stats.BytesPerEntry)*float64(layout.Len())) {
			return mean
		}
		var zero T
		total, sample := make([]T, layout.Len()), make([]float64, layout.Len())
		spread, numeric := stats.NewRunning(layout.Len()), len(paths) > 1
		for batch := range slices.Chunk(paths, pathsTogether(layout.Len())) {
			inner := budget.Start(m.Context())
			signatures := signer.sign(inner, batch)
			inner.Release()
			m.Fail(inner.Err())
			for k := 0; k < len(batch) && !m.Stopped(); k++ {
				for i, x := range signatures.coords.row(k) {
					total[i] = total[i].Add(m, x)
					if n := x.Number(); numeric && len(n.Symbols()) == 0 {
						sample[i] = n.Float64(m)
					} else {
						numeric = false
					}
				}
				spread.Add(sample)
			}
			if m.Stopped() {
				return mean
			}
		}
		errs := make([]algebra.Float, len(total))
		for i := range total {
			total[i] = total[i].Quo(m, zero.From(m, algebra.Int(int64(len(paths)))))
			errs[i] = algebra.Float(spread.StandardError(i))
			mean.RestsOnFew = mean.RestsOnFew || numeric && spread.RestsOnFew(i)
		}
		mean.Value = tensor(m, layout, total)
		if numeric {
			mean.StandardErrors = new(tensor(m, layout, errs))
		}
		return mean
	})
}
