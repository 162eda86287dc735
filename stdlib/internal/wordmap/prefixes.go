package wordmap

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// prefix is a node in the tree of the prefixes of the words of a polynomial p. The node of u
// stands for u⁻¹p, the words that start with u, without that start: its constant term
// plus Σ a·(ua)⁻¹p over the letters a of its edges.
type prefix struct {
	constant algebra.Number
	edges    []edge
}

type edge struct {
	letter algebra.Letter
	to     int
}

// prefixesOf returns the nodes, with the root first and each after its parent.
// So a recursion on first letters is a loop from the last node to the first.
func prefixesOf(m *budget.Meter, p poly) []prefix {
	const bytesPerNode = 192 // with its edge, its place in the index and its place in a list of results
	type step struct {
		from   int
		letter algebra.Letter
	}
	nodes := []prefix{{}}
	index := map[step]int{}
	for w, c := range p.Terms() {
		at := 0
		for i := 0; i < w.Len() && !m.Stopped(); i++ {
			next, known := index[step{at, w.At(i)}]
			if !known {
				next = len(nodes)
				index[step{at, w.At(i)}] = next
				nodes[at].edges = append(nodes[at].edges, edge{w.At(i), next})
				nodes = append(nodes, prefix{})
				m.Reserve("the prefixes of these words", bytesPerNode)
			}
			at = next
		}
		if m.Stopped() {
			break
		}
		nodes[at].constant = c
	}
	return nodes
}
