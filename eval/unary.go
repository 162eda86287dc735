package eval

import (
	"errors"
	"fmt"

	"github.com/sigcalc/sigcalc/lang"
)

// signExpr is -x or +x, which mean (-1)*x and 1*x.
type signExpr struct {
	pos     lang.Pos
	sign    cell
	operand expression
}

func (c *compiler) prefix(e *lang.Unary) expression {
	operand := c.expression(e.Operand)
	if e.Op == "not" {
		return &notExpr{condition{e.Pos, operand}}
	}
	sign := cellOfInteger(1)
	if e.Op == "-" {
		sign = cellOfInteger(-1)
	}
	if folded, ok := c.foldOperator(opMultiply, &constant{sign}, operand); ok {
		return folded
	}
	return &signExpr{e.Pos, sign, operand}
}

func (e *signExpr) eval(f *frame) (cell, error) {
	operand, err := e.operand.eval(f)
	if err != nil {
		return cell{}, err
	}
	if !operand.hasFloat() && !takesSign(operand.value()) {
		return cell{}, errorAt(e.pos, fmt.Errorf("%s cannot take a sign", aKindOf(operand.value())))
	}
	result, err := f.operate(opMultiply, e.sign, operand)
	return result, positioned(e.pos, err)
}

func takesSign(v Value) bool {
	_, isOperand := v.(Operand)
	return isOperand || isAlgebraic(v)
}

// classExpr is [x]: the class of a polynomial, or the partial symmetrisation of a tensor.
type classExpr struct {
	pos     lang.Pos
	operand expression
}

func (e *classExpr) eval(f *frame) (cell, error) {
	operand, err := e.operand.eval(f)
	if err != nil {
		return cell{}, err
	}
	class, err := f.classOf(operand.value())
	if err != nil {
		return cell{}, errorAt(e.pos, err)
	}
	result, err := f.replace(class, operand)
	return result, positioned(e.pos, err)
}

func (r *run) classOf(v Value) (Value, error) {
	if err := r.checkSplit(v); err != nil {
		return nil, err
	}
	if t, ok := v.(Tensor); ok {
		shape := t.Layout().Shape()
		shape.Symmetric, shape.Split = true, r.split
		return t.Reshape(r.meter.Context(), shape)
	}
	p, err := AsPoly(v)
	if err == nil {
		return polyResult(p.Class(r.meter.Context(), r.split))
	}
	var notALetter hinted
	if _, isNumber := v.(Number); isNumber && errors.As(err, &notALetter) {
		return nil, Hint(notALetter.error, oneItemHint+"; "+notALetter.hint)
	}
	return nil, Hint(fmt.Errorf("%s has no class", aKindOf(v)), oneItemHint)
}
