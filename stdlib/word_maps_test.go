package stdlib_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// smallPolynomial returns code for a few terms in three letters, of degree 3 at most.
func smallPolynomial(r *rand.Rand) string {
	terms := make([]string, 1+r.IntN(3))
	for i := range terms {
		terms[i] = fmt.Sprintf("%d/%d*∅", r.IntN(9)-4, 1+r.IntN(3))
		for range r.IntN(4) {
			terms[i] += fmt.Sprint("*e", 1+r.IntN(3))
		}
	}
	return strings.Join(terms, " + ")
}

// smallPath returns code for a path of four points in three channels.
func smallPath(r *rand.Rand) string {
	points := make([]string, 4)
	for i := range points {
		points[i] = fmt.Sprintf("[%d, %d/2, %d]", r.IntN(7)-3, r.IntN(7)-3, r.IntN(7)-3)
	}
	return "[" + strings.Join(points, ", ") + "]"
}

// holdOnRandomInput checks claims about the polynomials p and q and the path x, after some code that prepares them.
func holdOnRandomInput(t *testing.T, setup string, claims ...string) {
	const trials = 12
	r := rand.New(rand.NewPCG(11, 12))
	s := newSession(t)
	for range trials {
		input := fmt.Sprintf("p = %s; q = %s; x = %s", smallPolynomial(r), smallPolynomial(r), smallPath(r))
		require.Empty(t, s.run(input+"\n"+setup), input)
		for _, claim := range claims {
			assert.Equal(t, "true", s.run(claim), "%s\n%s\n%s", input, setup, claim)
		}
	}
}

func TestHoffmanIsomorphism(t *testing.T) {
	for _, bracket := range []string{
		"0",
		"letter(letters(a)[1] + letters(b)[1])",
		"0 if e1 in [a, b] else e1 if a == b else rho*e1",
		"a if a == b else 0",
		"a + b - e1", // the product of e1 + u and e1 + v, where e1 is a unit and uv = 0
	} {
		holdOnRandomInput(t, "symbol rho; B = fn(a, b) = "+bracket,
			"hoffman_exp(p sh q, B) == quasi_shuffle(hoffman_exp(p, B), hoffman_exp(q, B), B)",
			"hoffman_log(quasi_shuffle(p, q, B), B) == hoffman_log(p, B) sh hoffman_log(q, B)",
			"hoffman_log(hoffman_exp(p*q, B), B) == p*q",
			"quasi_shuffle(p, q, B) == quasi_shuffle(q, p, B)",
		)
	}
}

// Iterated sums are an independent model of the quasi-shuffle: the letter i sums the i-th powers.
func TestQuasiShuffleMultipliesIteratedSums(t *testing.T) {
	holdOnRandomInput(t, `
		fn nested(ls, n) = 1 if ls == [] else sum([x[k, 1]^ls[1] * nested(ls[2..len(ls)], k - 1) for k in 1..n])
		fn value(l) = linear(fn(w) = nested(letters(w), len(x)), l)`,
		"value(quasi_shuffle(p, q, fn(a, b) = letter(letters(a)[1] + letters(b)[1]))) == value(p)*value(q)")
}

func TestEulerianReadsTheLogarithm(t *testing.T) {
	holdOnRandomInput(t, "l = p*q; a = sig(x, max(1, degree(l)))",
		"pair(eulerian(l), a) == pair(l, log(a))",
		"eulerian(eulerian(l)) == eulerian(l)",
		"eulerian((p*e1) sh (q*e2)) == 0",
	)
}

func TestSubstitutionIsAMorphism(t *testing.T) {
	holdOnRandomInput(t, "images = [q, e1 - e3, 2*∅]; A = x[1..3]",
		"substitute(p, images) == linear(fn(w) = ∅*product([images[i] for i in letters(w)]), p)",
		// A linear image of a path has the signature that the rows of the matrix give.
		`pair(p, sig([[sum([A[i, j]*point[j] for j in 1..3]) for i in 1..3] for point in x], 3)) ==
			pair(substitute(p, [sum([A[i, j]*letter(j) for j in 1..3]) for i in 1..3]), sig(x, 3))`,
	)
}

func TestLinearAddsInBatches(t *testing.T) {
	assert.Equal(t, "true", newSession(t).run("p = (e1 + 2*e2 + ∅)^11; linear(reverse, p) == reverse(p)"))
}

// The printed brackets, expanded with their printed coefficients, must give back the series.
func TestHallAndLyndonBracketsGiveOneSeries(t *testing.T) {
	r := rand.New(rand.NewPCG(13, 14))
	expand := strings.NewReplacer("[", "lie(", "]", ")")
	for _, level := range []string{"1", "6", "[4, 2]", "[0, 5]", "[2, 3]"} {
		s := newSession(t)
		require.Empty(t, s.run(fmt.Sprintf(`x = %s; lyndon = logsig(x, %s); hall = logsig(x, %[2]s, basis="hall")`, smallPath(r), level)))
		var terms []string
		for _, row := range strings.Split(s.run("hall"), "\n")[1:] {
			bracket, coefficient, _ := strings.Cut(row, "  ")
			terms = append(terms, "("+coefficient+")*concat("+expand.Replace(bracket)+")")
		}
		assert.Equal(t, s.run("len(lyndon)"), fmt.Sprint(len(terms)), level)
		assert.Equal(t, "true", s.run("lyndon == "+strings.Join(terms, " + ")), level)
	}
}

func TestFactoredPolynomialsReadBack(t *testing.T) {
	r := rand.New(rand.NewPCG(15, 16))
	factors := []string{"1", "-1", "1/3", "H", "(H + 1)", "(1 - H)", "(H^2 + K)", "(K - 2*H)", "1/(2*H + 1)", "1/K", "2^H", "(1 - gamma(H))"}
	s := newSession(t)
	for range 100 {
		code := "symbol H, K; p = 0"
		for _, word := range []string{"∅", "e1", "(1 2)"} {
			code += " + " + factors[r.IntN(len(factors))] + "*" + factors[r.IntN(len(factors))] + "*" + word
		}
		assert.Equal(t, "true", s.run("p == "+s.run(code+"; factor(p)")), code)
	}
}

func TestWordMapsKeepToTheMemoryLimit(t *testing.T) {
	for _, code := range []string{
		"eulerian(word(1..12))", "substitute(e1^40, [e1 + e2])", "hoffman_exp(e1^40, fn(a, b) = e1 + e2)",
		"quasi_shuffle(word(1..15), word(16..30), fn(a, b) = a)", "linear(fn(w) = w*(e1 + e2)^12, (e1 + e2)^10)",
		"substitute(e1^1000000, [e1])",
	} {
		requireLimit(t, smallSession(t), "memory", code)
	}
}

func BenchmarkWordMaps(b *testing.B) {
	for _, code := range []string{
		"[eulerian(w) for c, w in terms((e1 + e2)^10)]",
		"substitute((e1 + e2 + e3)^8, [e1 + e2, e2 - e3, e1 + e2 + 2*e3])",
		"hoffman_log((e1 + e2)^12, fn(a, b) = e1 if a*b == 2 2 else 0)",
		`logsig(sample(bm(3), 10, seed=1), 8, basis="hall")`,
	} {
		b.Run(code[:12], func(b *testing.B) {
			in := quiet()
			for b.Loop() {
				_, err := in.Eval(b.Context(), code)
				require.NoError(b, err)
			}
		})
	}
}
