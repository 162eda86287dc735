package trace

import (
	"math"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/stdlib/internal/elementary"
)

// differentiator differentiates nodes in one variable. A nil node stands for a derivative that is 0 everywhere.
type differentiator struct {
	variable int
	known    map[*Node]*Node
}

func orZero(n *Node) *Node {
	if n == nil {
		return integer(0)
	}
	return n
}

func plus(a, b *Node) *Node {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return binary(addOp, a, b)
}

func minus(a, b *Node) *Node {
	if b == nil {
		return a
	}
	return binary(subtractOp, orZero(a), b)
}

// unlessZero returns a op b, or nil if one of them is.
func unlessZero(op opcode, a, b *Node) *Node {
	if a == nil || b == nil {
		return nil
	}
	return binary(op, a, b)
}

func times(a, b *Node) *Node { return unlessZero(chainOp, a, b) }

func inverse(x *Node) *Node { return binary(divideOp, integer(1), x) }

func squared(x *Node) *Node { return binary(multiplyOp, x, x) }

func (d differentiator) of(n *Node) *Node {
	if _, ok := d.known[n]; !ok {
		d.known[n] = d.derive(n)
	}
	return d.known[n]
}

func (d differentiator) derive(n *Node) *Node {
	switch n.op {
	case constantOp:
		return nil
	case variableOp:
		if n.variable == d.variable {
			return integer(1)
		}
		return nil
	case applyOp:
		return times(slopeOf(n), d.of(n.left))
	}
	a, b := n.left, n.right
	da, db := d.of(a), d.of(b)
	switch n.op {
	case addOp:
		return plus(da, db)
	case subtractOp:
		return minus(da, db)
	case multiplyOp, chainOp:
		return plus(times(da, b), times(a, db))
	case divideOp:
		return times(minus(da, times(n, db)), inverse(b))
	case leastOp:
		return choice(minus(b, a), db, da)
	case greatestOp:
		return choice(minus(a, b), db, da)
	case ifLessOp:
		return unlessZero(ifLessOp, a, db)
	}
	lower := binary(multiplyOp, b, binary(powerOp, a, minus(b, integer(1))))
	return plus(times(lower, da), times(times(n, applied(elementary.NameLog, a)), db))
}

// choice returns below where a difference is below 0, and otherwise above. The one that is not taken may be infinite.
func choice(difference, below, above *Node) *Node {
	isBelow := binary(ifLessOp, difference, integer(1))
	isAbove := minus(integer(0), minus(integer(1), isBelow)) // −1 or 0
	return plus(unlessZero(ifLessOp, difference, below), unlessZero(ifLessOp, isAbove, above))
}

// slopeOf returns f′(x) for the node f(x), or nil if f is a step function.
func slopeOf(n *Node) *Node {
	x, one := n.left, integer(1)
	root := func(y *Node) *Node { return applied(elementary.NameSqrt, y) }
	withinOne := binary(multiplyOp, minus(one, x), plus(one, x)) // 1 − x²
	switch n.function {
	case elementary.NameSqrt:
		return binary(divideOp, number(algebra.Frac(1, 2)), n)
	case elementary.NameExp:
		return n
	case elementary.NameLog:
		return inverse(x)
	case elementary.NameSin:
		return applied(elementary.NameCos, x)
	case elementary.NameCos:
		return negative(applied(elementary.NameSin, x))
	case elementary.NameTan:
		return plus(one, squared(n))
	case elementary.NameAsin:
		return inverse(root(withinOne))
	case elementary.NameAcos:
		return negative(inverse(root(withinOne)))
	case elementary.NameAtan:
		return inverse(plus(one, squared(x)))
	case elementary.NameSinh:
		return applied(elementary.NameCosh, x)
	case elementary.NameCosh:
		return applied(elementary.NameSinh, x)
	case elementary.NameTanh:
		return squared(inverse(applied(elementary.NameCosh, x)))
	case elementary.NameAsinh:
		return inverse(root(plus(one, squared(x))))
	case elementary.NameAcosh:
		return inverse(root(negative(withinOne)))
	case elementary.NameAtanh:
		return inverse(withinOne)
	case elementary.NameErf:
		return times(number(algebra.FromFloat(2/math.SqrtPi)), applied(elementary.NameExp, negative(squared(x))))
	case elementary.NameGamma:
		return times(n, applied(elementary.NameDigamma, x))
	case elementary.NameDigamma:
		return applied(elementary.NameTrigamma, x)
	case elementary.NameTrigamma:
		return number(algebra.FromFloat(math.NaN())) // no route takes a third derivative
	case elementary.NameAbs:
		return applied(elementary.NameSign, x)
	}
	return nil
}
