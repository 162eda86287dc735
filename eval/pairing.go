package eval

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

func (r *run) pair(left, right Value) (Value, error) {
	ctx := r.m.Context()
	a, leftTensor := left.(Tensor)
	b, rightTensor := right.(Tensor)
	switch {
	case leftTensor && rightTensor:
		exact, float, isExact, err := onBoth(ctx, a, b, exactTensor.Dot, floatTensor.Dot)
		if !isExact {
			exact = float.Number()
		}
		return NewNumber(exact), err
	case leftTensor:
		return r.pair(right, left)
	}
	p, err := AsPoly(left)
	if err != nil {
		return nil, err
	}
	if rightTensor {
		return r.pairWithTensor(p, b)
	}
	q, err := AsPoly(right)
	if err != nil {
		return nil, err
	}
	x, err := p.Dot(ctx, q)
	return NewNumber(x), err
}

func (r *run) pairWithTensor(p poly, t Tensor) (Value, error) {
	ctx := r.m.Context()
	if shape := t.Layout().Shape(); t.Info.AnyDim && int(p.MaxLetter()) > shape.Dim {
		shape.Dim = int(p.MaxLetter())
		var err error
		if t, err = t.Reshape(ctx, shape); err != nil {
			return nil, err
		}
	}
	if t.exact != nil {
		x, err := t.exact.Pair(ctx, p)
		return NewNumber(x), err
	}
	floats, err := algebra.MapPoly(ctx, p, func(m *budget.Meter, _ algebra.Word, c algebra.Number) algebra.Float {
		return algebra.Float(c.Mul(m, algebra.FromFloat(1)).Float64(m))
	})
	if err != nil {
		return nil, err
	}
	x, err := t.float.Pair(ctx, floats)
	return NewNumber(x.Number()), err
}

// equalAlgebraic compares numbers, polynomials and tensors.
func (r *run) equalAlgebraic(left, right Value) (bool, error) {
	ctx := r.m.Context()
	for _, v := range [2]Value{left, right} {
		if err := r.checkSplit(v); err != nil {
			return false, err
		}
	}
	x, leftNumber := left.(Number)
	y, rightNumber := right.(Number)
	a, leftTensor := left.(Tensor)
	b, rightTensor := right.(Tensor)
	switch {
	case leftNumber && rightNumber:
		return x.value.Equal(r.m, y.value), nil
	case leftTensor && rightTensor:
		exact, float, _, err := onBoth(ctx, a, b, exactTensor.Equal, floatTensor.Equal)
		return exact || float, err
	case rightTensor:
		return r.equalAlgebraic(right, left)
	case leftTensor:
		terms, err := a.Poly(ctx)
		if err != nil {
			return false, err
		}
		left = NewPoly(terms)
	}
	p, q, err := summands(left, right)
	if err != nil {
		return false, err
	}
	return p.Equal(ctx, q)
}
