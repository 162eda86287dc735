package horner

import (
	"unsafe"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Plan says how to compute float signatures of one shape. Threads may share it.
type Plan struct {
	kernels
	dim, size int
	depth     int       // the length of the longest word
	places    []int32   // 0, 1, …, as many as are stored at once
	schedule  *schedule // nil for the full tensor
	starts    []int     // of each level of the full tensor, and its end
}

func newPlan(k kernels, dim, size int) *Plan {
	p := &Plan{kernels: k, dim: dim, size: size, places: make([]int32, min(size, vectorsBetweenPolls))}
	for i := range p.places {
		p.places[i] = int32(i)
	}
	return p
}

// NewPlan returns the plan for a layout.
func NewPlan(m *budget.Meter, layout *algebra.Layout) *Plan {
	return bestKernels().planLayout(m, layout)
}

// PlanOf returns the plan for the words of a graph.
func PlanOf(m *budget.Meter, g Graph) *Plan { return bestKernels().planGraph(m, g) }

func (k kernels) planLayout(m *budget.Meter, layout *algebra.Layout) *Plan {
	shape := layout.Shape()
	if shape.UsesSplit() {
		return k.planGraph(m, GraphOf(m, layout))
	}
	_, _, level := shape.Level.Bounds()
	return k.planFull(shape.Dim, level)
}

func (k kernels) planFull(dim, depth int) *Plan {
	starts := make([]int, depth+2)
	for level := range depth + 1 {
		starts[level+1] = 1 + dim*starts[level]
	}
	p := newPlan(k, dim, starts[depth+1])
	p.starts, p.depth = starts, depth
	return p
}

func (k kernels) planGraph(m *budget.Meter, g Graph) *Plan {
	p := newPlan(k, g.Dim, g.Nodes)
	p.schedule = newSchedule(m, g, &k)
	p.depth = p.schedule.depth
	return p
}

// IsFull reports whether the plan is for all words up to a length.
func (p *Plan) IsFull() bool { return p.schedule == nil }

// LaneBytes returns the memory of one [Lanes].
func (p *Plan) LaneBytes() float64 {
	vectors := p.size + 2*(fused+1)*p.dim + p.depth
	if p.schedule != nil {
		vectors += burstLength * p.schedule.bursts
	} else {
		vectors += fused * (p.depth*p.depth/2 + min(p.dim, maxTileHeight))
	}
	return float64(vectors) * float64(unsafe.Sizeof(vector{}))
}
