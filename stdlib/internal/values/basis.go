package values

import "github.com/sigcalc/sigcalc/eval"

// HaveOneBasis reports whether the rows of both tensors are words, or Lyndon brackets, or Hall brackets.
func HaveOneBasis(a, b eval.Tensor) bool {
	return (a.Info.Brackets == nil) == (b.Info.Brackets == nil) && (a.Info.Hall == nil) == (b.Info.Hall == nil)
}
