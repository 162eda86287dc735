package symbolic

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

func TestFieldLaws(t *testing.T) {
	g := newGenerator(t)
	m := g.m
	for range 300 {
		x, y, z := g.fraction(), g.fraction(), g.fraction()
		before := x.String()
		requireSame(t, x.Add(m, y), y.Add(m, x))
		requireSame(t, x.Mul(m, y), y.Mul(m, x))
		requireSame(t, x.Add(m, y).Add(m, z), x.Add(m, y.Add(m, z)))
		requireSame(t, x.Mul(m, y).Mul(m, z), x.Mul(m, y.Mul(m, z)))
		requireSame(t, x.Mul(m, y.Add(m, z)), x.Mul(m, y).Add(m, x.Mul(m, z)))
		requireSame(t, x, x.Add(m, y).sub(m, y))
		requireSame(t, x, x.Mul(m, y).Quo(m, y))
		requireSame(t, integer(1), x.PowInt(m, -3).Mul(m, x).Mul(m, x).Mul(m, x))
		requireSame(t, x, parse(m, before))
		require.Equal(t, before, x.String())
	}
}

func TestSubsCommutesWithArithmetic(t *testing.T) {
	g := newGenerator(t)
	checked := 0
	for i := range 300 {
		x, y := g.fraction(), g.fraction()
		values := map[string]*Expr{"a": g.rational(), "b": g.rational(), "c": g.rational()}
		if i%3 == 0 {
			values = map[string]*Expr{"a": g.polynomial("bd", 2, 1), "b": Symbol("a")}
		}
		m := budget.Start(t.Context())
		u, v := x.Subs(m, values), y.Subs(m, values)
		if quotient := u.Quo(m, v); m.Err() == nil {
			requireSame(t, u.Add(g.m, v), x.Add(g.m, y).Subs(g.m, values))
			requireSame(t, u.Mul(g.m, v), x.Mul(g.m, y).Subs(g.m, values))
			requireSame(t, quotient, x.Quo(g.m, y).Subs(g.m, values))
			checked++
		} else {
			require.ErrorContains(t, m.Err(), "division by zero")
		}
	}
	require.Greater(t, checked, 200)
}

func TestDiffRules(t *testing.T) {
	g := newGenerator(t)
	m := g.m
	for range 60 {
		x, y := g.fraction(), g.fraction().Mul(m, Pow(m, Symbol("a"), g.polynomial("ab", 2, 1)))
		dx, dy := x.Diff(m, "a"), y.Diff(m, "a")
		require.True(t, x.Add(m, y).Diff(m, "a").Equal(m, dx.Add(m, dy)))
		require.True(t, x.Mul(m, y).Diff(m, "a").Equal(m, dx.Mul(m, y).Add(m, x.Mul(m, dy))))
		require.True(t, dy.Diff(m, "b").Equal(m, y.Diff(m, "b").Diff(m, "a")))
	}
}

func TestGCDOfConstructedMultiples(t *testing.T) {
	g := newGenerator(t)
	m := g.m
	for i := range 400 {
		names := "abcdefghijkl"[:[]int{1, 2, 3, 12}[i%4]]
		common, u := g.polynomial(names, 4, 3), g.polynomial(names, 4, 3)
		v := u.Mul(m, g.polynomial(names, 2, 2)).Add(m, integer(1)) // coprime to u
		both, _ := align(m, common.Mul(m, u), common.Mul(m, v))
		want, _ := common.over(both.vars)
		c := cancel(m, both.numX, both.numY)
		require.True(t, want.equal(c.gcd), "%v, %v, %v", common, u, v)
		require.True(t, both.numX.equal(c.left.mul(m, want)) && both.numY.equal(c.right.mul(m, want)))
		for _, absent := range absentFromGCD(m, both.numX, both.numY) {
			require.Zero(t, want.degreeIn(absent))
		}
		if len(names) <= 2 {
			require.True(t, want.equal(remainderGCD(m, both.numX, both.numY)), "%v, %v, %v", common, u, v)
		}
	}
}

func TestSparseAndDenseProductsAgree(t *testing.T) {
	g := newGenerator(t)
	for range 200 {
		both, _ := align(g.m, g.polynomial("ab", 9, 4), g.polynomial("ab", 9, 4))
		require.True(t, both.numX.mul(g.m, both.numY).equal(mulSparse(g.m, both.numX, both.numY)))
	}
}

func TestGCDOfLongIntegers(t *testing.T) {
	m := newMeter(t)
	common := powInteger(m, big.NewInt(7), 9000)
	a, b := powInteger(m, big.NewInt(-3), 50001), powInteger(m, big.NewInt(5), 33000)
	require.Zero(t, common.Cmp(gcdInt(m, a.Mul(a, common), b.Mul(b, common))))
	require.Zero(t, b.Cmp(gcdInt(m, b, b)))
}

func TestFactorsOfConstructedProducts(t *testing.T) {
	g := newGenerator(t)
	m := g.m
	for i := range 150 {
		names := "abc"[:1+i%3]
		x := parse(m, "3*a^2 + 1")
		for range 4 {
			x = x.Mul(m, g.polynomial(names, 3, 1).PowInt(m, 1+g.Int64N(2)))
		}
		low, _ := x.num.span()
		var nonLinear int64
		for _, f := range factorise(m, x.num.shift(-1, low)) {
			if degree := f.base[0].mono.degree(); degree > 1 {
				nonLinear += degree * f.count
			}
		}
		require.EqualValues(t, 2, nonLinear, "%v", x)
		x = x.Quo(m, g.polynomial(names, 3, 2))
		text, _ := x.Factored(m)
		requireSame(t, x, parse(m, text))
	}
}
