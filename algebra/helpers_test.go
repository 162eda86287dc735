package algebra_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra"
)

type (
	poly   = algebra.Poly[algebra.Number]
	tensor = algebra.Tensor[algebra.Number]
)

// must unwraps a result that a test has no reason to doubt; a panic fails the test.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func word(letters ...algebra.Letter) poly { return monomial(algebra.NewWord(letters...)) }

func monomial(w algebra.Word) poly { return algebra.Monomial(algebra.Int(1), w) }

// trial is one seeded random case, on a random split of a small alphabet.
type trial struct {
	*testing.T
	*rand.Rand
	dim   int
	split algebra.Split
}

func forAll(t *testing.T, cases int, property func(trial)) {
	for seed := range uint64(cases) {
		r := rand.New(rand.NewPCG(seed, 1))
		dim := 2 + r.IntN(3)
		letter := func() algebra.Letter { return algebra.Letter(1 + r.IntN(dim)) }
		split := algebra.NewSplit(letter())
		if r.IntN(3) == 0 {
			split = algebra.NewSplit(letter(), letter())
		}
		property(trial{t, r, dim, split})
	}
}

func (c trial) word(maxLength int) algebra.Word {
	letters := make([]algebra.Letter, c.IntN(maxLength+1))
	for i := range letters {
		letters[i] = algebra.Letter(1 + c.IntN(c.dim))
	}
	return algebra.NewWord(letters...)
}

// number is mostly a small integer, and at times a fraction or near the end of int64.
func (c trial) number() algebra.Number {
	switch n := c.Int64N(9) - 4; c.IntN(8) {
	case 0:
		return algebra.Frac(n, 1+c.Int64N(6))
	case 1:
		return algebra.Int(n << 60)
	default:
		return algebra.Int(n)
	}
}

func (c trial) poly(maxLength int) poly {
	var terms []poly
	for range 1 + c.IntN(3) {
		terms = append(terms, algebra.Monomial(c.number(), c.word(maxLength)))
	}
	return c.sum(terms...)
}

func (c trial) sum(terms ...poly) poly { return must(algebra.Sum(c.Context(), terms...)) }
func (c trial) class(p poly) poly      { return must(p.Class(c.Context(), c.split)) }
func (c trial) lift(p poly) poly       { return must(p.Lift(c.Context())) }
func (c trial) psi(p poly) poly        { return must(p.Psi(c.Context(), c.split)) }
func (c trial) psiInv(p poly) poly     { return must(p.PsiInv(c.Context(), c.split)) }
func (c trial) concat(p, q poly) poly  { return must(p.Concat(c.Context(), q)) }
func (c trial) shuffle(p, q poly) poly { return must(p.Shuffle(c.Context(), q)) }
func (c trial) gamma(p, q poly) poly   { return must(p.GammaShuffle(c.Context(), q, c.split)) }

func (c trial) scale(p poly, x algebra.Number) poly { return must(p.Scale(c.Context(), x)) }

func (c trial) same(want, got poly) {
	c.Helper()
	require.Equal(c, want.String(), got.String(), c.split)
}

// linear extends a map on words.
func (c trial) linear(p poly, f func(algebra.Word) poly) poly {
	var terms []poly
	for w, x := range p.Terms() {
		terms = append(terms, c.scale(f(w), x))
	}
	return c.sum(terms...)
}
