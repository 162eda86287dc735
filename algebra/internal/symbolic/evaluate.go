package symbolic

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/algebra/internal/bigmath"
)

// resolvedError is the largest relative error, as a power of two, that is carried on.
// Below it, first-order bounds hold with the slack that [sumOfErrors] adds.
const resolvedError = -12

// estimate is a value whose relative error is below 2^err. A zero value is exact.
type estimate struct {
	value *big.Float
	err   float64
}

// evaluator computes estimates at one working precision.
type evaluator struct {
	m     *budget.Meter
	prec  uint
	point map[string]*big.Float
	// lost records that some estimate was too poor to go on with. All later ones are void.
	lost bool
	// cancelled is how many leading bits vanished, if a sum was lost that way.
	cancelled float64
}

// sumOfErrors bounds log₂(2^a + 2^b), with room for second-order terms.
func sumOfErrors(a, b float64) float64 {
	return max(a, b) + math.Log2(1+math.Exp2(-math.Abs(a-b))) + 0.01
}

func (e *evaluator) float() *big.Float { return new(big.Float).SetPrec(e.prec) }

func (e *evaluator) halted() bool { return e.lost || e.m.Stopped() }

// exactError stands for no error at all, and keeps infinities out of the bounds.
func (e *evaluator) exactError() float64 { return -2 * float64(e.prec) }

func (e *evaluator) one() estimate { return estimate{e.float().SetInt64(1), e.exactError()} }

// rounded adds the error of a last rounding to err and checks the result.
func (e *evaluator) rounded(value *big.Float, err float64) estimate {
	if exponent := value.MantExp(nil); exponent > bigmath.MaxExponent || exponent < -bigmath.MaxExponent {
		e.m.Fail(bigmath.ErrRange)
	}
	err = sumOfErrors(err, 2-float64(e.prec))
	e.lost = e.lost || !(err <= resolvedError)
	if e.halted() {
		return e.one()
	}
	return estimate{value, err}
}

func (e *evaluator) integer(n *big.Int) estimate {
	return e.rounded(e.float().SetInt(n), e.exactError())
}

func (e *evaluator) mul(a, b estimate) estimate {
	return e.rounded(e.float().Mul(a.value, b.value), sumOfErrors(a.err, b.err))
}

func (e *evaluator) quo(a, b estimate) estimate {
	if b.value.Sign() == 0 {
		e.m.Fail(errDivisionByZero)
		return a
	}
	return e.rounded(e.float().Quo(a.value, b.value), sumOfErrors(a.err, b.err))
}

// powInt returns a^n for n ≥ 1.
func (e *evaluator) powInt(a estimate, n int64) estimate {
	power := a
	for i := bits.Len64(uint64(n)) - 2; i >= 0 && !e.halted(); i-- {
		power = e.mul(power, power)
		if n>>i&1 == 1 {
			power = e.mul(power, a)
		}
	}
	return power
}

func (e *evaluator) expr(x *Expr) estimate {
	values := e.variables(x)
	num := e.mul(e.poly(x.num, values), e.integer(x.scale.Num()))
	return e.quo(num, e.mul(e.poly(x.den, values), e.integer(x.scale.Denom())))
}

func (e *evaluator) variables(x *Expr) []estimate {
	values := make([]estimate, len(x.vars))
	for i, v := range x.vars {
		values[i] = e.variable(v)
	}
	return values
}

func (e *evaluator) poly(p poly, values []estimate) estimate {
	terms := make([]estimate, 0, len(p))
	for _, t := range p {
		if e.halted() {
			return e.one()
		}
		product := e.integer(t.coef)
		for v, n := range t.mono {
			if n > 0 {
				product = e.mul(product, e.powInt(values[v], n))
			}
		}
		if product.value.Sign() != 0 {
			terms = append(terms, product)
		}
	}
	return e.sum(terms)
}

// sum adds non-zero terms. The absolute error is at most their number times the
// worst error of one term or one addition.
func (e *evaluator) sum(terms []estimate) estimate {
	if len(terms) == 0 {
		return estimate{e.float(), e.exactError()}
	}
	largest, worst := math.MinInt, math.Inf(-1)
	for _, t := range terms {
		exponent := t.value.MantExp(nil)
		largest, worst = max(largest, exponent), max(worst, float64(exponent)+t.err)
	}
	total := e.float()
	for _, t := range terms {
		// Adding a negligible term would take time in proportion to the gap.
		if t.value.MantExp(nil) >= largest-int(e.prec) && !e.halted() {
			total.Add(total, t.value)
		}
	}
	count := math.Log2(float64(len(terms)))
	absolute := count + sumOfErrors(worst, float64(largest)+count-float64(e.prec))
	if total.Sign() == 0 || absolute-log2Float(total) > resolvedError-1 {
		if !e.lost {
			e.lost, e.cancelled = true, float64(largest)-absolute+resolvedError-2
		}
		return e.one()
	}
	return e.rounded(total, absolute-log2Float(total))
}
