package path

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// uses says how often a plan is used, and so how much planning is repaid.
type uses int

// Each of these is the least number of its kind.
const (
	fewUses  uses = 0
	someUses uses = 4
	manyUses uses = 32
)

func usesOf(count int) uses {
	switch {
	case count < int(someUses):
		return fewUses
	case count < int(manyUses):
		return someUses
	}
	return manyUses
}

// circuitBytes returns the memory that a circuit may take, which is 0 if it would not repay its recording.
func circuitBytes[T algebra.Scalar[T]](m *budget.Meter, u uses) int {
	switch memory := m.Limits().Memory; {
	case !isFloat[T]() || u == fewUses:
		return 0
	case u == someUses:
		return int(min(256<<20, memory/16))
	default:
		return int(min(1<<30, memory/4))
	}
}

// suitsCircuit reports whether a circuit beats the other way to finish the signatures. Beside the kernels
// for logarithms it must stay in the cache. Ψ on words in three letters or more is quick in the algebra too.
func (k planKey) suitsCircuit(layout *algebra.Layout, hasKernels bool) bool {
	const small, cached = 1 << 11, 1 << 14
	size := layout.Len()
	switch {
	case hasKernels:
		return size <= small || size <= cached && k.uses == manyUses
	case k.form == Psi && !k.shape.Symmetric && k.shape.Dim > 2:
		return size <= cached || k.uses == manyUses
	}
	return true
}
