package quadform

import (
	"errors"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
)

type poly = algebra.Poly[algebra.Number]

// recorded is Σ x[i]·affine[i] plus products of two such sums, with x[0] = 1.
type recorded struct {
	affine   []poly
	products []product
}

// product is weight·before·(left op right)·after. It is multiplied out only at the end.
type product struct {
	weight        algebra.Number
	op            string
	left, right   []poly
	before, after []poly
}

var errUnsupported = errors.New("this operation cannot be recorded")

func (recorded) String() string { return "control" }
func (recorded) Type() string   { return "control" }

// lift makes a polynomial, or a letter, a constant of the same size as g.
func (g recorded) lift(c *eval.Call, v eval.Value) (recorded, bool, error) {
	if other, ok := v.(recorded); ok {
		return other, false, nil
	}
	p, err := eval.AsPoly(v)
	constant := recorded{affine: make([]poly, len(g.affine))}
	if err == nil {
		constant.affine[0], err = algebra.MapPoly(c.Context(), p,
			func(_ *budget.Meter, _ algebra.Word, x algebra.Number) algebra.Number { return x.Unrounded() })
	}
	return constant, true, err
}

// Operate records an operator.
func (g recorded) Operate(c *eval.Call, op string, left, right eval.Value) (eval.Value, error) {
	x, leftErr := eval.AsNumber(left)
	y, rightErr := eval.AsNumber(right)
	isSum := op == "+" || op == "-"
	switch {
	case op == "*" && leftErr == nil:
		return g.scale(c, x.Unrounded()), nil
	case op == "*" && rightErr == nil:
		return g.scale(c, y.Unrounded()), nil
	case op == "/" && rightErr == nil:
		return g.scale(c, algebra.Int(1).Quo(c.Meter(), y.Unrounded())), nil
	case isSum && (leftErr == nil && !x.IsZero() || rightErr == nil && !y.IsZero()):
		return nil, errUnsupported
	}
	a, leftConstant, err := g.lift(c, left)
	if err != nil {
		return nil, err
	}
	b, rightConstant, err := g.lift(c, right)
	switch {
	case err != nil:
		return nil, err
	case op == "+":
		return a.add(c, b), nil
	case op == "-":
		return a.add(c, b.scale(c, algebra.Int(-1))), nil
	case !slices.Contains([]string{"*", "⊗", "⧢", "•"}, op):
		return nil, errUnsupported
	case leftConstant:
		return b.times(c, op, a.affine[0], true)
	case rightConstant:
		return a.times(c, op, b.affine[0], false)
	case a.products != nil || b.products != nil:
		return nil, errUnsupported
	}
	return recorded{make([]poly, len(g.affine)), []product{{weight: algebra.Int(1), op: op, left: a.affine, right: b.affine}}}, nil
}

func (g recorded) mapAffine(c *eval.Call, f func(i int, p poly) (poly, error)) recorded {
	result := recorded{make([]poly, len(g.affine)), slices.Clone(g.products)}
	for i := 0; i < len(g.affine) && c.Err() == nil; i++ {
		var err error
		result.affine[i], err = f(i, g.affine[i])
		c.Meter().Fail(err)
	}
	return result
}

func (g recorded) scale(c *eval.Call, x algebra.Number) recorded {
	result := g.mapAffine(c, func(_ int, p poly) (poly, error) { return p.Scale(c.Context(), x) })
	for k := range result.products {
		result.products[k].weight = result.products[k].weight.Mul(c.Meter(), x)
	}
	return result
}

func (g recorded) add(c *eval.Call, h recorded) recorded {
	result := g.mapAffine(c, func(i int, p poly) (poly, error) { return algebra.Sum(c.Context(), p, h.affine[i]) })
	const bytesPerProduct = 1000
	if c.Meter().Fits("this cost", bytesPerProduct*float64(len(g.products)+len(h.products))) {
		result.products = append(result.products, h.products...)
	}
	return result
}

func multiply(c *eval.Call, op string, p, q poly) (poly, error) {
	switch op {
	case "⧢":
		return p.Shuffle(c.Context(), q)
	case "•":
		return p.GammaShuffle(c.Context(), q, c.Split())
	}
	return p.Concat(c.Context(), q)
}

// times multiplies by a constant polynomial on one side.
func (g recorded) times(c *eval.Call, op string, factor poly, onLeft bool) (eval.Value, error) {
	if g.products != nil && (op == "⧢" || op == "•") {
		return nil, errUnsupported
	}
	result := g.mapAffine(c, func(_ int, p poly) (poly, error) {
		if onLeft {
			return multiply(c, op, factor, p)
		}
		return multiply(c, op, p, factor)
	})
	for k := range result.products {
		p := &result.products[k]
		if onLeft {
			p.before = append(slices.Clip(p.before), factor)
		} else {
			p.after = append(slices.Clip(p.after), factor)
		}
	}
	return result, nil
}
