package horner

import (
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
	// sumsAfter sets each z to start plus the x of all later segments, and returns that sum over all.
	sumsAfter(z []T, start T, x []T) T
	// zero clears z.
	zero(z []T)
}

// newSeriesOps also returns the number that the length of a series must be a multiple of.
func newSeriesOps[T algebra.Scalar[T]](m *budget.Meter) (ops seriesOps[T], multiple int) {
	if _, isFloat := any((*T)(nil)).(*algebra.Float); isFloat {
		return any(&floatSeries{bestKernels()}).(seriesOps[T]), Width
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

func (s scalarSeries[T]) sumsAfter(z []T, sum T, x []T) T {
	for i := len(z) - 1; i >= 0; i-- {
		set(s.m, &z[i], sum)
		sum = sum.Add(s.m, x[i])
	}
	return sum
}

func (s scalarSeries[T]) zero(z []T) {
	var zero T
	for i := range z {
		set(s.m, &z[i], zero)
	}
}

// floatSeries has successive segments in the lanes of a vector.
type floatSeries struct {
	kernels kernels
}

func asVectors(series []algebra.Float) *vector { return (*vector)(unsafe.Pointer(&series[0])) }

func (f *floatSeries) mulAdd(z, base, x, y []algebra.Float) {
	f.kernels.mulAdds(asVectors(z), asVectors(base), asVectors(x), asVectors(y), len(z)/Width)
}

func (f *floatSeries) addScaled(z []algebra.Float, factor algebra.Float, x []algebra.Float) {
	f.kernels.addScaled(asVectors(z), asVectors(x), float64(factor), len(z)/Width)
}

// The running sums take two segments at a time, which halves the chain of additions that wait for each other.

func (*floatSeries) sumsBefore(z []algebra.Float, sum algebra.Float, x, y []algebra.Float) algebra.Float {
	x, y = x[:len(z)], y[:len(z)]
	for i := 1; i < len(z); i += 2 {
		first, second := x[i-1]*y[i-1], x[i]*y[i]
		z[i-1], z[i] = sum, sum+first
		sum += first + second
	}
	return sum
}

func (*floatSeries) sumsAfter(z []algebra.Float, sum algebra.Float, x []algebra.Float) algebra.Float {
	x = x[:len(z)]
	for i := len(z) - 1; i >= 1; i -= 2 {
		z[i], z[i-1] = sum, sum+x[i]
		sum += x[i] + x[i-1]
	}
	return sum
}

func (*floatSeries) zero(z []algebra.Float) { clear(z) }
