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

// usesOfCircuit returns the uses that count for the circuit of a finisher. They are few if another way is quicker.
func (k planKey) usesOfCircuit(size int, hasKernels bool) uses {
	const small, cached = 1 << 11, 1 << 14
	switch {
	case hasKernels && size > cached, hasKernels && size > small && k.uses != manyUses:
		return fewUses
	case k.form == Psi && size <= cached: // it takes little longer to record than to compute, and like requests may follow
		return max(k.uses, someUses)
	case k.form == Psi && !k.shape.Symmetric && k.shape.Dim > 2 && k.uses != manyUses: // the algebra takes many words at once
		return fewUses
	}
	return k.uses
}
