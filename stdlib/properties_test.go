package stdlib_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// source writes random code.
type source struct {
	*rand.Rand
	symbolic bool
}

func (s source) pick(choices ...string) string { return choices[s.IntN(len(choices))] }

func (s source) rational() string {
	return fmt.Sprintf("(%d/%d%s)", s.IntN(19)-9, 1+s.IntN(5), s.pick("", "", "", "*10^25"))
}

// number never divides by zero, whatever the symbols are.
func (s source) number(depth int) string {
	switch {
	case !s.symbolic || depth == 0 && s.IntN(2) == 0:
		return s.rational()
	case depth == 0:
		return s.pick("a", "b", "a", "b", "2^a", "gamma(b^2 + 1/2)")
	case s.IntN(4) == 0:
		return fmt.Sprintf("(%s/(1 + %s^2))", s.number(depth-1), s.pick("a", "b", "(a - b)"))
	}
	return fmt.Sprintf("(%s %s %s)", s.number(depth-1), s.pick("+", "-", "*"), s.number(depth-1))
}

func (s source) poly() string {
	terms := make([]string, 1+s.IntN(3))
	for i := range terms {
		letters := make([]string, s.IntN(4))
		for j := range letters {
			letters[j] = s.pick("1", "2", "3", "12")
		}
		terms[i] = fmt.Sprintf("%s*word(%q)", s.number(1), strings.Join(letters, " ")+" ")
	}
	return "(" + strings.Join(terms, " + ") + ")"
}

func (s source) value(depth int) string {
	switch kind := s.IntN(5); {
	case kind == 0:
		return s.number(2)
	case kind == 1:
		return "[" + s.poly() + "]"
	case kind == 2 && depth > 0:
		items := ""
		for range s.IntN(3) {
			items += s.value(depth-1) + ","
		}
		return "[" + items + "]"
	}
	return s.poly()
}

func forAll(t *testing.T, cases int, property func(session, source)) {
	s := newSession(t)
	for seed := range uint64(cases) {
		r := source{rand.New(rand.NewPCG(seed, 3)), seed%2 == 0}
		require.Empty(t, s.run("symbol a, b; regular "+r.pick("1", "2", "1 3", "12")))
		property(s, r)
	}
}

func TestPrintingThenParsingIsTheIdentity(t *testing.T) {
	forAll(t, 300, func(s session, r source) {
		printed := s.run("x = " + r.value(2) + "; x")
		require.Equal(t, printed+"\ntrue", s.run("y = "+printed+"; y; y == x"))
	})
}

func TestSavingThenLoadingIsTheIdentity(t *testing.T) {
	forAll(t, 100, func(s session, r source) {
		p := r.poly()
		if !r.symbolic && r.IntN(2) == 0 {
			p = "float" + p
		}
		tensor := fmt.Sprintf("tensor(%s, %s)", r.pick(p, "["+p+"]"), r.pick("2", "[1, 2]"))
		for file, value := range map[string]string{"x.json": r.pick(r.value(2), tensor), "x.csv": p, "x.tsv": "[" + p + "]"} {
			require.Equal(t, s.run("x = "+value+"; x"), s.run(fmt.Sprintf("save(x, %q); load(%[1]q)", file)), file)
		}
	})
}

func TestFieldLaws(t *testing.T) {
	forAll(t, 150, func(s session, r source) {
		require.Empty(t, s.run(fmt.Sprintf(`x = %s; y = %s; z = %s
			assert((x + y) + z == x + (y + z) and x + y == y + x and x - x == 0)
			assert((x*y)*z == x*(y*z) and x*y == y*x and x*(y + z) == x*y + x*z)
			assert(y == 0 or x/y*y == x)`, r.number(2), r.number(2), r.number(2))))
	})
}

func TestSubstitutionCommutesWithComputing(t *testing.T) {
	forAll(t, 60, func(s session, r source) {
		r.symbolic = true
		f := r.pick("psi(p) ⧢ q", "psi_inv([p]) • [q]", "log(exp(p ⊗ 1, 3) * exp(2 ⊗ q, 3))", "bch(x*e1, y*e2, 4)",
			`sig([[0, x], [y, 1], [x, y]], 3, coords="psi")`, "sig(polynomial_path([[0, x], [1, y, x]]), 3)")
		require.Empty(t, s.run(fmt.Sprintf(`args = [%s, %s, %s, %s]
			fn f(v) { p = v[1]; q = v[2]; x = v[3]; y = v[4]; return %s }
			fn at(v) = subs(v, a=%d, b=%d/2)
			assert(at(f(args)) == f(at(args)))`, r.poly(), r.poly(), r.number(1), r.number(1), f, r.IntN(7)-3, r.IntN(7)-3)), f)
	})
}

func TestSubstitutionCommutesWithExpectation(t *testing.T) {
	forAll(t, 24, func(s session, r source) {
		require.Empty(t, s.run(fmt.Sprintf(`regular 1; symbol H, T
			fn f(H, T) = esig(%s, [1, 4], T=T, coords=%s, symmetric=%s)
			h = %d/100; t = %d/2
			exact = subs(f(H, T), H=h, T=t); rounded = f(h, t)
			assert(norm(exact - rounded) < 1e-15*norm(rounded))`,
			r.pick("fbm(H)", "fbm(H, dim=2)", "bm(drift=[H, 1], cov=[[1, H], [H, 2]])"), r.pick(`"psi"`, `"standard"`), r.pick("true", "false"),
			26+8*r.IntN(9), 1+r.IntN(5))))
	})
}
