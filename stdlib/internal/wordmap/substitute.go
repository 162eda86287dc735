package wordmap

import (
	"fmt"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Substitute applies the morphism φ of concatenation that sends the letter i to images[i − 1].
// It uses Horner's rule, φ(c + Σ a·pₐ) = c + Σ φ(a)·φ(pₐ), so that words share the work on their prefixes.
func Substitute(m *budget.Meter, p algebra.Poly[algebra.Number], images []algebra.Poly[algebra.Number]) algebra.Poly[algebra.Number] {
	nodes := prefixesOf(m, p)
	results := make([]poly, len(nodes))
	for i := len(nodes) - 1; i >= 0 && !m.Stopped(); i-- {
		image := sum{m: m}
		image.add(constant(nodes[i].constant))
		for _, e := range nodes[i].edges {
			if int(e.letter) > len(images) {
				m.Fail(fmt.Errorf("the letter %d has no image: the list has the length %d", e.letter, len(images)))
				return poly{}
			}
			image.addProduct(images[e.letter-1], results[e.to])
			release(m, results[e.to])
			results[e.to] = poly{}
		}
		results[i] = image.total()
	}
	return results[0]
}
