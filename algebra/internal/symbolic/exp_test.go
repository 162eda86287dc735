package symbolic

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestExponentialsPrintAndReadBack(t *testing.T) {
	for _, c := range [][2]string{
		{"exp(0)", "1"},
		{"exp(a)*exp(-a)", "1"},
		{"exp(a)*exp(b + 1)", "exp(a + b + 1)"},
		{"1/exp(a*T)^2", "exp(-2*T*a)"},
		{"(1 - exp(-2*a*T))/(4*a)", "(1 - exp(-2*T*a))/(4*a)"},
		{"1 - exp(-a)", "1 - exp(-a)"},
		{"exp(a/2)*exp(a/3)", "exp(5*a/6)"},
		{"exp(1/2)^2", "exp(1, exact=true)"},
		{"(exp(a) - 1)/(exp(a/2) - 1)", "exp(a/2) + 1"},
		{"1/(1 + exp(-a))", "exp(a)/(exp(a) + 1)"},
		{"(4*exp(a))^(1/2)", "2*exp(a/2)"},
		{"exp(a)^b", "exp(a*b)"},
		{"log(2*exp(a - 1))", "a + log(2, exact=true) - 1"},
		{"exp(H*log(T) + log(3))", "3*T^H"},
		{"diff(exp(-a*T^2), T)", "-2*T*a*exp(-T^2*a)"},
		{"subs(exp(a*T) - exp(b), a, 2, b, 2*T)", "0"},
		{"subs(exp(-a*T), a, 0)", "1"},
	} {
		m := newMeter(t)
		x := parse(m, c[0])
		assert.Equal(t, c[1], x.String(), c[0])
		requireSame(t, x, parse(m, x.String()))
	}
	assert.Equal(t, `\frac{1 - e^{-2 T a}}{4 a}`, parse(newMeter(t), "(1 - exp(-2*a*T))/(4*a)").LaTeX())
}

func TestExpTurnsSumsIntoProducts(t *testing.T) {
	g := newGenerator(t)
	for range 200 {
		x, y := g.polynomial("abc", 3, 2), g.polynomial("abc", 3, 2)
		requireSame(t, Exp(g.m, x.Add(g.m, y)), Exp(g.m, x).Mul(g.m, Exp(g.m, y)))

		x, y = g.fraction(), g.fraction()
		product := Exp(g.m, x).Mul(g.m, Exp(g.m, y))
		require.True(t, Exp(g.m, x.Add(g.m, y)).Equal(g.m, product), "%v and %v", x, y)
		require.False(t, Exp(g.m, x.sub(g.m, y)).Equal(g.m, product), "%v and %v", x, y)
		require.True(t, product.Equal(g.m, parse(g.m, product.String())), product)
		requireSame(t, x.Add(g.m, y), Log(g.m, product))
	}
}

func TestExponentialsOfLongFractions(t *testing.T) {
	m := newMeter(t)
	quotient := parse(m, "(1 + exp(123456789/10^9))/(1 + exp(987654321/10^9))")
	assert.True(t, quotient.Mul(m, parse(m, "1 + exp(987654321/10^9)")).Equal(m, parse(m, "1 + exp(123456789/10^9)")))
	assert.True(t, parse(m, "exp(a/10^30)^2").Equal(m, parse(m, "exp(2*a/10^30)")))
	assert.Equal(t, "2.718281828459045235360287471352662497757e+00", parse(m, "exp(1)").Approx(m, 150).Text('e', 39))
	assert.Equal(t, "5.000000000000000000000000000000000000000e-01",
		parse(m, "(exp(1/10^60) - 1 - 1/10^60)*10^120").Approx(m, 150).Text('e', 39))
}

func BenchmarkSumsOfExponentials(b *testing.B) {
	m := newMeter(b)
	mean := parse(m, "c + (x - c)*exp(-a*T)")
	variance := parse(m, "s^2*(1 - exp(-2*a*T))/(2*a)")
	for b.Loop() {
		// The moments of a normal variable: M(n+1) = mean·M(n) + n·variance·M(n−1).
		before, moment := integer(1), mean
		for n := int64(1); n < 10; n++ {
			before, moment = moment, mean.Mul(m, moment).Add(m, integer(n).Mul(m, variance).Mul(m, before))
		}
	}
}
