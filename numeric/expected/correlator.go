package expected

import (
	"context"
	"fmt"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/model"
	"github.com/sigcalc/sigcalc/numeric/process"
)

// Correlator returns the paper's Ĉ for w = w0 i1 w1 … ik wk at k increasing times:
// E ∏ (X(tⱼ₊₁) − X(Start))^[wⱼ]/[wⱼ]!, where the last time is End.
func Correlator(ctx context.Context, w algebra.Word, x process.Process, times []float64, o Options) (float64, error) {
	return budget.Run(ctx, func(m *budget.Meter) float64 {
		// The augmentation plays no part, so time stands in for each of its channels.
		o.Augmentation, o.Rho = Join(make([]Augmentation, len(o.Split.Regular()))...), nil
		p := newProblem(m, x, o, nil)
		blocks, regular := o.Split.Decompose(w)
		if len(times) != regular.Len() {
			m.Fail(fmt.Errorf("times must have one entry for each regular letter of the word: %d, not %d", regular.Len(), len(times)))
		}
		p.checkWords(w)
		if m.Stopped() {
			return 0
		}
		withEnd := append(slices.Clip(times), p.End.Float64(m))
		return model.Correlator(m, p.model, p.Start.Float64(m), withEnd, mapSlice(blocks, p.alphabet.Powers))
	})
}
