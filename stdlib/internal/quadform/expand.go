package quadform

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/numeric/control"
)

const theTerms = "the terms of this cost"

// pending is the term of a product for one pair of unknowns, not yet multiplied out.
type pending struct {
	*product
	term control.Term
}

// selection says which pairs of unknowns to multiply out.
type selection func(i, j int) bool

func withConstant(i, j int) bool    { return i == 0 || j == 0 }
func withoutConstant(i, j int) bool { return !withConstant(i, j) }

// expand returns the selected terms of each product, without its weight. All γ-shuffles go in one batch:
// those of a control and of its integral share most of their work.
func expand(c *eval.Call, products []product, selected selection) []control.Form {
	m := c.Meter()
	held := m.Held()
	var pairs []pending
	ends := make([]int, len(products))
	for k := range products {
		pairs = products[k].appendPairs(m, pairs, selected)
		ends[k] = len(pairs)
	}
	terms := multiplyOut(c, pairs)
	forms, start := make([]control.Form, len(products)), 0
	for k := 0; k < len(forms) && !m.Stopped(); k++ {
		forms[k] = formOf(c, terms[start:ends[k]])
		start = ends[k]
	}
	m.ReleaseTo(held + int64(control.Sum(forms...).Bytes()))
	return forms
}

// formOf returns the sum of terms, and books it.
func formOf(c *eval.Call, terms []control.Term) control.Form {
	form, err := control.NewForm(c.Context(), terms, c.Split())
	c.Meter().Fail(err)
	c.Meter().Reserve(theTerms, float64(form.Bytes()))
	return form
}

func multiplyOut(c *eval.Call, pairs []pending) (terms []control.Term) {
	m := c.Meter()
	var lefts, rights []poly
	for k := 0; k < len(pairs) && !m.Stopped(); k++ {
		if p := pairs[k]; p.op == "•" {
			lefts, rights = append(lefts, p.left[p.term.I]), append(rights, p.right[p.term.J])
		}
	}
	gammas, err := algebra.GammaShuffles(c.Context(), lefts, rights, c.Split())
	for k := 0; k < len(pairs) && err == nil && !m.Stopped(); k++ {
		p, term := pairs[k].product, pairs[k].term
		if p.op == "•" {
			term.Poly, gammas = gammas[0], gammas[1:]
		} else {
			term.Poly, err = multiply(c, p.op, p.left[term.I], p.right[term.J])
		}
		for i := 0; i < len(p.before) && err == nil; i++ {
			term.Poly, err = p.before[i].Concat(c.Context(), term.Poly)
		}
		for i := 0; i < len(p.after) && err == nil; i++ {
			term.Poly, err = term.Poly.Concat(c.Context(), p.after[i])
		}
		terms = append(terms, term)
		m.Reserve(theTerms, float64(term.Poly.Bytes()))
	}
	m.Fail(err)
	return terms
}

// appendPairs lists the pairs of unknowns that p joins; those of a commutative square once.
func (p *product) appendPairs(m *budget.Meter, pairs []pending, selected selection) []pending {
	const bytesPerPair = 400
	isSquare := p.isSquare()
	for i, left := range p.left {
		for j, right := range p.right {
			if !selected(i, j) || left.IsZero() || right.IsZero() || isSquare && j > i {
				continue
			}
			if !m.Reserve(theTerms, bytesPerPair) {
				return pairs
			}
			term := control.Term{I: i, J: j, Weight: algebra.Int(1)}
			if isSquare && j < i {
				term.Weight = algebra.Int(2)
			}
			pairs = append(pairs, pending{p, term})
		}
	}
	return pairs
}

// isSquare reports whether p is a commutative product of a sum with itself.
func (p *product) isSquare() bool {
	return &p.left[0] == &p.right[0] && (p.op == "⧢" || p.op == "•")
}
