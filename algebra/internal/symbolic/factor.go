package symbolic

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// factor is a polynomial with a multiplicity.
type factor struct {
	base  poly
	count int64
}

// Factored prints x with numerator and denominator as products. It finds
// monomial factors, factors that lack a variable, repeated factors and all
// linear factors; what remains may still be reducible. The text evaluates to x.
func (x *Expr) Factored(m *budget.Meter) (text, latex string) {
	lowNum, _ := x.num.span()
	lowDen, _ := x.den.span()
	top, bottom := factorise(m, x.num.shift(-1, lowNum)), factorise(m, x.den.shift(-1, lowDen))
	if m.Stopped() {
		return "", ""
	}
	scale := new(big.Rat).Abs(x.scale)
	if x.IsNegative() {
		scale.Neg(scale)
	}
	render := func(n notation) string {
		above, below := n.monomial(x.vars, lowNum.minus(lowDen))
		// A lone sum needs no parentheses on either side of \frac, or as the whole.
		whole := isOneRat(scale) && x.den.isOne()
		inFraction := n == latexText && (!scale.IsInt() || len(below)+len(bottom) > 0)
		above = n.appendFactors(above, x.vars, top, whole || inFraction && scale.Num().BitLen() == 1)
		below = n.appendFactors(below, x.vars, bottom, inFraction && scale.IsInt())
		return n.ratio(scale, above, below)
	}
	return render(plainText), render(latexText)
}

// appendFactors prints each factor with its first term positive.
func (n notation) appendFactors(texts []string, vars []*variable, factors []factor, mayBeBare bool) []string {
	bare := mayBeBare && len(texts) == 0 && len(factors) == 1 && factors[0].count == 1
	for _, f := range factors {
		text := n.sum(vars, big.NewInt(int64(f.base.printedSign())), f.base)
		if !bare {
			text = n.power(n.group(text), f.count)
		}
		texts = append(texts, text)
	}
	return texts
}

// factorise splits a primitive p that no variable divides, simplest factors first.
func factorise(m *budget.Meter, p poly) []factor {
	var factors []factor
	for _, part := range splitByContents(m, p) {
		v := part.firstVariable()
		for _, f := range squareFree(m, part, v) {
			for _, base := range splitLinear(m, f.base, v) {
				factors = append(factors, factor{base, f.count})
			}
		}
	}
	degree := func(p poly) int64 { return slices.MinFunc(p, printOrder).mono.degree() }
	slices.SortFunc(factors, func(f, g factor) int {
		return cmp.Or(cmp.Compare(degree(f.base), degree(g.base)), slices.CompareFunc(f.base, g.base, func(s, t term) int {
			return cmp.Or(printOrder(s, t), s.coef.Cmp(t.coef))
		}))
	})
	return factors
}

// firstVariable returns the first variable that occurs in a p that is not constant.
func (p poly) firstVariable() int {
	return slices.IndexFunc(p[0].mono, func(e int64) bool { return e > 0 })
}

// splitByContents splits p into parts whose irreducible factors each have all
// the variables of their part.
func splitByContents(m *budget.Meter, p poly) []poly {
	if p.isConstant() || m.Stopped() {
		return nil
	}
	_, high := p.span()
	for v, degree := range high {
		if degree == 0 || m.Stopped() {
			continue
		}
		if content, rest := p.splitContent(m, v); !content.isConstant() {
			return append(splitByContents(m, content), splitByContents(m, rest)...)
		}
	}
	return []poly{p}
}

// squareFree is Musser's algorithm, for a p whose factors all have the variable v.
func squareFree(m *budget.Meter, p poly, v int) []factor {
	var factors []factor
	first := cancel(m, p, p.derivative(v).primitivePart(m))
	repeated, distinct := first.gcd, first.left
	for count := int64(1); !distinct.isConstant() && !m.Stopped(); count++ {
		c := cancel(m, distinct, repeated)
		if !c.left.isConstant() {
			factors = append(factors, factor{c.left, count})
		}
		distinct, repeated = c.gcd, c.right
	}
	return factors
}
