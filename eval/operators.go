package eval

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

func (r *run) unary(op string, v Value) (Value, error) {
	if op == "not" {
		truth, err := AsBool(v)
		return Bool(!truth), err
	}
	switch v.(type) {
	case Number, Poly, Tensor, Operand:
		if op == "+" {
			return r.binary("*", NewNumber(algebra.Int(1)), v)
		}
		return r.binary("*", NewNumber(algebra.Int(-1)), v)
	}
	return nil, fmt.Errorf("%s cannot take a sign", withArticle(v.Type()))
}

func (r *run) binary(op string, left, right Value) (Value, error) {
	for _, v := range [2]Value{left, right} {
		if err := r.checkSplit(v); err != nil {
			return nil, err
		}
		if operand, ok := v.(Operand); ok {
			c := &Call{run: r, signature: &signature{name: op}}
			return c.protect(func() (Value, error) { return operand.Operate(c, op, left, right) })
		}
	}
	v, err := r.dispatch(op, left, right)
	if stopped := r.m.Err(); stopped != nil {
		return nil, stopped
	}
	if err != nil {
		return nil, err
	}
	return r.settle(v)
}

func (r *run) dispatch(op string, left, right Value) (Value, error) {
	x, leftNumber := left.(Number)
	y, rightNumber := right.(Number)
	_, leftTensor := left.(Tensor)
	_, rightTensor := right.(Tensor)
	switch op {
	case "==", "!=":
		same, err := r.equal(left, right)
		return Bool(same == (op == "==")), err
	case "..":
		return r.rangeList(left, right)
	case "⟨⟩":
		return r.pair(left, right)
	case "⊗", "⧢", "•":
		if op == "⊗" && (leftTensor || rightTensor) {
			return r.tensorProduct(left, right)
		}
		return r.wordProduct(op, left, right)
	}
	switch {
	case leftNumber && rightNumber:
		return r.numberOp(op, x.value, y.value), nil
	case !isAlgebraic(left) || !isAlgebraic(right):
		return r.otherOp(op, left, right)
	case leftTensor || rightTensor:
		return r.tensorOp(op, left, right)
	}
	return r.polyOp(op, left, right)
}

func isAlgebraic(v Value) bool {
	switch v.(type) {
	case Number, Poly, Tensor:
		return true
	}
	return false
}

func (r *run) numberOp(op string, x, y algebra.Number) Value {
	switch op {
	case "+":
		return NewNumber(x.Add(r.m, y))
	case "-":
		return NewNumber(x.Sub(r.m, y))
	case "*":
		return NewNumber(x.Mul(r.m, y))
	case "/":
		return NewNumber(x.Quo(r.m, y))
	case "^":
		return NewNumber(x.Pow(r.m, y))
	case "%":
		return NewNumber(remainder(r.m, x, y))
	}
	if len(x.Symbols())+len(y.Symbols()) > 0 {
		r.m.Fail(Hint(errors.New("formulas with symbols have no order"), "give the symbols values with subs"))
	}
	order := x.Cmp(r.m, y)
	return Bool(order < 0 && op[0] == '<' || order > 0 && op[0] == '>' || order == 0 && len(op) == 2)
}

// remainder returns x − y⌊x/y⌋, which has the sign of y.
func remainder(m *budget.Meter, x, y algebra.Number) algebra.Number {
	ratio := x.Quo(m, y)
	if ratio.IsFloat() {
		a, b := x.Float64(m), y.Float64(m)
		rest := math.Mod(a, b)
		if rest != 0 && rest < 0 != (b < 0) {
			rest += b
		}
		return algebra.FromFloat(rest)
	}
	exact, ok := ratio.Rat()
	if !ok {
		m.Fail(errors.New("a formula has no remainder"))
		return ratio
	}
	return x.Sub(m, y.Mul(m, algebra.FromInt(new(big.Int).Div(exact.Num(), exact.Denom()))))
}

func (r *run) otherOp(op string, left, right Value) (Value, error) {
	a, leftText := left.(String)
	b, rightText := right.(String)
	if op == "+" && leftText && rightText {
		return r.join(a, b), nil
	}
	err := undefinedOp(op, left, right)
	for _, v := range [2]Value{left, right} {
		switch v.(type) {
		case List:
			return nil, Hint(err, "join lists with concat(xs, ys), and work item by item with [2*x for x in xs]; a class has no comma: [1 2]")
		case String:
			return nil, Hint(err, "str(x) turns a value into text")
		case None:
			return nil, Mismatch("a value", v)
		}
	}
	return nil, err
}

// join copies in pieces, between which it can stop.
func (r *run) join(a, b String) String {
	const piece = 1 << 20
	var text strings.Builder
	if r.m.Fits("this string", float64(len(a)+len(b))) {
		text.Grow(len(a) + len(b))
	}
	for _, part := range [2]String{a, b} {
		for ; len(part) > 0 && !r.m.Stopped(); part = part[min(piece, len(part)):] {
			text.WriteString(string(part[:min(piece, len(part))]))
		}
	}
	return String(text.String())
}

func undefinedOp(op string, left, right Value) error {
	return fmt.Errorf("%s is not defined for %s and %s", op, withArticle(left.Type()), withArticle(right.Type()))
}

func (r *run) equal(left, right Value) (bool, error) {
	if isAlgebraic(left) && isAlgebraic(right) {
		return r.equalAlgebraic(left, right)
	}
	switch a := left.(type) {
	case Bool, String:
		if left.Type() == right.Type() {
			return left == right, nil
		}
	case Record:
		if b, ok := right.(Record); ok {
			return r.equalRecords(a, b)
		}
	case Sequence:
		if b, ok := right.(Sequence); ok {
			same, err := a.Len() == b.Len(), r.m.Err()
			for i := 0; same && err == nil && i < a.Len() && !r.m.Stopped(); i++ {
				same, err = r.equal(a.At(i), b.At(i))
			}
			return same, err
		}
	}
	_, err := r.otherOp("==", left, right)
	return false, err
}

func (r *run) equalRecords(a, b Record) (bool, error) {
	for i, name := range a.names {
		other, missing := b.Get(name)
		if missing != nil {
			return false, nil
		}
		if same, err := r.equal(a.values.items[i], other); !same {
			return false, err
		}
	}
	return len(a.names) == len(b.names), nil
}

// checkSplit refuses a value that was made under another split.
func (r *run) checkSplit(v Value) error {
	switch v := v.(type) {
	case Poly:
		return v.value.CheckSplit(r.split)
	case Tensor:
		return v.Layout().Shape().CheckSplit(r.split)
	}
	return nil
}

// settle finishes a result: one float coefficient makes all of them floats, and no float may be infinite.
func (r *run) settle(v Value) (Value, error) {
	switch v := v.(type) {
	case nil:
		return None{}, nil
	case Number:
		if v.value.IsFloat() {
			return v, checkFinite(v.value.Float64(r.m))
		}
	case Poly:
		return r.spreadFloats(v)
	case Tensor:
		return r.settleTensor(v)
	}
	return v, nil
}

func checkFinite(x float64) error {
	switch {
	case math.IsNaN(x):
		return errors.New("the result is not a real number")
	case math.IsInf(x, 0):
		return errors.New("the result is beyond the range of floats")
	}
	return nil
}
