package symbolic

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestPrintedForm(t *testing.T) {
	for _, c := range [][2]string{
		{"(H - 1/2)/(2*H + 1)", "(2*H - 1)/(4*H + 2)"},
		{"(a^2 - 1)/(a - 1)", "a + 1"},
		{"(b + a)^2", "a^2 + 2*a*b + b^2"},
		{"T*T/4", "T^2/4"},
		{"a/2 + 1/2", "(a + 1)/2"},
		{"1/H/2", "1/(2*H)"},
		{"a/-b", "-a/b"},
		{"(a + 1)/b/c", "(a + 1)/(b*c)"},
		{"(a + 1)/b^2", "(a + 1)/b^2"},
		{"1/(a - b^2)", "-1/(b^2 - a)"},
		{"a - a", "0"},
		{"a^(10^9)", "a^1000000000"},
		{"gamma(1 + 2*H)^2/gamma(1 + 4*H)", "gamma(2*H + 1)^2/gamma(4*H + 1)"},
		{"gamma(H)", "gamma(H + 1)/H"},
		{"gamma(6)", "120"},
		{"gamma(-1/2)", "-4*gamma(3/2, exact=true)"},
		{"gamma(1/(H + 1) + 2)/gamma(1/(H + 1) + 1)", "(H + 2)/(H + 1)"},
		{"T^(2*H)*T^(2*H)", "T^(4*H)"},
		{"T*T^(2*H)", "T^(2*H + 1)"},
		{"T^(H/2)*T^(H/3)*T^(H/6)", "T^H"},
		{"T^(-1/2)", "1/T^(1/2)"},
		{"T^(1 - H)", "T^(-H + 1)"},
		{"T^(1/2)*T^(3/2)", "T^2"},
		{"T^((a - b^2)/(c + 1)) + 1", "T^((-b^2 + a)/(c + 1)) + 1"},
		{"(T^(3/2))^(2/3)", "T"},
		{"(a^2)^(1/2)", "(a^2)^(1/2)"},
		{"(T^H)^(1/2)", "(T^H)^(1/2)"},
		{"1^H", "1"},
		{"0^(-H)", "0^(-H)"},
		{"4^(1/2)", "2"},
		{"4^H", "2^(2*H)"},
		{"(2^(1/2))^2", "2"},
		{"(1 + 2^(1/2))^3", "5*pow(2, 1/2, exact=true) + 7"},
		{"(1/2)^(1/2)", "pow(2, 1/2, exact=true)/2"},
		{"(1000003^6)^(1/3)", "1000006000009"},
		{"2^(1/2^60)", "pow(2, 1/1152921504606846976, exact=true)"},
		{"(-1)^(10^30 + 1)", "-1"},
		{"log(12)", "2*log(2, exact=true) + log(3, exact=true)"},
		{"log(2^H)", "H*log(2, exact=true)"},
		{"diff(T^(2*H), T)", "2*H*T^(2*H - 1)"},
		{"diff(T^(2*H), H)", "2*T^(2*H)*log(T)"},
		{"diff(T*gamma(H + 1), T)", "gamma(H + 1)"},
		{"subs(a/b, a, b, b, a)", "b/a"},
		{"subs(T^(2*H), T, -1, H, 1/2)", "-1"},
		{"subs(T^(2*H), T, 0, H, 1/3)", "0"},
		{"subs(T^(2*H), T, 2, H, 1/10)", "pow(2, 1/5, exact=true)"},
		{"subs(gamma(2 - H), H, 1)", "1"},
		{"subs(gamma(H + 5), H, -3)", "1"},
		{"subs(gamma(2*H)/gamma(H), H, 0)", "1/2"},
	} {
		m := newMeter(t)
		x := parse(m, c[0])
		assert.Equal(t, c[1], x.String(), c[0])
		assert.True(t, x.identical(parse(m, x.String())), c[0])
	}
}

func TestLaTeX(t *testing.T) {
	for _, c := range [][2]string{
		{"(1 - 2*H)/(4*H + 2)", `-\frac{2 H - 1}{4 H + 2}`},
		{"mu*a12^2 - drift_x", `a_{12}^{2} \mu - \mathit{drift}_{x}`},
		{"3*2^H*gamma(H + 1)^2/T", `\frac{3 \cdot 2^{H} \Gamma\left(H + 1\right)^{2}}{T}`},
		{"T^(H + 1/2)*log(T)", `T^{H + \frac{1}{2}} \log\left(T\right)`},
	} {
		assert.Equal(t, c[1], parse(newMeter(t), c[0]).LaTeX())
	}
}

func TestShape(t *testing.T) {
	m := newMeter(t)
	assert.True(t, parse(m, "1 - a").IsSum())
	assert.False(t, parse(m, "(a + 1)/2").IsSum())
	assert.False(t, parse(m, "-a").IsSum())
	assert.True(t, parse(m, "a - b^2").IsNegative())
	assert.False(t, parse(m, "1/(b^2 - a)").IsNegative())
	assert.Equal(t, []string{"H", "T", "a"}, parse(m, "a*gamma(T^H)").Symbols())
	assert.Empty(t, parse(m, "gamma(1/3)").Symbols())
}

func TestFactored(t *testing.T) {
	for _, c := range [][3]string{
		{"(2*H - 1)/(4*H + 2)", "(2*H - 1)/(2*(2*H + 1))", `\frac{2 H - 1}{2 \left(2 H + 1\right)}`},
		{"a^2 - b^2", "(a - b)*(a + b)", `\left(a - b\right) \left(a + b\right)`},
		{"-a - 1", "-(a + 1)", `-\left(a + 1\right)`},
		{"a + 1", "a + 1", "a + 1"},
		{"1/(a + 1)", "1/(a + 1)", `\frac{1}{a + 1}`},
		{"2*a^3 + 4*a^2 + 2*a", "2*a*(a + 1)^2", `2 a \left(a + 1\right)^{2}`},
		{"a^3 - 1", "(a - 1)*(a^2 + a + 1)", `\left(a - 1\right) \left(a^{2} + a + 1\right)`},
		{"0", "0", "0"},
	} {
		m := newMeter(t)
		text, latex := parse(m, c[0]).Factored(m)
		assert.Equal(t, c[1:], []string{text, latex})
	}
}
