package horner

import (
	"slices"
	"unsafe"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Width is the number of paths that [Lanes] takes at once.
const Width = 8

// A pass over the full tensor takes so many fused segments, and one over a schedule a burst. A move takes whole strides.
const fused, burstLength, strideLength = 32, 16, 8

// vectorsBetweenPolls is about a millisecond of work on memory that is touched for the first time.
const vectorsBetweenPolls = 1 << 12

// floatBytes and numberBytes are the sizes of a float and of a small [algebra.Number].
const floatBytes, numberBytes = 8, 24

type (
	// vector holds one number for each path.
	vector = [Width]float64
	// row holds one vector for each fused segment.
	row = [fused]vector
	// burst is a part of a row: the segments that a [schedule] takes at once.
	burst = [burstLength]vector
)

// aligned allocates on a cache-line boundary, which whole-vector loads need for speed.
func aligned[T vector | row | burst](n int) []T {
	var item T
	floats := make([]float64, (n+1)*int(unsafe.Sizeof(item))/floatBytes)
	skip := int(-uintptr(unsafe.Pointer(&floats[0])) % unsafe.Sizeof(vector{}) / floatBytes)
	return unsafe.Slice((*T)(unsafe.Pointer(&floats[skip])), n)
}

// Lanes computes up to [Width] signatures at once. Each thread needs its own.
type Lanes struct {
	*Plan
	transposer
	state      []vector
	increments []row    // by channel
	inverse    []vector // 1/(r + 1)
	horner     [][]row  // for the full tensor, by depth: h(w, r + 1)/(r + 1) of the word being visited
	bursts     []burst  // the same for a schedule, which says where each word has its own
	top        []tile   // of the last two levels of the full tensor
	middles    []row    // the Horner values that tiles share
	padding    []algebra.Float
	// later and sum are scratch space for the running sums of a burst.
	later burst
	sum   [1]vector
}

// NewLanes returns nil if the meter stops.
func (p *Plan) NewLanes(m *budget.Meter) *Lanes {
	if !m.Reserve("this signature", p.LaneBytes()) {
		return nil
	}
	return p.newLanesIn(m, aligned[vector](p.size))
}

// NewLanesFor returns lanes whose signatures are the inputs of a circuit, or nil if the meter stops.
func (p *Plan) NewLanesFor(m *budget.Meter, c *Circuits) *Lanes {
	if !m.Reserve("this signature", p.LaneBytes()-Width*floatBytes*float64(p.size)) {
		return nil
	}
	return p.newLanesIn(m, c.registers[:p.size])
}

func (p *Plan) newLanesIn(m *budget.Meter, state []vector) *Lanes {
	l := &Lanes{Plan: p, transposer: transposer{m: m}, state: state}
	l.increments = aligned[row](p.dim)
	l.inverse = inverses(p.depth)
	if p.schedule != nil {
		l.prepareSchedule()
	} else {
		l.prepareFull()
	}
	return l
}

// inverses returns 1/(r + 1) for r from 0 to the depth.
func inverses(depth int) []vector {
	all := aligned[vector](depth + 1)
	for r := range all {
		all[r] = broadcast(1 / float64(r+1))
	}
	return all
}

func broadcast(x float64) vector { return vector{x, x, x, x, x, x, x, x} }

// Run computes the signatures of the paths, each given point after point.
func (l *Lanes) Run(paths [][]algebra.Float) {
	l.Reset()
	l.Extend(paths)
}

// Reset puts the signature of a point into each lane.
func (l *Lanes) Reset() {
	for part := range slices.Chunk(l.state, vectorsBetweenPolls) {
		if l.m.Stopped() {
			return
		}
		clear(part)
	}
	l.state[0] = broadcast(1)
}

// Extend multiplies each signature by that of a path. The lanes beyond the last path become void.
func (l *Lanes) Extend(paths [][]algebra.Float) {
	if l.size == 1 {
		return
	}
	segments := l.mostSegments(paths)
	for done := 0; done < segments && !l.m.Stopped(); done += fused {
		n := min(fused, segments-done)
		l.loadIncrements(paths, done, n)
		if l.schedule != nil {
			l.runSchedule(n)
		} else {
			l.descend(0, 0, n)
		}
	}
}

func (l *Lanes) mostSegments(paths [][]algebra.Float) int {
	longest := 0
	for _, points := range paths {
		longest = max(longest, len(points))
	}
	return longest/l.dim - 1
}

// loadIncrements fills the rows of increments with n segments, from a given one on.
func (l *Lanes) loadIncrements(paths [][]algebra.Float, first, n int) {
	for lane, points := range paths {
		l.pointers[lane] = (*float64)(&l.stretch(lane, points, first, n)[0])
	}
	for lane := len(paths); lane < Width; lane++ { // spare lanes repeat the first path
		l.pointers[lane] = l.pointers[0]
	}
	l.gather(&l.increments[0], &l.pointers, l.dim, n)
}

// stretch returns the points of n segments, from a given one on.
func (l *Lanes) stretch(lane int, points []algebra.Float, first, n int) []algebra.Float {
	if (first+n)*l.dim < len(points) {
		return points[first*l.dim:]
	}
	return l.padded(lane, points, first, n)
}

// padded lets a path that ends stay at its last point, which changes nothing.
func (l *Lanes) padded(lane int, points []algebra.Float, first, n int) []algebra.Float {
	size := (fused + 1) * l.dim
	if l.padding == nil {
		l.padding = make([]algebra.Float, Width*size)
	}
	stretch, last := l.padding[lane*size:][:(n+1)*l.dim], points[len(points)-l.dim:]
	filled := copy(stretch, points[min(first*l.dim, len(points)):])
	for filled < len(stretch) {
		filled += copy(stretch[filled:], last)
	}
	return stretch
}

// At returns a coordinate of the signature in a lane.
func (l *Lanes) At(index, lane int) float64 { return l.state[index][lane] }

// Load sets the signatures, one for each lane.
func (l *Lanes) Load(signatures [][]algebra.Float) { l.loadRows(&l.kernels, l.state, signatures) }

// Store copies the signatures out, one for each lane. An overflow stops the meter.
func (l *Lanes) Store(signatures [][]algebra.Float) { l.storeRun(signatures, l.state) }

// storeRun copies a lane of the vectors to the start of each row.
func (l *Lanes) storeRun(rows [][]algebra.Float, vectors []vector) {
	for done := 0; done < len(vectors) && !l.m.Stopped(); done += len(l.places) {
		l.storePart(&l.kernels, rows, done, vectors[done:], l.places[:min(len(l.places), len(vectors)-done)])
	}
}
