package symbolic

import (
	"math"
	"math/big"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/algebra/internal/bigmath"
)

// Crossing returns J(p), the constant of two crossing edges. A constant p must be above -1.
func Crossing(m *budget.Meter, p *Expr) *Expr { return crossingDerivative(m, p, 0) }

// crossingDerivative returns the derivative of J of that order at p.
func crossingDerivative(m *budget.Meter, p *Expr, order int) *Expr {
	if p.isConstant() && p.Add(m, integer(1)).sign(m) <= 0 {
		m.Fail(bigmath.ErrCrossingDomain)
		return p
	}
	if order == 0 && p.isRational() && p.scale.IsInt() {
		return fromInt(bigmath.CrossingAtInteger(m, p.scale.Num()))
	}
	return newAtom(m, variable{kind: crossingKind, arg: p, order: order})
}

// crossing evaluates a derivative of J. Both the error of the method and that
// which p passes on are absolute, and bounded by the size of the derivatives.
func (e *evaluator) crossing(v *variable) estimate {
	p, errorOfP := e.crossingArgument(v.arg)
	if e.halted() {
		return e.one()
	}
	value := bigmath.CrossingDerivative(e.m, p, v.order, e.prec)
	ownError := bigmath.Log2CrossingBound(e.m, p, v.order) - float64(e.prec)
	passedOn := bigmath.Log2CrossingBound(e.m, p, v.order+1) + errorOfP
	return e.rounded(value, sumOfErrors(ownError, passedOn)-log2Float(value))
}

// crossingArgument returns a rational close to arg, and log₂ of its absolute error.
func (e *evaluator) crossingArgument(arg *Expr) (*big.Rat, float64) {
	if arg.isRational() {
		return arg.scale, math.Inf(-1)
	}
	// J depends on the distance from the pole, which is to be known to full precision.
	distance := e.expr(arg.Add(e.m, integer(1)))
	if e.halted() || !e.m.FitsBits(math.Abs(float64(distance.value.MantExp(nil)))) {
		return nil, 0
	}
	p, _ := distance.value.Rat(nil)
	return p.Sub(p, big.NewRat(1, 1)), log2Float(distance.value) + distance.err
}
