package symbolic

import (
	"math"
	"math/big"

	"github.com/sigcalc/sigcalc/algebra/internal/bigmath"
)

func (e *evaluator) variable(v *variable) estimate {
	if e.halted() {
		return e.one()
	}
	switch v.kind {
	case symbolKind:
		return estimate{e.point[v.text], e.exactError()}
	case powerKind:
		return e.pow(e.expr(v.arg), e.expr(v.exponent(1)))
	case logKind:
		return e.log(e.expr(v.arg))
	case expKind:
		return e.exp(e.expr(v.exponent(1)))
	case crossingKind:
		return e.crossing(v)
	}
	if v.arg.isRational() {
		return e.rounded(bigmath.GammaRat(e.m, v.arg.scale, e.prec), e.exactError())
	}
	return e.gamma(e.expr(v.arg))
}

// log turns the relative error of a into an absolute one.
func (e *evaluator) log(a estimate) estimate {
	if e.halted() {
		return a
	}
	value := bigmath.Log(e.m, a.value, e.prec)
	return e.rounded(value, a.err+1-log2Float(value))
}

// exp turns the absolute error of a into a relative one.
func (e *evaluator) exp(a estimate) estimate {
	if e.halted() {
		return a
	}
	err := max(e.exactError(), 1+a.err+log2Float(a.value))
	return e.rounded(bigmath.Exp(e.m, a.value, e.prec), err)
}

// pow uses that the relative error of b^y is about |y|·δb + |y log b|·δy.
func (e *evaluator) pow(base, exponent estimate) estimate {
	if !e.halted() && base.value.Sign() < 0 {
		e.m.Fail(errNegativeBase)
	}
	err := e.exactError()
	if base.value.Sign() != 0 && exponent.value.Sign() != 0 {
		logSize := math.Log2(math.Abs(log2Float(base.value)) + 1)
		err = 1 + log2Float(exponent.value) + sumOfErrors(base.err, logSize+exponent.err)
	}
	e.lost = e.lost || err > resolvedError
	if e.halted() {
		return base
	}
	return e.rounded(bigmath.Pow(e.m, base.value, exponent.value, e.prec), err)
}

// gamma uses that the relative error of Γ(x) is about |x ψ(x)|·δx, where
// |ψ(x)| ≤ 1/d + log(|x| + 1) + 4 at distance d from the nearest pole.
func (e *evaluator) gamma(a estimate) estimate {
	size := log2Float(a.value)
	const maxLog2Argument = 40
	if size > maxLog2Argument {
		e.m.Fail(bigmath.ErrRange)
	}
	if e.halted() {
		return a
	}
	distance := a.value
	if rough, _ := a.value.Float64(); rough < -0.5 {
		distance = e.float().Sub(a.value, big.NewFloat(math.Round(rough)))
	}
	err := 1 + size + a.err + sumOfErrors(-log2Float(distance), math.Log2(max(size, 0)+5))
	e.lost = !(err <= resolvedError)
	if e.lost {
		return a
	}
	return e.rounded(bigmath.Gamma(e.m, a.value, e.prec), err)
}
