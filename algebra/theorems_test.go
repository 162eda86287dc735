package algebra_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// The paper's definitions, written down as they stand.

func (c trial) textbookShuffle(u, v algebra.Word) poly {
	m, n := u.Len(), v.Len()
	if m == 0 || n == 0 {
		return monomial(u.Concat(v))
	}
	return c.sum(
		c.concat(c.textbookShuffle(u.Slice(0, m-1), v), word(u.At(m-1))),
		c.concat(c.textbookShuffle(u, v.Slice(0, n-1)), word(v.At(n-1))))
}

// lastPiece reads w as (before, letter, block), where the letter is the last regular one.
func (c trial) lastPiece(w algebra.Word) (before, letter, block algebra.Word, ok bool) {
	blocks, regular := c.split.Decompose(w)
	block = blocks[len(blocks)-1]
	if regular.Len() == 0 {
		return before, letter, block, false
	}
	at := w.Len() - block.Len() - 1
	return w.Slice(0, at), w.Slice(at, at+1), block, true
}

func (c trial) textbookPsi(w algebra.Word) poly {
	before, j, block, ok := c.lastPiece(w)
	if !ok {
		return monomial(w)
	}
	return c.linear(c.textbookPsi(before), func(v algebra.Word) poly { return c.textbookShuffle(v.Concat(j), block) })
}

func (c trial) textbookGamma(a, b algebra.Word) poly {
	w, i, r, left := c.lastPiece(a)
	v, j, q, right := c.lastPiece(b)
	front := monomial(w.Concat(i).Concat(v).Concat(j))
	if left && right {
		front = c.sum(c.concat(c.textbookGamma(w.Concat(i), v), monomial(j)), c.concat(c.textbookGamma(w, v.Concat(j)), monomial(i)))
	}
	return c.concat(front, c.textbookShuffle(r, q))
}

// triangularPsiInv is the paper's implicit recursion.
func (c trial) triangularPsiInv(w algebra.Word) poly {
	before, j, block, ok := c.lastPiece(w)
	if !ok {
		return monomial(w)
	}
	terms := []poly{c.concat(c.triangularPsiInv(before), monomial(j.Concat(block)))}
	for l := 1; l <= block.Len(); l++ {
		moved := c.concat(c.textbookShuffle(before, block.Slice(0, l)), monomial(j.Concat(block.Slice(l, block.Len()))))
		terms = append(terms, c.scale(c.linear(moved, c.triangularPsiInv), algebra.Int(-1)))
	}
	return c.sum(terms...)
}

// explicitPsiInv is the paper's recursion through •.
func (c trial) explicitPsiInv(w algebra.Word) poly {
	before, j, block, ok := c.lastPiece(w)
	if !ok {
		return monomial(w)
	}
	var terms []poly
	for k := 0; k <= block.Len(); k++ {
		signedReverse := must(monomial(block.Slice(0, k)).Antipode(c.Context()))
		terms = append(terms, c.concat(c.gamma(c.explicitPsiInv(before), signedReverse), monomial(j.Concat(block.Slice(k, block.Len())))))
	}
	return c.sum(terms...)
}

func (c trial) bilinear(p, q poly, f func(u, v algebra.Word) poly) poly {
	return c.linear(p, func(u algebra.Word) poly { return c.linear(q, func(v algebra.Word) poly { return f(u, v) }) })
}

func TestFastMapsMatchTheirDefinitions(t *testing.T) {
	forAll(t, 150, func(c trial) {
		p, q := c.poly(5), c.poly(4)
		c.same(c.bilinear(p, q, c.textbookShuffle), c.shuffle(p, q))
		c.same(c.bilinear(p, q, c.textbookGamma), c.gamma(p, q))
		c.same(c.linear(p, c.textbookPsi), c.psi(p))
	})
}

func TestShufflesWithoutTriesMatchTheDefinition(t *testing.T) {
	forAll(t, 12, func(c trial) {
		block := func(length int) poly {
			all := must(c.sum(word(2), word(7)).Pow(c.Context(), length))
			return c.linear(all, func(w algebra.Word) poly { return algebra.Monomial(c.number(), w) })
		}
		p, q := block(3), c.sum(block(4), word(7))
		c.same(c.bilinear(p, q, c.textbookShuffle), c.shuffle(p, q))
		c.dim = 3
		p, q = algebra.Monomial(c.number(), c.word(3).Concat(algebra.NewWord(1, 2, 1))), word(2, 1, 1, 2, 3)
		c.same(c.bilinear(p, q, c.textbookShuffle), c.shuffle(p, q))
	})
}

func TestBothRecursionsForTheInverseAgree(t *testing.T) {
	forAll(t, 150, func(c trial) {
		p := c.poly(5)
		c.same(c.linear(p, c.triangularPsiInv), c.psiInv(p))
		c.same(c.linear(p, c.explicitPsiInv), c.psiInv(p))
	})
}

func TestPsiIsInvertible(t *testing.T) {
	forAll(t, 200, func(c trial) {
		words := c.poly(7)
		for _, p := range []poly{words, c.class(words)} {
			c.same(p, c.psiInv(c.psi(p)))
			c.same(p, c.psi(c.psiInv(p)))
		}
	})
}

func TestPsiCarriesGammaToShuffle(t *testing.T) {
	forAll(t, 150, func(c trial) {
		p, q := c.poly(4), c.poly(4)
		c.same(c.shuffle(c.psi(p), c.psi(q)), c.psi(c.gamma(p, q)))
	})
}

func TestGammaIsCommutativeAndAssociative(t *testing.T) {
	forAll(t, 150, func(c trial) {
		p, q, r := c.poly(3), c.poly(3), c.poly(3)
		if c.IntN(2) == 0 {
			p, q, r = c.class(p), c.class(q), c.class(r)
		}
		c.same(c.gamma(p, q), c.gamma(q, p))
		c.same(c.gamma(c.gamma(p, q), r), c.gamma(p, c.gamma(q, r)))
	})
}

func TestLiftIntertwinesTheHattedMaps(t *testing.T) {
	forAll(t, 200, func(c trial) {
		p, q := c.class(c.poly(5)), c.class(c.poly(3))
		c.same(c.psi(c.lift(p)), c.lift(c.psi(p)))
		c.same(c.psiInv(c.lift(p)), c.lift(c.psiInv(p)))
		c.same(c.shuffle(c.lift(p), c.lift(q)), c.lift(c.shuffle(p, q)))
		c.same(c.gamma(c.lift(p), c.lift(q)), c.lift(c.gamma(p, q)))
		c.same(must(c.lift(p).Antipode(c.Context())), c.lift(must(p.Antipode(c.Context()))))
	})
}

func TestQuotientIsAnAlgebraMorphism(t *testing.T) {
	forAll(t, 100, func(c trial) {
		p, q := c.poly(4), c.poly(4)
		c.same(c.class(c.concat(p, q)), c.concat(c.class(p), c.class(q)))
	})
}

func TestHalfShufflesAddUpToTheShuffle(t *testing.T) {
	forAll(t, 100, func(c trial) {
		p, q := c.concat(c.poly(3), word(1)), c.concat(c.poly(3), word(2))
		c.same(c.shuffle(p, q), c.sum(must(p.HalfShuffle(c.Context(), q)), must(q.HalfShuffle(c.Context(), p))))
	})
}

func TestCoproductsAndQuotientsAreDualToTheProducts(t *testing.T) {
	forAll(t, 100, func(c trial) {
		ctx, in := c.Context(), func(p poly) poly { return p }
		if c.IntN(2) == 0 {
			in = c.class
		}
		p := in(c.poly(5))
		dot := func(a, b poly) string { return must(a.Dot(ctx, b)).String() }
		for _, t := range must(p.Unshuffle(ctx)) {
			require.Equal(c, t.Coefficient.String(), dot(c.shuffle(in(monomial(t.Left)), in(monomial(t.Right))), p))
		}
		var antipodeLaw []poly
		for _, t := range must(p.Deconcat(ctx)) {
			u, v := in(monomial(t.Left)), in(monomial(t.Right))
			require.Equal(c, t.Coefficient.String(), dot(c.concat(u, v), p))
			require.Equal(c, t.Coefficient.String(), dot(v, must(p.LeftQuotient(ctx, u))))
			require.Equal(c, t.Coefficient.String(), dot(u, must(p.RightQuotient(ctx, v))))
			antipodeLaw = append(antipodeLaw, c.scale(c.shuffle(must(u.Antipode(ctx)), v), t.Coefficient))
		}
		c.same(in(algebra.Monomial(p.Coefficient(algebra.Word{}), algebra.Word{})), c.sum(antipodeLaw...))
	})
}

func TestLongWordsAndLargeCoefficients(t *testing.T) {
	ones := must(word(1).Pow(t.Context(), 300))
	square := must(ones.Shuffle(t.Context(), ones))
	require.Equal(t, 1, square.Len())
	require.Regexp(t, `^1351079419961942\d{164}\*\(1 1 `, square.String()) // C(600, 300)
	require.Equal(t, "300 65535 + 65535 300", must(word(65535).Shuffle(t.Context(), word(300))).String())
}

func distinctLetters(first, count int) poly {
	letters := make([]algebra.Letter, count)
	for i := range letters {
		letters[i] = algebra.Letter(first + i)
	}
	return word(letters...)
}

func TestHugeResultsAreRefused(t *testing.T) {
	var limit *budget.Error
	_, err := distinctLetters(1, 40).Shuffle(t.Context(), distinctLetters(41, 40))
	require.ErrorAs(t, err, &limit)
	_, err = must(algebra.Sum(t.Context(), word(1), word(2))).Pow(t.Context(), 200)
	require.ErrorAs(t, err, &limit)
	_, err = must(distinctLetters(2, 30).Class(t.Context(), algebra.Split{})).Lift(t.Context())
	require.ErrorAs(t, err, &limit)
}

func TestBasesDoNotMix(t *testing.T) {
	class := must(word(2, 3).Class(t.Context(), algebra.Split{}))
	_, err := class.Shuffle(t.Context(), word(2))
	require.ErrorContains(t, err, "do not mix")
	_, err = class.Psi(t.Context(), algebra.NewSplit(2))
	require.ErrorContains(t, err, `made under the split "regular 1"`)
}
