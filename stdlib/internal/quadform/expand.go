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

// terms multiplies everything out. All γ-shuffles go in one batch: those of a
// control and of its integral share most of their work.
func (g recorded) terms(c *eval.Call) []control.Term {
	m := c.Meter()
	var terms []control.Term
	for i, p := range g.affine {
		terms = append(terms, control.Term{I: i, Weight: algebra.Int(1), Poly: p})
	}
	var pairs []pending
	for k := range g.products {
		pairs = g.products[k].appendPairs(m, pairs)
	}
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
func (p *product) appendPairs(m *budget.Meter, pairs []pending) []pending {
	const bytesPerPair = 400
	if !m.Reserve(theTerms, bytesPerPair*float64(len(p.left))*float64(len(p.right))) {
		return pairs
	}
	isSquare := &p.left[0] == &p.right[0] && (p.op == "⧢" || p.op == "•")
	for i, left := range p.left {
		for j, right := range p.right {
			if left.IsZero() || right.IsZero() || isSquare && j > i || m.Stopped() {
				continue
			}
			term := control.Term{I: i, J: j, Weight: p.weight}
			if isSquare && j < i {
				term.Weight = p.weight.Add(m, p.weight)
			}
			pairs = append(pairs, pending{p, term})
		}
	}
	return pairs
}
