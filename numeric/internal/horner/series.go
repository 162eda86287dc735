package horner

import (
	"iter"
	"unsafe"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// seriesOps is arithmetic on series: slices of one length, with a number for each of some successive segments.
type seriesOps[T algebra.Scalar[T]] interface {
	// mulAdd sets z = base + x·y.
	mulAdd(z, base, x, y []T)
	// addScaled adds factor·x to z.
	addScaled(z []T, factor T, x []T)
	// sumsBefore sets each z to start plus the products x·y of all earlier segments, and returns that sum over all.
	sumsBefore(z []T, start T, x, y []T) T
	// sumsAfter sets each z to start plus the products x·y of all later segments, and returns that sum over all.
	sumsAfter(z []T, start T, x, y []T) T
	// differences writes the steps between points into a series of that length for each channel, a stride apart.
	differences(series []T, stride, length int, points []T, dim int)
	// addDifferences is its transpose: it adds each number to the point after its segment, and takes it from that before.
	addDifferences(points []T, dim int, series []T, stride, length int)
	// zero clears z.
	zero(z []T)
}

// newSeriesOps also returns the number that the length of a series must be a multiple of.
func newSeriesOps[T algebra.Scalar[T]](m *budget.Meter) (ops seriesOps[T], multiple int) {
	if _, isFloat := any((*T)(nil)).(*algebra.Float); isFloat {
		return any(&floatSeries{kernels: bestKernels()}).(seriesOps[T]), Width
	}
	return scalarSeries[T]{m}, 1
}

// scalarSeries books the growth of the numbers.
type scalarSeries[T algebra.Scalar[T]] struct {
	m *budget.Meter
}

func (s scalarSeries[T]) mulAdd(z, base, x, y []T) {
	for i := range z {
		set(s.m, &z[i], base[i].Add(s.m, x[i].Mul(s.m, y[i])))
	}
}

func (s scalarSeries[T]) addScaled(z []T, factor T, x []T) { algebra.AddScaled(s.m, z, factor, x) }

func (s scalarSeries[T]) sumsBefore(z []T, sum T, x, y []T) T {
	for i := range z {
		set(s.m, &z[i], sum)
		sum = sum.Add(s.m, x[i].Mul(s.m, y[i]))
	}
	return sum
}

func (s scalarSeries[T]) sumsAfter(z []T, sum T, x, y []T) T {
	for i := len(z) - 1; i >= 0; i-- {
		set(s.m, &z[i], sum)
		sum = sum.Add(s.m, x[i].Mul(s.m, y[i]))
	}
	return sum
}

func (s scalarSeries[T]) differences(series []T, stride, _ int, points []T, dim int) {
	for i := range len(points) - dim {
		set(s.m, &series[i%dim*stride+i/dim], points[i+dim].Add(s.m, points[i].Neg()))
	}
}

func (s scalarSeries[T]) addDifferences(points []T, dim int, series []T, stride, _ int) {
	for i := range len(points) - dim {
		x := series[i%dim*stride+i/dim]
		set(s.m, &points[i], points[i].Add(s.m, x.Neg()))
		set(s.m, &points[i+dim], points[i+dim].Add(s.m, x))
	}
}

func (s scalarSeries[T]) zero(z []T) {
	var zero T
	for i := range z {
		set(s.m, &z[i], zero)
	}
}

// floatSeries has a run of successive segments in each lane, so that the lanes can sum side by side.
type floatSeries struct {
	kernels kernels
	sums    vector
}

var _ seriesOps[algebra.Float] = (*floatSeries)(nil)

func asVectors(series []algebra.Float) *vector { return (*vector)(unsafe.Pointer(&series[0])) }

func (f *floatSeries) mulAdd(z, base, x, y []algebra.Float) {
	f.kernels.mulAdds(asVectors(z), asVectors(base), asVectors(x), asVectors(y), len(z)/Width)
}

func (f *floatSeries) addScaled(z []algebra.Float, factor algebra.Float, x []algebra.Float) {
	f.kernels.addScaled(asVectors(z), asVectors(x), float64(factor), len(z)/Width)
}

func (f *floatSeries) sumsBefore(z []algebra.Float, start algebra.Float, x, y []algebra.Float) algebra.Float {
	return f.runningSums(asVectors(z), start, asVectors(x), asVectors(y), len(z)/Width, 1)
}

func (f *floatSeries) sumsAfter(z []algebra.Float, start algebra.Float, x, y []algebra.Float) algebra.Float {
	last := len(z) - Width
	return f.runningSums(asVectors(z[last:]), start, asVectors(x[last:]), asVectors(y[last:]), len(z)/Width, -1)
}

// runningSums finds the sum of each lane, and so where each starts, and then sums again.
func (f *floatSeries) runningSums(z *vector, start algebra.Float, x, y *vector, n, direction int) algebra.Float {
	f.sums = vector{}
	f.kernels.runningSums(z, &f.sums, x, y, n, direction)
	total, lane := float64(start), 0
	if direction < 0 {
		lane = Width - 1
	}
	for range Width {
		f.sums[lane], total = total, total+f.sums[lane]
		lane += direction
	}
	f.kernels.runningSums(z, &f.sums, x, y, n, direction)
	return algebra.Float(total)
}

// places yields the first so many segments, each with its place in a series of that length.
func places(segments, length int) iter.Seq2[int, int] {
	return func(yield func(segment, place int) bool) {
		place := 0
		for segment := 0; segment < segments && yield(segment, place); segment++ {
			place += Width
			if place >= length { // the next lane
				place += 1 - length
			}
		}
	}
}

func (*floatSeries) differences(series []algebra.Float, stride, length int, points []algebra.Float, dim int) {
	for segment, place := range places(len(points)/dim-1, length) {
		for a, x := range points[segment*dim:][:dim] {
			series[a*stride+place] = points[(segment+1)*dim+a] - x
		}
	}
}

func (*floatSeries) addDifferences(points []algebra.Float, dim int, series []algebra.Float, stride, length int) {
	for segment, place := range places(len(points)/dim-1, length) {
		for a := range dim {
			points[segment*dim+a] -= series[a*stride+place]
			points[(segment+1)*dim+a] += series[a*stride+place]
		}
	}
}

func (*floatSeries) zero(z []algebra.Float) { clear(z) }
