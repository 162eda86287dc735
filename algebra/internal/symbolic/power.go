package symbolic

import (
	"errors"
	"math/big"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

var (
	errNegativeBase = errors.New("a negative number to a power that is not an integer is not real")
	errLogDomain    = errors.New("log needs a positive number")
)

// Pow returns base^exponent. A negative constant base needs an integer exponent.
func Pow(m *budget.Meter, base, exponent *Expr) *Expr {
	switch {
	case exponent.isRational() && exponent.scale.IsInt():
		return base.powBig(m, exponent.scale.Num())
	case base.IsZero():
		return powerOfZero(m, exponent)
	}
	product := integer(1)
	for _, f := range base.splitPositive(m, errNegativeBase) {
		product = product.Mul(m, powerByTerms(m, f.base, f.exponent.Mul(m, exponent)))
	}
	return product
}

// Log returns the natural logarithm of x. A constant x must be positive.
func Log(m *budget.Meter, x *Expr) *Expr {
	sum := integer(0)
	if x.IsZero() {
		m.Fail(errLogDomain)
		return sum
	}
	for _, f := range x.splitPositive(m, errLogDomain) {
		sum = sum.Add(m, f.exponent.Mul(m, newAtom(m, logKind, f.base, nil, 0)))
	}
	return sum
}

// powerOfZero keeps a symbolic exponent in one piece, since its sign decides the value.
func powerOfZero(m *budget.Meter, exponent *Expr) *Expr {
	if exponent.isConstant() {
		return integer(0).PowInt(m, int64(exponent.sign(m)))
	}
	unit := exponent.withScale(big.NewRat(int64(exponent.scale.Sign()), 1))
	return powerAtom(m, integer(0), new(big.Rat).Abs(exponent.scale), unit)
}

// powerByTerms returns the product of base^t over the terms t of the exponent.
func powerByTerms(m *budget.Meter, base, exponent *Expr) *Expr {
	shift := exponent.constantTerm()
	whole, part := floorRat(shift)
	product := base.powBig(m, whole)
	if part.Sign() != 0 {
		product = product.Mul(m, powerAtom(m, base, part, integer(1)))
	}
	rest := exponent.sub(m, constant(shift))
	if rest.IsZero() {
		return product
	}
	if len(rest.den) > 1 {
		return product.Mul(m, powerAtom(m, base, rest.scale, rest.withScale(big.NewRat(1, 1))))
	}
	for i := 0; i < len(rest.num) && !m.Stopped(); i++ {
		t := fraction(m, rest.vars, rest.scale, rest.num[i:i+1], rest.den)
		product = product.Mul(m, powerAtom(m, base, t.scale, t.withScale(big.NewRat(1, 1))))
	}
	return product
}

// powerAtom returns base^(c·unit) as a power of base^(unit/q), where c = p/q.
// If p or q is too long for that, the whole exponent becomes the unit.
func powerAtom(m *budget.Meter, base *Expr, c *big.Rat, unit *Expr) *Expr {
	if limit := big.NewInt(maxIndex); c.Num().CmpAbs(limit) > 0 || c.Denom().Cmp(limit) > 0 {
		unit, c = unit.Mul(m, constant(new(big.Rat).Abs(c))), big.NewRat(int64(c.Sign()), 1)
	}
	atom := newAtom(m, powerKind, base, unit, c.Denom().Int64())
	if m.Stopped() {
		return atom
	}
	num, den := monomial{max(c.Num().Int64(), 0)}, monomial{max(-c.Num().Int64(), 0)}
	return assemble(m, atom.vars, atom.scale, num.poly(), den.poly())
}

// raised is base^exponent.
type raised struct{ base, exponent *Expr }

// splitPositive writes x ≠ 0 as a product to which powers and logarithms
// distribute: no base can be negative but the last, whose exponent is ±1.
// It fails with negative if x is surely negative.
func (x *Expr) splitPositive(m *budget.Meter, negative error) []raised {
	factors := append(splitInteger(m, x.scale.Num(), 1), splitInteger(m, x.scale.Denom(), -1)...)
	above, _ := x.num.span()
	below, _ := x.den.span()
	for i, v := range x.vars {
		switch k := above[i] - below[i]; {
		case k == 0, !v.isNonNegative():
			above[i], below[i] = 0, 0
		case v.kind == powerKind:
			factors = append(factors, raised{v.arg, v.exponent(k)})
		default:
			factors = append(factors, raised{v.expr(), integer(k)})
		}
	}
	rest := assemble(m, x.vars, big.NewRat(int64(x.scale.Sign()), 1), x.num.shift(-1, above), x.den.shift(-1, below))
	if rest.isConstant() && rest.sign(m) < 0 {
		m.Fail(negative)
	}
	switch {
	case m.Stopped():
		return nil
	case rest.isOne():
		return factors
	case rest.num.isOne():
		return append(factors, raised{rest.flipped(), integer(-1)})
	}
	return append(factors, raised{rest, integer(1)})
}

// isNonNegative reports whether v ≥ 0 wherever it is real, and for a power, its
// base too. T^H does not qualify: it is negative at T = -1, H = 1.
func (v *variable) isNonNegative() bool {
	switch v.kind {
	case powerKind:
		return v.isRoot() || v.arg.isConstant() && !v.arg.IsZero()
	case gammaKind, logKind:
		return v.arg.isRational() // in (1, 2) for gamma, an integer above 1 for log
	default:
		return false
	}
}
