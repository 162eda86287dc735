package wordmap

import "github.com/sigcalc/sigcalc/algebra"

// QuasiShuffle returns p * q, where au * bv = a(u * bv) + b(au * v) + [a, b](u * v), and ∅ is the unit.
func (b Bracket) QuasiShuffle(p, q algebra.Poly[algebra.Number]) algebra.Poly[algebra.Number] {
	lefts, rights := prefixesOf(b.m, p), prefixesOf(b.m, q)
	// products[i][j] is the product of what the nodes i and j stand for. Only its parent needs a row.
	products := make([][]poly, len(lefts))
	for i := len(lefts) - 1; i >= 0; i-- {
		products[i] = make([]poly, len(rights))
		for j := len(rights) - 1; j >= 0; j-- {
			if b.m.Stopped() {
				return poly{}
			}
			product := sum{m: b.m}
			product.add(constant(lefts[i].constant.Mul(b.m, rights[j].constant)))
			for _, right := range rights[j].edges {
				product.addProduct(oneLetter(right.letter), products[i][right.to])
			}
			for _, left := range lefts[i].edges {
				product.addProduct(oneLetter(left.letter), products[left.to][j])
				b.addMerged(&product, left.letter, rights[j].edges, products[left.to])
			}
			products[i][j] = product.total()
		}
		for _, left := range lefts[i].edges {
			for _, used := range products[left.to] {
				release(b.m, used)
			}
			products[left.to] = nil
		}
	}
	return products[0][0]
}

// addMerged adds the terms [a, b](u * v) for one letter a, given the row of the products of u.
func (b Bracket) addMerged(product *sum, a algebra.Letter, rights []edge, row []poly) {
	for i := 0; i < len(rights) && !b.m.Stopped(); i++ {
		product.addProduct(b.ofLetters(a, rights[i].letter), row[rights[i].to])
	}
}
