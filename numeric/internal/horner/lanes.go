package horner

import (
	"slices"
	"unsafe"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Width is the number of paths that [Lanes] takes at once.
const Width = 8

// fused is the number of segments in one pass over the signature.
const fused = 16

// floatBytes and numberBytes are the sizes of a float and of a small [algebra.Number].
const floatBytes, numberBytes = 8, 24

type (
	// vector holds one number for each path.
	vector = [Width]float64
	// row holds one vector for each fused segment.
	row = [fused]vector
)

// Plan says how to compute float signatures of one shape. Threads may share it.
type Plan struct {
	kernels
	dim, size int
	program   *Program // nil for the full tensor
	starts    []int    // of each level of the full tensor, and its end
}

// NewPlan returns the plan for a layout.
func NewPlan(m *budget.Meter, layout *algebra.Layout) *Plan {
	shape := layout.Shape()
	if shape.UsesSplit() {
		return PlanOf(Compile(m, GraphOf(m, layout)))
	}
	p := &Plan{kernels: bestKernels(), dim: shape.Dim, size: layout.Len(), starts: []int{0}}
	for count := 1; p.starts[len(p.starts)-1] < p.size; count *= p.dim {
		p.starts = append(p.starts, p.starts[len(p.starts)-1]+count)
	}
	return p
}

// PlanOf returns the plan that runs a program.
func PlanOf(program *Program) *Plan {
	return &Plan{kernels: bestKernels(), dim: program.dim, size: program.nodes, program: program}
}

func (p *Plan) level() int { return len(p.starts) - 2 }

// Lanes computes up to [Width] signatures at once. Each thread needs its own.
type Lanes struct {
	*Plan
	m          *budget.Meter
	state      []vector
	increments []row    // by channel
	horner     [][]row  // by depth: h(w, r + 1)/(r + 1) of the word being visited
	inverse    []vector // 1/(r + 1)
	scaled     []vector
	spare      []vector
}

// aligned allocates on a cache-line boundary, which whole-vector loads need for speed.
func aligned[T vector | row](n int) []T {
	var item T
	floats := make([]float64, (n+1)*int(unsafe.Sizeof(item))/floatBytes)
	skip := int(-uintptr(unsafe.Pointer(&floats[0])) % unsafe.Sizeof(vector{}) / floatBytes)
	return unsafe.Slice((*T)(unsafe.Pointer(&floats[skip])), n)
}

// LaneBytes returns the memory of one [Lanes].
func (p *Plan) LaneBytes() float64 {
	vectors := float64(p.size + fused*(p.dim+p.level()*p.level()/2))
	if p.program != nil {
		vectors = float64(p.program.registers + p.dim*(fused+p.program.depth))
	}
	return vectors * float64(unsafe.Sizeof(vector{}))
}

// NewLanes returns nil if the meter stops.
func (p *Plan) NewLanes(m *budget.Meter) *Lanes {
	if !m.Reserve("this signature", p.LaneBytes()) {
		return nil
	}
	l := &Lanes{Plan: p, m: m, increments: aligned[row](p.dim), spare: aligned[vector](1)}
	depth := p.level()
	if p.program != nil {
		depth = p.program.depth
		l.state = aligned[vector](p.program.registers)
		l.scaled = aligned[vector](p.dim * depth)
	} else {
		l.state = aligned[vector](p.size)
		for d := range depth + 1 {
			l.horner = append(l.horner, aligned[row](max(1, depth-d)))
		}
	}
	l.inverse = aligned[vector](depth + 1)
	for r := range depth {
		for lane := range Width {
			l.inverse[r][lane] = 1 / float64(r+1)
		}
		for segment := 0; l.horner != nil && segment < fused; segment++ {
			l.horner[0][r][segment] = l.inverse[r]
		}
	}
	return l
}

// Run computes the signatures of the paths, each given point after point.
func (l *Lanes) Run(paths [][]algebra.Float) {
	const vectorsBetweenPolls = 1 << 14
	for part := range slices.Chunk(l.state, vectorsBetweenPolls) {
		if l.m.Stopped() {
			return
		}
		clear(part)
	}
	l.state[0] = vector{1, 1, 1, 1, 1, 1, 1, 1}
	if l.size == 1 {
		return
	}
	longest, shortest := 0, len(paths[0])/l.dim-1
	for _, points := range paths {
		segments := len(points)/l.dim - 1
		longest = max(longest, segments)
		shortest = min(shortest, segments)
	}
	var sources [Width]*float64
	for done := 0; done < longest && !l.m.Stopped(); done += fused {
		n := min(fused, longest-done)
		if done+n <= shortest {
			for lane := range sources { // spare lanes repeat the last path
				sources[lane] = (*float64)(&paths[min(lane, len(paths)-1)][done*l.dim])
			}
			l.gather(&l.increments[0], &sources, l.dim, n)
		} else {
			l.gatherRagged(paths, done, n)
		}
		if l.program != nil {
			l.runProgram(n)
		} else {
			l.descend(0, 0, n)
		}
	}
}

// gatherRagged gives a path that has ended the increment 0, which changes nothing.
func (l *Lanes) gatherRagged(paths [][]algebra.Float, done, n int) {
	clear(l.increments)
	for lane, points := range paths {
		for segment := 0; segment < n && (done+segment+1)*l.dim < len(points); segment++ {
			at := (done + segment) * l.dim
			for a := range l.increments {
				l.increments[a][segment][lane] = float64(points[at+l.dim+a] - points[at+a])
			}
		}
	}
}

func (l *Lanes) runProgram(n int) {
	for segment := 0; segment < n && !l.m.Stopped(); segment++ {
		l.scale(&l.scaled[0], &l.increments[0][segment], &l.inverse[0], l.dim, l.program.depth)
		l.steps(&l.state[0], &l.scaled[0], &l.program.steps[0], len(l.program.steps))
	}
}

// descend advances all extensions of a word by n segments, depth first, so that
// each coordinate is loaded once and the Horner values stay in the first cache.
func (l *Lanes) descend(depth, word, n int) {
	left, in := l.level()-depth, &l.horner[depth][0]
	children := l.state[l.starts[depth+1]+word*l.dim:][:l.dim]
	if left == 2 {
		l.lastTwoLevels(children, l.state[l.starts[depth+2]+word*l.dim*l.dim:][:l.dim*l.dim], in, n)
		return
	}
	const smallSize = 1 << 16 // of a signature that is done too soon to need polls
	for a := range children {
		l.inner(&children[a], &l.increments[a], in, &l.horner[depth+1][0], &l.inverse[0], left-1, n)
		if left > 2 && (l.size < smallSize || !l.m.Stopped()) {
			l.descend(depth+1, word*l.dim+a, n)
		}
	}
}

// lastTwoLevels keeps tiles of the top level in registers.
func (l *Lanes) lastTwoLevels(middle, top []vector, in *row, n int) {
	if l.dim < len(l.squares) && l.squares[l.dim] != nil {
		l.squares[l.dim](&middle[0], &top[0], &l.increments[0], &l.increments[0], in, n)
		return
	}
	for a := range middle {
		for b := 0; b < l.dim; b += maxStrip {
			own := &middle[a]
			if b+maxStrip < l.dim { // only the last strip may advance the middle coordinate
				l.spare[0] = *own
				own = &l.spare[0]
			}
			l.strips[min(maxStrip, l.dim-b)](own, &top[a*l.dim+b], &l.increments[a], &l.increments[b], in, n)
		}
	}
}

// At returns a coordinate of the signature in a lane.
func (l *Lanes) At(index, lane int) float64 { return l.state[index][lane] }

// Signatures copies the results out, one slice for each lane.
func (l *Lanes) Signatures(out [][]algebra.Float) {
	const tile = 256 // vectors, so that each is read from the first cache
	for start := 0; start < l.size && !l.m.Stopped(); start += tile {
		vectors := l.state[start:min(start+tile, l.size)]
		for lane, coords := range out {
			coords = coords[start:][:len(vectors)]
			for i := range vectors {
				coords[i] = algebra.Float(vectors[i][lane%Width])
			}
		}
	}
}
