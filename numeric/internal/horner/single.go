package horner

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Single returns the signature of one path without the eightfold storage of [Lanes].
func (p *Plan) Single(m *budget.Meter, points []algebra.Float) []algebra.Float {
	if p.program != nil {
		return Run(m, p.program, points)
	}
	if !m.Reserve("this signature", floatBytes*float64(p.size+p.level()*p.level())) {
		return nil
	}
	state, increment := make([]algebra.Float, p.size), make([]algebra.Float, p.dim)
	horner := make([][]algebra.Float, p.level()+1) // as in Lanes
	for depth := range horner {
		horner[depth] = make([]algebra.Float, p.level()-depth)
	}
	for r := range horner[0] {
		horner[0][r] = 1 / algebra.Float(r+1)
	}
	var descend func(depth, word int)
	descend = func(depth, word int) {
		in, out := horner[depth], horner[depth+1]
		children := state[p.starts[depth+1]+word*p.dim:][:p.dim]
		for a, x := range increment {
			for r := range out {
				out[r] = (children[a] + in[r+1]*x) * horner[0][r]
			}
			children[a] += in[0] * x
			if len(out) > 0 && !m.Stopped() {
				descend(depth+1, word*p.dim+a)
			}
		}
	}
	state[0] = 1
	for ; len(points) > p.dim && p.level() > 0 && !m.Stopped(); points = points[p.dim:] {
		for a := range increment {
			increment[a] = points[p.dim+a] - points[a]
		}
		descend(0, 0)
	}
	return state
}
