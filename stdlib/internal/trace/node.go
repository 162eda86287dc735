package trace

import (
	"fmt"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/elementary"
)

type opcode byte

const (
	variableOp opcode = iota
	constantOp
	applyOp
	addOp
	subtractOp
	multiplyOp
	divideOp
	powerOp
	// leastOp and greatestOp are min and max.
	leastOp
	greatestOp
	// chainOp is a product in a derivative, in which a factor of 0 wins over an infinite one.
	chainOp
	// ifLessOp gives its right operand where its left is below 0, and otherwise 0.
	ifLessOp
)

// Node is a number that depends on the variables.
type Node struct {
	op          opcode
	left, right *Node
	variable    int
	constant    algebra.Number
	function    elementary.Name
	recorder    *recorder
}

func (*Node) String() string { return "variable" }

// Type names a node in messages.
func (*Node) Type() string { return "number that depends on the variables" }

func number(x algebra.Number) *Node { return &Node{op: constantOp, constant: x} }

func integer(n int64) *Node { return number(algebra.Int(n)) }

func binary(op opcode, left, right *Node) *Node { return &Node{op: op, left: left, right: right} }

func applied(f elementary.Name, x *Node) *Node { return &Node{op: applyOp, left: x, function: f} }

func negative(x *Node) *Node { return binary(subtractOp, integer(0), x) }

// NodeOf returns v, which must be a node or a number, as a node.
func NodeOf(v eval.Value) (*Node, error) {
	if n, ok := v.(*Node); ok {
		return n, nil
	}
	x, err := eval.AsNumber(v)
	return number(x), err
}

// Apply returns f(n).
func (n *Node) Apply(f elementary.Name) (eval.Value, error) { return n.recorder.add(applied(f, n)) }

// Floor returns the greatest integer that is at most n.
func (n *Node) Floor() (eval.Value, error) { return n.Apply(elementary.NameFloor) }

// Ceil returns the least integer that is at least n.
func (n *Node) Ceil() (eval.Value, error) {
	return n.recorder.add(negative(applied(elementary.NameFloor, negative(n))))
}

// Round returns the nearest integer. A half goes away from 0.
func (n *Node) Round() (eval.Value, error) {
	raised := binary(addOp, applied(elementary.NameAbs, n), number(algebra.Frac(1, 2)))
	return n.recorder.add(binary(multiplyOp, applied(elementary.NameSign, n), applied(elementary.NameFloor, raised)))
}

// Extreme returns the least or the greatest of n and a value. Unlike a comparison, it does not double the cases.
func (n *Node) Extreme(other eval.Value, isLeast bool) (eval.Value, error) {
	second, err := NodeOf(other)
	if err != nil {
		return nil, err
	}
	if isLeast {
		return n.recorder.add(binary(leastOp, n, second))
	}
	return n.recorder.add(binary(greatestOp, n, second))
}

// Operate records an operator.
func (n *Node) Operate(_ *eval.Call, op string, left, right eval.Value) (eval.Value, error) {
	a, err := NodeOf(left)
	if err != nil {
		return nil, err
	}
	b, err := NodeOf(right)
	if err != nil {
		return nil, err
	}
	r := n.recorder
	switch op {
	case "+":
		return r.add(binary(addOp, a, b))
	case "-":
		return r.add(binary(subtractOp, a, b))
	case "*":
		return r.add(binary(multiplyOp, a, b))
	case "/":
		return r.add(binary(divideOp, a, b))
	case "^":
		return r.add(binary(powerOp, a, b))
	case "%":
		whole := applied(elementary.NameFloor, binary(divideOp, a, b))
		return r.add(binary(subtractOp, a, binary(multiplyOp, b, whole)))
	case "<", "<=", ">", ">=", "==", "!=":
		return r.decide(comparison(op), binary(subtractOp, a, b))
	}
	return nil, fmt.Errorf("the operator %s cannot be compiled", op)
}
