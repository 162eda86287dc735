package horner

import (
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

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
	const stepBytes = 16
	if !m.Reserve("the plan of this signature", stepBytes*count) {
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
	const what, stepsBetweenPolls = "this signature", 4096
	if !m.Reserve(what, numberBytes*float64(p.registers+p.dim*p.depth)) {
		return nil
	}
	registers, scaled := make([]T, p.registers), make([]T, p.dim*p.depth)
	registers[0] = zero.From(m, algebra.Int(1))
	for ; len(points) > p.dim && !m.Stopped(); points = points[p.dim:] {
		for i := range scaled {
			r, a := i/p.dim, i%p.dim
			increment := points[p.dim+a].Add(m, points[a].Neg())
			scaled[i] = increment.Quo(m, zero.From(m, algebra.Int(int64(r+1))))
		}
		for i, s := range p.steps {
			value := registers[s[stepBase]].Add(m, registers[s[stepFrom]].Mul(m, scaled[s[stepBy]]))
			growth := value.Bytes() - registers[s[stepTo]].Bytes()
			mustPoll := (i+1)%stepsBetweenPolls == 0
			if (growth != 0 || mustPoll) && !m.Reserve(what, float64(growth)) {
				return nil
			}
			registers[s[stepTo]] = value
		}
	}
	return slices.Clone(registers[:p.nodes]) // which lets go of the others
}
