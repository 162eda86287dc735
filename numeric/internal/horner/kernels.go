package horner

import "unsafe"

// maxStrip is the most top-level coordinates in a strip.
const maxStrip = 8

// tileKernel advances some middle coordinates S[w a] and the top coordinates
// S[w a b] by n segments. The rows at left and right are the increments of the
// first a and the first b; in holds h(w, 1) and h(w, 2)/2.
type tileKernel func(middle, top *vector, left, right, in *row, n int)

// kernels is one implementation of the inner loops. Pointers stand for arrays,
// whose lengths [Lanes] guarantees. The Go versions below define what each does.
type kernels struct {
	name    string
	gather  func(out *row, sources *[Width]*float64, dim, n int)
	inner   func(own *vector, increment, in, out *row, inverse *vector, rows, n int)
	scale   func(out, increment, inverse *vector, dim, depth int)
	steps   func(registers, scaled *vector, program *step, count int)
	strips  [maxStrip + 1]tileKernel // one a, by the number of b
	squares [5]tileKernel            // all a and b, by dimension, if the registers allow
}

func goKernels() kernels {
	k := kernels{name: "Go", gather: gatherGo, inner: innerGo, scale: scaleGo, steps: stepsGo}
	for width := 1; width <= maxStrip; width++ {
		k.strips[width] = stripGo(width)
	}
	return k
}

func bestKernels() kernels {
	all := availableKernels()
	return all[len(all)-1]
}

// gatherGo transposes n increments of each source into one row for each channel.
func gatherGo(out *row, sources *[Width]*float64, dim, n int) {
	rows := unsafe.Slice(out, dim)
	for lane, source := range sources {
		points := unsafe.Slice(source, (n+1)*dim)
		for a := range rows {
			for segment := range n {
				rows[a][segment][lane] = points[(segment+1)*dim+a] - points[segment*dim+a]
			}
		}
	}
}

// mulAdd sets z = base + x·y.
func mulAdd(z, base, x, y *vector) {
	for lane := range z {
		z[lane] = base[lane] + x[lane]*y[lane]
	}
}

// innerGo advances the coordinate of w a, and derives its Horner rows from those of w.
func innerGo(own *vector, increment, in, out *row, inverse *vector, rows, n int) {
	parent, child, factors := unsafe.Slice(in, rows+1), unsafe.Slice(out, rows), unsafe.Slice(inverse, rows)
	for segment := range n {
		for r := range child {
			h := &child[r][segment]
			mulAdd(h, own, &parent[r+1][segment], &increment[segment])
			mulAdd(h, &vector{}, h, &factors[r])
		}
		mulAdd(own, own, &parent[0][segment], &increment[segment])
	}
}

func stripGo(width int) tileKernel {
	return func(middle, top *vector, left, right, in *row, n int) {
		tops, rights, parent := unsafe.Slice(top, width), unsafe.Slice(right, width), unsafe.Slice(in, 2)
		for segment := range n {
			var h vector
			mulAdd(&h, middle, &parent[1][segment], &left[segment])
			mulAdd(middle, middle, &parent[0][segment], &left[segment])
			for b := range tops {
				mulAdd(&tops[b], &tops[b], &h, &rights[b][segment])
			}
		}
	}
}

// scaleGo fills the scaled increments of a [Program]. The channels of increment lie a row apart.
func scaleGo(out, increment, inverse *vector, dim, depth int) {
	scaled, channels := unsafe.Slice(out, dim*depth), unsafe.Slice(increment, (dim-1)*fused+1)
	for r, factor := range unsafe.Slice(inverse, depth) {
		for a := range dim {
			mulAdd(&scaled[r*dim+a], &vector{}, &channels[a*fused], &factor)
		}
	}
}

func stepsGo(registers, scaled *vector, program *step, count int) {
	at := func(array *vector, i int32) *vector {
		return (*vector)(unsafe.Add(unsafe.Pointer(array), uintptr(i)*unsafe.Sizeof(vector{})))
	}
	for _, s := range unsafe.Slice(program, count) {
		mulAdd(at(registers, s[stepTo]), at(registers, s[stepBase]), at(registers, s[stepFrom]), at(scaled, s[stepBy]))
	}
}
