package eval

import (
	"context"
	"fmt"
	"math"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Map applies one of two versions of a function, as t is exact or float. The result keeps no method or errors.
func (t Tensor) Map(ctx context.Context,
	exact func(algebra.Tensor[algebra.Number], context.Context) (algebra.Tensor[algebra.Number], error),
	float func(algebra.Tensor[algebra.Float], context.Context) (algebra.Tensor[algebra.Float], error)) (Tensor, error) {
	var result Tensor
	var err error
	if t.exact != nil {
		result, err = tensorResult(exact(*t.exact, ctx))
	} else {
		result, err = tensorResult(float(*t.float, ctx))
	}
	result.Info = TensorInfo{Psi: t.Info.Psi, AnyDim: t.Info.AnyDim}
	return result, err
}

func tensorResult[T interface {
	algebra.Number | algebra.Float
	algebra.Scalar[T]
}](a algebra.Tensor[T], err error) (Tensor, error) {
	return NewTensor(a), err
}

// Reshape carries t and its errors to another shape, as [algebra.Tensor.Reshape] does.
func (t Tensor) Reshape(ctx context.Context, shape algebra.Shape) (Tensor, error) {
	reshape := func(a floatTensor, ctx context.Context) (floatTensor, error) { return a.Reshape(ctx, shape) }
	result, err := t.Map(ctx, func(a exactTensor, ctx context.Context) (exactTensor, error) { return a.Reshape(ctx, shape) }, reshape)
	if result.Info.Method = t.Info.Method; err == nil && t.Info.Errors != nil {
		var errs floatTensor
		errs, err = reshape(*t.Info.Errors, ctx)
		result.Info.Errors = &errs
	}
	return result, err
}

func (r *run) settleTensor(t Tensor) (Value, error) {
	for i := 0; i < t.Layout().Len() && (i%4096 > 0 || !r.m.Stopped()); i++ {
		if t.float != nil {
			if x := float64(t.float.At(i)); x-x != 0 {
				return nil, checkFinite(math.Inf(1))
			}
		} else if t.exact.At(i).IsFloat() {
			floats, err := t.Floats(r.m.Context())
			if err != nil {
				return nil, err
			}
			result := NewTensor(floats)
			result.Info = t.Info
			return r.settleTensor(result)
		}
	}
	return t, r.m.Err()
}

// tensorsFrom makes tensors of two operands. A polynomial takes the truncation of the tensor beside it.
func (r *run) tensorsFrom(left, right Value, convert func(Value) (poly, error)) (a, b Tensor, err error) {
	like := func(v Value, model Tensor) (Tensor, error) {
		p, err := convert(v)
		if err != nil {
			return Tensor{}, err
		}
		shape := model.Layout().Shape()
		shape.Dim = max(shape.Dim, int(p.MaxLetter()))
		t, err := tensorResult(p.Tensor(r.m.Context(), shape))
		t.Info = TensorInfo{Psi: model.Info.Psi, AnyDim: true}
		return t, err
	}
	a, leftTensor := left.(Tensor)
	b, rightTensor := right.(Tensor)
	switch {
	case !leftTensor:
		a, err = like(left, b)
	case !rightTensor:
		b, err = like(right, a)
	}
	return a, b, err
}

// onBoth applies the exact version of a function if both tensors are exact, and otherwise the float one.
func onBoth[E, F any](ctx context.Context, a, b Tensor,
	exact func(exactTensor, context.Context, exactTensor) (E, error),
	float func(floatTensor, context.Context, floatTensor) (F, error)) (e E, f F, isExact bool, err error) {
	if a.exact != nil && b.exact != nil {
		e, err = exact(*a.exact, ctx, *b.exact)
		return e, f, true, err
	}
	x, err := a.Floats(ctx)
	if err != nil {
		return e, f, false, err
	}
	y, err := b.Floats(ctx)
	if err == nil {
		f, err = float(x, ctx, y)
	}
	return e, f, false, err
}

// Combine is [Tensor.Map] for two tensors. It takes the exact version if both are exact.
func (t Tensor) Combine(ctx context.Context, b Tensor,
	exact func(algebra.Tensor[algebra.Number], context.Context, algebra.Tensor[algebra.Number]) (algebra.Tensor[algebra.Number], error),
	float func(algebra.Tensor[algebra.Float], context.Context, algebra.Tensor[algebra.Float]) (algebra.Tensor[algebra.Float], error),
) (Tensor, error) {
	e, f, isExact, err := onBoth(ctx, t, b, exact, float)
	result := NewTensor(f)
	if isExact {
		result = NewTensor(e)
	}
	result.Info = TensorInfo{Psi: t.Info.Psi && b.Info.Psi, AnyDim: t.Info.AnyDim && b.Info.AnyDim}
	return result, err
}

func (r *run) tensorProduct(left, right Value) (Value, error) {
	a, b, err := r.tensorsFrom(left, right, AsPoly)
	if err != nil {
		return nil, err
	}
	product, err := a.Combine(r.m.Context(), b, exactTensor.Mul, floatTensor.Mul)
	product.Info.Psi = false // the product of Ψ-coordinates is odot
	return product, err
}

// tensorOp applies an arithmetic operator to numbers, polynomials and tensors, of which at least one is a tensor.
func (r *run) tensorOp(op string, left, right Value) (Value, error) {
	x, leftNumber := left.(Number)
	y, rightNumber := right.(Number)
	switch {
	case op == "+" || op == "-":
		return r.addTensors(op, left, right)
	case op == "*" && leftNumber:
		return r.scaleTensor(right.(Tensor), x.value)
	case op == "*" && rightNumber:
		return r.scaleTensor(left.(Tensor), y.value)
	case op == "*":
		return r.tensorProduct(left, right)
	case op == "/" && rightNumber:
		return r.scaleTensor(left.(Tensor), algebra.Int(1).Quo(r.m, y.value))
	case op == "^" && rightNumber:
		n, err := AsInt(right)
		if err != nil {
			return nil, fmt.Errorf("the exponent of a tensor: %w", err)
		}
		return left.(Tensor).Map(r.m.Context(),
			func(a exactTensor, ctx context.Context) (exactTensor, error) { return a.Pow(ctx, n) },
			func(a floatTensor, ctx context.Context) (floatTensor, error) { return a.Pow(ctx, n) })
	}
	return nil, undefinedOp(op, left, right)
}

func (r *run) scaleTensor(t Tensor, c algebra.Number) (Tensor, error) {
	ctx := r.m.Context()
	result, err := t.Map(ctx,
		func(a exactTensor, ctx context.Context) (exactTensor, error) { return a.Scale(ctx, c) },
		func(a floatTensor, ctx context.Context) (floatTensor, error) {
			return a.Scale(ctx, algebra.Float(c.Mul(r.m, algebra.FromFloat(1)).Float64(r.m)))
		})
	if err == nil && t.Info.Errors != nil {
		var errs floatTensor
		errs, err = t.Info.Errors.Scale(ctx, algebra.Float(math.Abs(c.Float64(r.m))))
		result.Info.Errors = &errs
	}
	return result, err
}

func (r *run) addTensors(op string, left, right Value) (Value, error) {
	ctx := r.m.Context()
	a, b, err := r.tensorsFrom(left, right, summand)
	if err == nil && op == "-" {
		b, err = r.scaleTensor(b, algebra.Int(-1))
	}
	if err != nil {
		return nil, err
	}
	sum, err := a.Combine(ctx, b, exactTensor.Add, floatTensor.Add)
	known := func(t Tensor) bool { return t.exact != nil || t.Info.Errors != nil }
	if err != nil || sum.exact != nil || !known(a) || !known(b) {
		return sum, err
	}
	errs, err := algebra.MapTensor(ctx, *sum.float, func(_ *budget.Meter, _ int, x algebra.Float) algebra.Float {
		return max(x, -x) * 0x1p-52
	})
	for _, t := range [2]Tensor{a, b} {
		if err == nil && t.Info.Errors != nil {
			errs, err = errs.Add(ctx, *t.Info.Errors)
		}
	}
	sum.Info.Errors = &errs
	return sum, err
}
