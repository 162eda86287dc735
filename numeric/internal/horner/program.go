package horner

import (
	"iter"
	"math"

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
		if last < 0 || !yield(w.Slice(0, last), w.At(last)) || !symmetric || s.IsRegular(w.At(last)) {
			return
		}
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
			if m.Fail(err); m.Stopped() {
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
		g.Nodes, index[algebra.Word{}] = 1, 0
	}
	if node, ok := index[w]; ok || !m.Reserve("the plan of this signature", float64(4*edgeBytes+2*w.Len())) {
		return node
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

// step is register[to] = register[base] + register[from]·scaled[by]. The assembly reads this layout.
type step = [4]int32

const (
	stepTo = iota
	stepBase
	stepFrom
	stepBy
)

// Program is the steps for one segment. The first registers are the signature.
// Entry r·dim + a of the scaled increments is Δ[a]/(r + 1).
type Program struct {
	dim, nodes, registers, depth int
	steps                        []step
}

// Compile returns the program of a graph.
func Compile(m *budget.Meter, g Graph) *Program {
	p := &Program{dim: g.Dim, nodes: g.Nodes, registers: g.Nodes}
	if m.Stopped() {
		return p
	}
	height := make([]int32, g.Nodes) // the most letters that can follow
	count := 0.0
	for i := len(g.Edges) - 1; i >= 0; i-- {
		e := g.Edges[i]
		height[e.Parent] = max(height[e.Parent], height[e.Child]+1)
		count += float64(height[e.Child] + 1)
	}
	if count+float64(g.Nodes) > math.MaxInt32 {
		count = math.Inf(1)
	}
	if !m.Reserve("the plan of this signature", 16*count) {
		return p
	}
	p.depth, p.steps = int(height[0]), make([]step, 0, int(count))
	first := make([]int32, g.Nodes) // the register of h(w, 1)
	register := func(node, r int32) int32 {
		if r == 0 || node == 0 {
			return node
		}
		return first[node] + r - 1
	}
	for edges := g.Edges; len(edges) > 0 && !m.Stopped(); {
		child, n := edges[0].Child, 1
		for n < len(edges) && edges[n].Child == child {
			n++
		}
		first[child] = int32(p.registers)
		p.registers += int(height[child])
		for r := height[child]; r >= 0; r-- { // r = 0 overwrites S[w], so it goes last
			base := child
			for _, e := range edges[:n] {
				p.steps = append(p.steps, step{register(child, r), base, register(e.Parent, r+1), r*int32(g.Dim) + e.Channel})
				base = register(child, r)
			}
		}
		edges = edges[n:]
	}
	return p
}

// Run returns the signature of the path through points, which holds one point after another.
func Run[T algebra.Scalar[T]](m *budget.Meter, p *Program, points []T) []T {
	var zero T
	const what = "this signature"
	if !m.Reserve(what, 24*float64(p.registers+p.dim*p.depth)) {
		return nil
	}
	registers, scaled := make([]T, p.registers), make([]T, p.dim*p.depth)
	registers[0] = zero.From(m, algebra.Int(1))
	for ; len(points) > p.dim && !m.Stopped(); points = points[p.dim:] {
		for i := range scaled {
			a := i % p.dim
			scaled[i] = points[p.dim+a].Add(m, points[a].Neg()).Quo(m, zero.From(m, algebra.Int(int64(i/p.dim+1))))
		}
		for i, s := range p.steps {
			value := registers[s[stepBase]].Add(m, registers[s[stepFrom]].Mul(m, scaled[s[stepBy]]))
			if growth := value.Bytes() - registers[s[stepTo]].Bytes(); (growth != 0 || i%4096 == 4095) && !m.Reserve(what, float64(growth)) {
				return nil
			}
			registers[s[stepTo]] = value
		}
	}
	return registers[:p.nodes:p.nodes]
}
