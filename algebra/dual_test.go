package algebra_test

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/path"
)

// dual is value + slope·ε with ε² = 0: a host's scalar whose method Number loses the slope.
type dual struct{ value, slope algebra.Number }

func (x dual) Add(m *budget.Meter, y dual) dual {
	return dual{x.value.Add(m, y.value), x.slope.Add(m, y.slope)}
}

func (x dual) Mul(m *budget.Meter, y dual) dual {
	return dual{x.value.Mul(m, y.value), x.value.Mul(m, y.slope).Add(m, x.slope.Mul(m, y.value))}
}

func (x dual) Quo(m *budget.Meter, y dual) dual {
	quotient := x.value.Quo(m, y.value)
	return dual{quotient, x.slope.Sub(m, quotient.Mul(m, y.slope)).Quo(m, y.value)}
}

func (x dual) Neg() dual                                 { return dual{x.value.Neg(), x.slope.Neg()} }
func (x dual) IsZero() bool                              { return x.value.IsZero() && x.slope.IsZero() }
func (x dual) Bytes() int                                { return x.value.Bytes() + x.slope.Bytes() }
func (dual) From(_ *budget.Meter, n algebra.Number) dual { return dual{value: n} }
func (x dual) Number() algebra.Number                    { return x.value }

// results lists the coefficients that each operation gives, by its name and the word.
type results[T algebra.Scalar[T]] map[string]T

func (r results[T]) addPoly(name string, p algebra.Poly[T]) {
	for w, c := range p.Terms() {
		r[name+" "+w.String()] = c
	}
}

// everyOperation applies all generic functions to random operands, whose coefficients come from draw.
func everyOperation[T algebra.Scalar[T]](c trial, draw func() T) results[T] {
	r := results[T]{}
	polyOperations(c, r, draw)
	tensorOperations(c, r, draw)
	pathOperations(c, r, draw)
	return r
}

func polyOperations[T algebra.Scalar[T]](c trial, r results[T], draw func() T) {
	type poly = algebra.Poly[T]
	ctx := c.Context()
	sumOf := func(words ...algebra.Word) poly {
		return must(algebra.Collect(ctx, func(yield func(algebra.Word, T) bool) {
			for _, w := range words {
				yield(w, draw())
			}
		}))
	}
	var cubes []algebra.Word
	for i := range algebra.Letter(8) {
		cubes = append(cubes, algebra.NewWord(1+i/4, 1+i/2%2, 1+i%2))
	}
	p, q := sumOf(c.word(4), c.word(3), c.word(1)), sumOf(c.word(3), c.word(2))
	classP, classQ := must(p.Class(ctx, c.split)), must(q.Class(ctx, c.split))
	for name, result := range map[string]poly{
		"Shuffle":                must(p.Shuffle(ctx, q)),
		"Shuffle of classes":     must(classP.Shuffle(ctx, classQ)),
		"Shuffle of monomials":   must(sumOf(cubes[1]).Shuffle(ctx, sumOf(cubes[2]))),
		"Shuffle of full grades": must(sumOf(cubes...).Shuffle(ctx, sumOf(cubes...))),
		"GammaShuffle":           must(p.GammaShuffle(ctx, q, c.split)),
		"GammaShuffles":          must(algebra.GammaShuffles(ctx, []poly{classP}, []poly{classQ}, c.split))[0],
		"Psi":                    must(p.Psi(ctx, c.split)),
		"PsiInv":                 must(p.PsiInv(ctx, c.split)),
		"Psi of classes":         must(classP.Psi(ctx, c.split)),
		"PsiInv of classes":      must(classP.PsiInv(ctx, c.split)),
		"HalfShuffle":            must(p.HalfShuffle(ctx, q)),
		"Concat":                 must(p.Concat(ctx, q)),
		"Pow":                    must(q.Pow(ctx, 3)),
		"Lie":                    must(p.Lie(ctx, q)),
		"Reverse":                must(p.Reverse(ctx)),
		"Antipode":               must(p.Antipode(ctx)),
		"LeftQuotient":           must(p.LeftQuotient(ctx, q)),
		"RightQuotient":          must(p.RightQuotient(ctx, q)),
		"Sum":                    must(algebra.Sum(ctx, p, q)),
		"Scale":                  must(p.Scale(ctx, draw())),
		"Lift":                   must(classP.Lift(ctx)),
		"Truncate":               must(p.Truncate(ctx, algebra.MixedLevel(1, 2), c.split)),
	} {
		r.addPoly(name, result)
	}
	r["Dot"] = must(p.Dot(ctx, p))
	for name, terms := range map[string][]algebra.CoproductTerm[T]{
		"Deconcat":  must(p.Deconcat(ctx)),
		"Unshuffle": must(p.Unshuffle(ctx)),
	} {
		for _, t := range terms {
			r[name+" "+t.Left.String()+" | "+t.Right.String()] = t.Coefficient
		}
	}
}

func tensorOperations[T algebra.Scalar[T]](c trial, r results[T], draw func() T) {
	ctx := c.Context()
	shape := algebra.Shape{Dim: 2, Level: algebra.TotalLevel(3), Split: c.split}
	layout := must(algebra.NewLayout(ctx, shape))
	random := func(constant int64) algebra.Tensor[T] {
		coords := make([]T, layout.Len())
		for i := range coords {
			coords[i] = draw()
		}
		coords[0] = coords[0].From(budget.Start(ctx), algebra.Int(constant))
		return must(algebra.NewTensor(layout, coords))
	}
	a, b := random(1), random(0)
	shape.Symmetric = true
	class := must(a.Reshape(ctx, shape))
	for name, result := range map[string]algebra.Tensor[T]{
		"Add":            must(a.Add(ctx, b)),
		"Scale":          must(a.Scale(ctx, draw())),
		"Mul":            must(a.Mul(ctx, b)),
		"Mul of classes": must(class.Mul(ctx, class)),
		"Antipode":       must(a.Antipode(ctx)),
		"Exp":            must(b.Exp(ctx)),
		"Log":            must(a.Log(ctx)),
		"Inverse":        must(a.Inverse(ctx)),
		"Pow":            must(a.Pow(ctx, -2)),
		"Psi":            must(a.Psi(ctx, c.split)),
		"PsiInv":         must(class.PsiInv(ctx, c.split)),
		"Odot":           must(a.Odot(ctx, b, c.split)),
		"Tensor":         must(must(a.Poly(ctx)).Tensor(ctx, a.Shape())),
	} {
		r.addPoly("tensor "+name, must(result.Poly(ctx)))
	}
	r.addPoly("BracketCoefficients", must(b.BracketCoefficients(ctx, must(algebra.NewLyndonBasis(ctx, layout)))))
	r["tensor Dot"] = must(a.Dot(ctx, b))
	r["Pair"] = must(a.Pair(ctx, must(b.Poly(ctx))))
}

func pathOperations[T algebra.Scalar[T]](c trial, r results[T], draw func() T) {
	ctx := c.Context()
	random := func() path.Path[T] {
		return must(path.Build(ctx, 3, 2, func(*budget.Meter, int, int) T { return draw() }))
	}
	shapeOf := func(dim int) algebra.Shape {
		return algebra.Shape{Dim: dim, Level: algebra.TotalLevel(3), Split: c.split}
	}
	signature := func(p path.Path[T]) algebra.Tensor[T] { return must(p.Signature(ctx, shapeOf(p.Dim()))) }
	p, q := random(), random()
	for name, result := range map[string]algebra.Tensor[T]{
		"Signature":           signature(p),
		"WithTime":            signature(must(p.WithTime(ctx, draw()))),
		"WithBasepoint":       signature(must(p.WithBasepoint(ctx))),
		"LeadLag":             signature(must(p.LeadLag(ctx))),
		"Staircase":           signature(must(p.Staircase(ctx, c.split))),
		"MeanSignature":       must(path.MeanSignature(ctx, []path.Path[T]{p, q}, shapeOf(2), true)).Value,
		"PolynomialSignature": must(path.PolynomialSignature(ctx, [][]T{{draw(), draw()}, {draw(), draw(), draw()}}, draw(), shapeOf(2))),
	} {
		r.addPoly("path "+name, must(result.Poly(ctx)))
	}
}

// Computing with value + slope·x for a symbol x, and then differentiating at 0, is a second route to the slopes.
func TestDualNumbersKeepTheirSlopes(t *testing.T) {
	m := budget.Start(t.Context())
	x, atZero := algebra.Symbol("x"), map[string]algebra.Number{"x": {}}
	var duals []results[dual]
	draw := func(c trial) dual { return dual{algebra.Int(c.Int64N(5) - 2), algebra.Int(c.Int64N(5) - 2)} }
	forAll(t, 8, func(c trial) {
		duals = append(duals, everyOperation(c, func() dual { return draw(c) }))
	})
	forAll(t, 8, func(c trial) {
		formulas := everyOperation(c, func() algebra.Number {
			d := draw(c)
			return d.value.Add(m, d.slope.Mul(m, x))
		})
		got := duals[0]
		duals = duals[1:]
		for name, formula := range formulas {
			want := dual{formula.Subs(m, atZero), formula.Diff(m, "x").Subs(m, atZero)}
			require.Equal(t, want, got[name], name)
		}
		for name, coefficient := range got {
			require.True(t, coefficient.IsZero() || !formulas[name].IsZero(), name)
		}
	})
	require.NoError(t, m.Err())
}

// onALine returns a tensor in one letter.
func onALine(ctx context.Context, coords ...dual) algebra.Tensor[dual] {
	layout := must(algebra.NewLayout(ctx, algebra.Shape{Dim: 1, Level: algebra.TotalLevel(len(coords) - 1)}))
	return must(algebra.NewTensor(layout, coords))
}

func TestDualNumbersAreComparedWhole(t *testing.T) {
	ctx := t.Context()
	d := func(value, slope int64) dual { return dual{algebra.Int(value), algebra.Int(slope)} }
	group, other := onALine(ctx, d(1, 0), d(2, 1), d(2, 2)), onALine(ctx, d(1, 0), d(2, 1), d(2, 3))
	assert.True(t, must(group.Equal(ctx, group)))
	assert.False(t, must(group.Equal(ctx, other)))
	assert.True(t, must(must(group.Poly(ctx)).Equal(ctx, must(group.Poly(ctx)))))
	assert.False(t, must(must(group.Poly(ctx)).Equal(ctx, must(other.Poly(ctx)))))
	assert.True(t, must(group.IsGrouplike(ctx, 1e-9)))
	assert.False(t, must(other.IsGrouplike(ctx, 1e-9)))
	assert.False(t, must(onALine(ctx, d(1, 1), d(0, 0)).IsGrouplike(ctx, 1e-9)))
	assert.True(t, must(must(group.Log(ctx)).IsLie(ctx, 1e-9)))
	assert.False(t, must(must(other.Log(ctx)).IsLie(ctx, 1e-9)))
	assert.Equal(t, d(1, 3), must(onALine(ctx, d(0, 3)).Exp(ctx)).At(0))
	assert.Equal(t, d(0, 3), must(onALine(ctx, d(1, 3)).Log(ctx)).At(0))
}

func TestExpAndLogOfAnInexactConstantTerm(t *testing.T) {
	ctx := t.Context()
	m := budget.Start(ctx)
	for _, x := range []float64{1e-9, 0.3, 1, 1.5, 20} {
		a := onALine(ctx, dual{algebra.FromFloat(x), algebra.FromFloat(3)})
		exp, log := must(a.Exp(ctx)).At(0), must(a.Log(ctx)).At(0)
		assert.InEpsilon(t, math.Exp(x), exp.value.Float64(m), 1e-13)
		assert.InEpsilon(t, 3*math.Exp(x), exp.slope.Float64(m), 1e-13)
		assert.InDelta(t, math.Log(x), log.value.Float64(m), 1e-14)
		assert.InEpsilon(t, 3/x, log.slope.Float64(m), 1e-14)
	}
	layout := must(algebra.NewLayout(ctx, algebra.Shape{Dim: 1}))
	assert.Equal(t, algebra.Float(1.3549863193146328e308), must(must(algebra.NewTensor(layout, []algebra.Float{709.5})).Exp(ctx)).At(0))
	assert.Equal(t, algebra.Float(-713.8013788281542), must(must(algebra.NewTensor(layout, []algebra.Float{1e-310})).Log(ctx)).At(0))
}
