package horner

import (
	"unsafe"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Differentiator finds gradients of a [Functional] by running Horner's rule backwards. Each thread needs its own.
//
// It cuts the path into stretches, and notes the coordinates at the start of each. From the last stretch
// to the first it then visits the prefixes depth first, with a series over the segments for each Horner value:
// on the way down it computes them, and on the way up their adjoints, the derivatives of the functional in them.
// So no signature is ever divided by a segment, which would let errors grow.
type Differentiator[T algebra.Scalar[T]] struct {
	*Functional[T]
	m        *budget.Meter
	ops      seriesOps[T]
	one      T
	multiple int
	stride   int // the longest stretch
	length   int // of the current series

	increments []T // by channel
	// scaled is Δ[a]/(r + 1), at r·dim + a. For each length of a word w, horner has h(w, r + 1) at r.
	scaled, scaledAdjoint []T
	horner, hornerAdjoint [][]T
	sums                  []T

	// coordinates and adjoints are by slot: at the start of the stretch, and at its end.
	coordinates, adjoints []T
}

// NewDifferentiator is for paths of at most so many segments. It returns nil if the meter stops.
func NewDifferentiator[T algebra.Scalar[T]](m *budget.Meter, f *Functional[T], segments int) *Differentiator[T] {
	const longestStretch, cacheBytes = 128, 1 << 20
	var zero T
	d := &Differentiator[T]{Functional: f, m: m, one: integer[T](m, 1)}
	d.ops, d.multiple = newSeriesOps[T](m)
	depth, size := f.depth(), float64(unsafe.Sizeof(zero))
	bytesPerSegment := size * (float64(depth)*float64(depth+1+2*f.dim) + float64(f.dim+1))
	d.stride = d.padded(max(1, min(segments, longestStretch, int(cacheBytes/bytesPerSegment))))
	if !m.Reserve("this gradient", bytesPerSegment*float64(d.stride)+size*float64(f.inner)) {
		return nil
	}
	series := func(count int) []T { return budget.Make[T](m, count*d.stride) }
	d.increments, d.sums = series(f.dim), series(1)
	d.scaled, d.scaledAdjoint = series(depth*f.dim), series(depth*f.dim)
	for length := 0; length <= depth && !m.Stopped(); length++ {
		d.horner = append(d.horner, series(depth-length))
		d.hornerAdjoint = append(d.hornerAdjoint, series(depth-length))
	}
	d.adjoints = budget.Make[T](m, f.inner)
	if m.Stopped() {
		return nil
	}
	for i := range d.horner[0] {
		d.horner[0][i] = d.one
	}
	return d
}

func (d *Differentiator[T]) padded(n int) int { return (n + d.multiple - 1) / d.multiple * d.multiple }

// series returns number i of those in a block.
func (d *Differentiator[T]) series(block []T, i int) []T { return block[i*d.stride:][:d.length] }

// Gradient adds to out the derivatives in the coordinates of a path, which is given point after point.
func (d *Differentiator[T]) Gradient(out, points []T) {
	segments := len(points)/d.dim - 1
	stretches := (segments + d.stride - 1) / d.stride
	if d.inner == 0 || stretches == 0 || !d.makeNotes(stretches*d.inner) {
		return
	}
	stretch := func(all []T, k int) []T { return all[k*d.stride*d.dim : (min((k+1)*d.stride, segments)+1)*d.dim] }
	for k := 1; k < stretches && !d.m.Stopped(); k++ {
		d.load(stretch(points, k-1))
		d.advance(0, 0, d.notesAt(k-1), d.notesAt(k))
	}
	for _, p := range d.prefixes {
		if p.height > 0 {
			set(d.m, &d.adjoints[p.slot], p.coefficient)
		}
	}
	for k := stretches - 1; k >= 0 && !d.m.Stopped(); k-- {
		d.load(stretch(points, k))
		d.ops.zero(d.scaledAdjoint)
		d.differentiate(0, 0, d.notesAt(k))
		d.addToPoints(stretch(out, k))
	}
}

func (d *Differentiator[T]) makeNotes(count int) bool {
	var zero T
	if count > len(d.coordinates) && d.m.Reserve("this gradient", float64(unsafe.Sizeof(zero))*float64(count-len(d.coordinates))) {
		d.coordinates = budget.Make[T](d.m, count)
	}
	return !d.m.Stopped()
}

// notesAt returns the coordinates at the start of a stretch. Those of the first stay 0.
func (d *Differentiator[T]) notesAt(stretch int) []T {
	return d.coordinates[stretch*d.inner:][:d.inner]
}

// load makes the series of the scaled increments. The segments that pad them are 0.
func (d *Differentiator[T]) load(points []T) {
	segments := len(points)/d.dim - 1
	d.length = d.padded(segments)
	d.ops.zero(d.increments)
	d.ops.differences(d.increments, d.stride, d.length, points, d.dim)
	d.ops.zero(d.scaled)
	for r := 0; r < d.depth() && !d.m.Stopped(); r++ {
		d.ops.addScaled(d.scaled[r*len(d.increments):][:len(d.increments)], d.inverse(r+1), d.increments)
	}
}

func (d *Differentiator[T]) inverse(n int) T { return d.one.Quo(d.m, integer[T](d.m, n)) }

// forwards computes the Horner values of a prefix from those of its parent, which has that length.
// It gets its coordinate at the start of the stretch, and returns that at the end.
func (d *Differentiator[T]) forwards(p *prefix[T], length int, start T) T {
	in, out, a := d.horner[length], d.horner[length+1], int(p.channel)
	before := d.series(d.sums, 0)
	end := d.ops.sumsBefore(before, start, d.series(in, 0), d.series(d.scaled, a))
	for r := 1; r <= int(p.height); r++ {
		d.ops.mulAdd(d.series(out, r-1), before, d.series(in, r), d.series(d.scaled, r*d.dim+a))
	}
	return end
}

// advance finds the coordinates at the end of the stretch, for the extensions of a prefix of that length.
func (d *Differentiator[T]) advance(parent int32, length int, start, end []T) {
	for i := d.prefixes[parent].child; i != 0; i = d.prefixes[i].sibling {
		p := &d.prefixes[i]
		if p.height == 0 || d.m.Stopped() {
			continue
		}
		set(d.m, &end[p.slot], d.forwards(p, length, start[p.slot]))
		if p.height > 1 {
			d.advance(i, length+1, start, end)
		}
	}
}

// differentiate finds the adjoints of the Horner values of a prefix of that length, and adds the share of its extensions to those of the increments.
func (d *Differentiator[T]) differentiate(parent int32, length int, start []T) {
	in, inAdjoint := d.horner[length], d.hornerAdjoint[length]
	d.ops.zero(inAdjoint[:int(d.prefixes[parent].height)*d.stride])
	for i := d.prefixes[parent].child; i != 0; i = d.prefixes[i].sibling {
		p := &d.prefixes[i]
		if p.height == 0 { // the adjoint of a word that does not go on is its coefficient, at all times
			d.ops.addScaled(d.series(inAdjoint, 0), p.coefficient, d.series(d.scaled, int(p.channel)))
			d.ops.addScaled(d.series(d.scaledAdjoint, int(p.channel)), p.coefficient, d.series(in, 0))
			continue
		}
		if d.m.Stopped() {
			return
		}
		d.forwards(p, length, start[p.slot])
		d.differentiate(i, length+1, start)
		d.backwards(p, length)
	}
}

// backwards is the transpose of [Differentiator.forwards].
func (d *Differentiator[T]) backwards(p *prefix[T], length int) {
	// through passes an adjoint back through the product of h(parent, r + 1) and Δ/(r + 1).
	through := func(adjoint []T, r int) {
		increment := r*d.dim + int(p.channel)
		ofHorner, ofIncrement := d.series(d.hornerAdjoint[length], r), d.series(d.scaledAdjoint, increment)
		d.ops.mulAdd(ofHorner, ofHorner, adjoint, d.series(d.scaled, increment))
		d.ops.mulAdd(ofIncrement, ofIncrement, adjoint, d.series(d.horner[length], r))
	}
	outAdjoint := d.hornerAdjoint[length+1]
	ofBefore := d.series(outAdjoint, 0)
	through(ofBefore, 1)
	for r := 2; r <= int(p.height); r++ {
		through(d.series(outAdjoint, r-1), r)
		d.ops.addScaled(ofBefore, d.one, d.series(outAdjoint, r-1))
	}
	after, ones := d.series(d.sums, 0), d.series(d.horner[0], 0)
	set(d.m, &d.adjoints[p.slot], d.ops.sumsAfter(after, d.adjoints[p.slot], ofBefore, ones))
	through(after, 0)
}

// addToPoints passes the adjoints of the scaled increments on to the two ends of each segment.
func (d *Differentiator[T]) addToPoints(out []T) {
	d.ops.zero(d.increments)
	for r := 0; r < d.depth() && !d.m.Stopped(); r++ {
		d.ops.addScaled(d.increments, d.inverse(r+1), d.scaledAdjoint[r*len(d.increments):][:len(d.increments)])
	}
	d.ops.addDifferences(out, d.dim, d.increments, d.stride, d.length)
}
