package symbolic

import "testing"

func BenchmarkArithmetic(b *testing.B) {
	const (
		first  = "((3*H + 5)^12 + H)/(H*(2*H + 1)^3*(4*H + 1)^2*(4*H - 1)*(H + 1)^3*(2*H + 3)^2*(4*H + 3)*(H + 2)^2)"
		second = "((2*H - 7)^11 + 1)/((2*H + 1)^2*(4*H + 1)*(4*H + 5)*(H + 1)^4*(2*H + 5)^2*(4*H + 3)*(H + 3)^2)"
		atoms  = "*T^(4*H)*(H + gamma(2*H + 1)^2/gamma(4*H + 1))"
	)
	for _, c := range [][3]string{
		{"fractions", first, second},
		{"same denominator", first, first + " + 1"},
		{"atoms", first + atoms, second + atoms},
		{"polynomials", "(a + 2*b + c + d)^4/24", "(a - b + 3*d)^4/6"},
		{"constant", "(a + 2*b + c + d)^4/24", "3/7"},
		{"monomials", "a*b/2", "b*c/3"},
	} {
		m := newMeter(b)
		x, y := parse(m, c[1]), parse(m, c[2])
		b.Run("add/"+c[0], func(b *testing.B) {
			for b.Loop() {
				x.Add(m, y)
			}
		})
		b.Run("mul/"+c[0], func(b *testing.B) {
			for b.Loop() {
				x.Mul(m, y)
			}
		})
	}
}

func BenchmarkGammaRatioAtANumber(b *testing.B) {
	m := newMeter(b)
	x, point := parse(m, "gamma(2*H + 1)^2/gamma(4*H + 1)"), map[string]*Expr{"H": parse(m, "3/10")}
	for b.Loop() {
		x.Subs(m, point).Approx(m, 128)
	}
}
