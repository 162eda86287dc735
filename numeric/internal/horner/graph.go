package horner

import (
	"iter"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Graph is a set of words, or classes, that holds all their prefixes.
// Node 0 is the empty word, and a node comes after its parents.
type Graph struct {
	Dim   int
	Nodes int
	// Edges are ordered by Child.
	Edges []Edge
}

// Edge says that Child is Parent followed by a letter.
type Edge struct {
	Parent, Child int32
	Channel       int32 // the letter minus 1
}

// Parents yields each way to write w as v followed by a letter.
func Parents(w algebra.Word, s algebra.Split, symmetric bool) iter.Seq2[algebra.Word, algebra.Letter] {
	return func(yield func(algebra.Word, algebra.Letter) bool) {
		last := w.Len() - 1
		if last < 0 || !yield(w.Slice(0, last), w.At(last)) {
			return
		}
		if !symmetric || s.IsRegular(w.At(last)) {
			return
		}
		// In a class, each distinct letter of the last block may have come last.
		for i := last - 1; i >= 0 && !s.IsRegular(w.At(i)); i-- {
			if w.At(i) != w.At(i+1) && !yield(w.Slice(0, i).Concat(w.Slice(i+1, last+1)), w.At(i)) {
				return
			}
		}
	}
}

const edgeBytes = 32 // with room for the growth of the slice

// GraphOf returns the graph whose nodes are the indices of a layout.
func GraphOf(m *budget.Meter, layout *algebra.Layout) Graph {
	shape := layout.Shape()
	g := Graph{Dim: shape.Dim, Nodes: layout.Len()}
	if !m.Reserve("the plan of this signature", edgeBytes*float64(g.Nodes)) {
		return g
	}
	for child, w := range layout.Words() {
		for v, letter := range Parents(w, shape.Split, shape.Symmetric) {
			parent, err := layout.Index(v)
			m.Fail(err)
			if m.Stopped() {
				return g
			}
			g.Edges = budget.Append(m, g.Edges, Edge{int32(parent), int32(child), int32(letter - 1)})
		}
	}
	return g
}

// Add returns the node of w, and first adds it and its prefixes if index lacks them.
func (g *Graph) Add(m *budget.Meter, index map[algebra.Word]int, w algebra.Word, s algebra.Split, symmetric bool) int {
	if g.Nodes == 0 {
		g.Nodes = 1
		index[algebra.Word{}] = 0
	}
	if node, ok := index[w]; ok {
		return node
	}
	const nodeBytes, letterBytes = 4 * edgeBytes, 2
	if !m.Reserve("the plan of this signature", float64(nodeBytes+letterBytes*w.Len())) {
		return 0
	}
	var edges []Edge
	for v, letter := range Parents(w, s, symmetric) {
		edges = append(edges, Edge{Parent: int32(g.Add(m, index, v, s, symmetric)), Channel: int32(letter - 1)})
	}
	for _, e := range edges {
		e.Child = int32(g.Nodes)
		g.Edges = append(g.Edges, e)
	}
	index[w] = g.Nodes
	g.Nodes++
	return index[w]
}

// heights returns for each node the most letters that can follow it.
func (g *Graph) heights() []int32 {
	height := make([]int32, g.Nodes)
	for _, e := range slices.Backward(g.Edges) {
		height[e.Parent] = max(height[e.Parent], height[e.Child]+1)
	}
	return height
}
