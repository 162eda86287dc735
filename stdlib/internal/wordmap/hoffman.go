package wordmap

import "github.com/sigcalc/sigcalc/algebra"

// Exp returns Hoffman's exponential of p, which turns the shuffle into the quasi-shuffle. A block of k letters weighs 1/k!.
func (b Bracket) Exp(p algebra.Poly[algebra.Number]) algebra.Poly[algebra.Number] {
	return b.contract(p, func(k int64) algebra.Number { return algebra.Frac(1, k+1) })
}

// Log returns the inverse of [Bracket.Exp]. A block of k letters weighs (−1)^(k−1)/k.
func (b Bracket) Log(p algebra.Poly[algebra.Number]) algebra.Poly[algebra.Number] {
	return b.contract(p, func(k int64) algebra.Number { return algebra.Frac(-k, k+1) })
}

// firstBlock is a way to start a word: so many letters, which lead to a node, and their weighted bracket.
type firstBlock struct {
	length  int64
	node    int
	bracket poly
}

// contract sums over the ways to cut each word into blocks, and replaces each block by its bracket
// times a weight. That is 1 for one letter, and changes by ratio(k) from k letters to k + 1.
func (b Bracket) contract(p poly, ratio func(k int64) algebra.Number) poly {
	nodes := prefixesOf(b.m, p)
	results := make([]poly, len(nodes))
	for i := len(nodes) - 1; i >= 0 && !b.m.Stopped(); i-- {
		image := sum{m: b.m}
		image.add(constant(nodes[i].constant))
		var waiting []firstBlock
		wait := func(block firstBlock) {
			if !block.bracket.IsZero() { // or else all longer blocks are 0 too
				book(b.m, block.bracket)
				waiting = append(waiting, block)
			}
		}
		for _, e := range nodes[i].edges {
			wait(firstBlock{1, e.to, oneLetter(e.letter)})
		}
		for len(waiting) > 0 && !b.m.Stopped() {
			block := waiting[len(waiting)-1]
			waiting = waiting[:len(waiting)-1]
			image.addProduct(block.bracket, results[block.node])
			for _, e := range nodes[block.node].edges {
				next := algebra.Monomial(ratio(block.length), algebra.NewWord(e.letter))
				wait(firstBlock{block.length + 1, e.to, b.of(block.bracket, next)})
			}
			release(b.m, block.bracket)
		}
		results[i] = image.total()
	}
	return results[0]
}
