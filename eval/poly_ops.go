package eval

import (
	"errors"
	"fmt"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

func polyResult(p poly, err error) (Value, error) { return NewPoly(p), err }

// wordProduct applies an operator whose operands can only be words.
func (r *run) wordProduct(op string, left, right Value) (Value, error) {
	p, err := AsPoly(left)
	if err != nil {
		return nil, err
	}
	q, err := AsPoly(right)
	if err != nil {
		return nil, err
	}
	switch op {
	case "⧢":
		return polyResult(p.Shuffle(r.m.Context(), q))
	case "•":
		return polyResult(p.GammaShuffle(r.m.Context(), q, r.split))
	}
	return polyResult(p.Concat(r.m.Context(), q))
}

// polyOp applies an arithmetic operator to numbers and polynomials, of which at least one is a polynomial.
func (r *run) polyOp(op string, left, right Value) (Value, error) {
	ctx := r.m.Context()
	p, leftPoly := left.(Poly)
	q, rightPoly := right.(Poly)
	switch {
	case op == "+" || op == "-":
		a, b, err := summands(left, right)
		if err == nil && op == "-" {
			b, err = b.Scale(ctx, algebra.Int(-1))
		}
		if err != nil {
			return nil, err
		}
		return polyResult(algebra.Sum(ctx, a, b))
	case op == "*" && leftPoly && rightPoly:
		return polyResult(p.value.Concat(ctx, q.value))
	case op == "*" && leftPoly:
		return polyResult(p.value.Scale(ctx, right.(Number).value))
	case op == "*":
		return polyResult(q.value.Scale(ctx, left.(Number).value))
	case op == "/" && !rightPoly:
		divisor := right.(Number).value
		algebra.Int(1).Quo(r.m, divisor) // 0/0 is an error too
		return polyResult(algebra.MapPoly(ctx, p.value, func(m *budget.Meter, _ algebra.Word, c algebra.Number) algebra.Number {
			return c.Quo(m, divisor)
		}))
	case op == "^" && leftPoly:
		n, err := AsInt(right)
		if err != nil {
			return nil, fmt.Errorf("the exponent of a polynomial: %w", err)
		}
		return polyResult(p.value.Pow(ctx, n))
	}
	return nil, undefinedOp(op, left, right)
}

// summand returns what may be added to a polynomial. Of the numbers that is 0 alone.
func summand(v Value) (poly, error) {
	n, ok := v.(Number)
	if !ok || n.value.IsZero() {
		return AsPoly(v)
	}
	text := fmt.Sprintf("%.40s", n)
	if n.value.IsSymbolic() {
		text = "(" + text + ")"
	}
	hint := "write " + text + "*∅ for the constant"
	if i, ok := n.value.Int64(); ok && i > 0 {
		hint = "write e" + text + " for the letter, or " + text + "*∅ for the constant"
	}
	return poly{}, Hint(fmt.Errorf("the number %s does not mix with words", text), hint)
}

func summands(left, right Value) (p, q poly, err error) {
	if p, err = summand(left); err == nil {
		q, err = summand(right)
	}
	return p, q, err
}

func (r *run) spreadFloats(p Poly) (Value, error) {
	floats := 0
	for _, c := range p.value.Terms() {
		if c.IsFloat() {
			floats++
			if err := checkFinite(c.Float64(r.m)); err != nil {
				return nil, err
			}
		}
	}
	if floats == 0 || floats == p.value.Len() {
		return p, nil
	}
	return polyResult(p.value.Scale(r.m.Context(), algebra.FromFloat(1)))
}

func (r *run) quotient(v Value) (Value, error) {
	if err := r.checkSplit(v); err != nil {
		return nil, err
	}
	const listHint = "[x] without a comma is the class of x; the list of one item is [x,]"
	if t, ok := v.(Tensor); ok {
		shape := t.Layout().Shape()
		shape.Symmetric, shape.Split = true, r.split
		return t.Reshape(r.m.Context(), shape)
	}
	p, err := AsPoly(v)
	var h hinted
	switch {
	case err == nil:
		return polyResult(p.Class(r.m.Context(), r.split))
	case v.Type() == "number" && errors.As(err, &h):
		return nil, Hint(h.error, listHint+"; "+h.hint)
	}
	return nil, Hint(fmt.Errorf("%s has no class", withArticle(v.Type())), listHint)
}

// accumulator applies operators from the left. It holds back a run of added
// polynomials and merges them at once, so that a long sum is not quadratic.
type accumulator struct {
	*run
	value   Value
	pending []poly
	held    int64 // on the meter before the first operand
}

func (a *accumulator) apply(op string, operand Value) error {
	total, leftPoly := a.value.(Poly)
	term, rightPoly := operand.(Poly)
	if leftPoly && rightPoly && (op == "+" || op == "-") && total.Type() == term.Type() {
		if err := a.checkSplit(term); err != nil {
			return err
		}
		p, err := term.value, a.checkSplit(total)
		if op == "-" && err == nil {
			p, err = p.Scale(a.m.Context(), algebra.Int(-1))
		}
		a.pending = append(a.pending, p)
		return err
	}
	left, err := a.result()
	if err == nil {
		a.value, err = a.binary(op, left, operand)
	}
	if err != nil {
		return err
	}
	a.m.ReleaseTo(a.held)
	return a.admit(a.value)
}

func (a *accumulator) result() (Value, error) {
	if len(a.pending) == 0 {
		return a.value, nil
	}
	sum, err := algebra.Sum(a.m.Context(), append([]poly{a.value.(Poly).value}, a.pending...)...)
	if a.pending = nil; err == nil {
		a.value, err = a.spreadFloats(NewPoly(sum))
	}
	return a.value, err
}
