package path

import (
	"unsafe"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/horner"
)

// A row is the coordinates of one tensor. The code is generic in their type, and asks for floats where it has kernels.

func sizeOf[T algebra.Scalar[T]]() float64 {
	var zero T
	return float64(unsafe.Sizeof(zero))
}

func isFloat[T algebra.Scalar[T]]() bool {
	_, floats := any((*T)(nil)).(*algebra.Float)
	return floats
}

// asFloats returns numbers whose type T is Float. Pointers go into the interfaces, since values would be copied to the heap.
func asFloats[T algebra.Scalar[T]](numbers []T) []algebra.Float {
	return *any(&numbers).(*[]algebra.Float)
}

func floatRows[T algebra.Scalar[T]](rows [][]T) [][]algebra.Float {
	return *any(&rows).(*[][]algebra.Float)
}

func floatPath[T algebra.Scalar[T]](p Path[T]) Path[algebra.Float] {
	return Path[algebra.Float]{p.dim, asFloats(p.coords)}
}

// multiply sets out to left ⊗ right. It may be one of the two.
func multiply[T algebra.Scalar[T]](m *budget.Meter, layout *algebra.Layout, out, left, right []T) {
	a, b := tensor(m, layout, left), tensor(m, layout, right)
	if m.Stopped() {
		return
	}
	product, err := a.Mul(m.Context(), b)
	m.Fail(err)
	overwrite(m, out, product)
}

// overwrite copies the coordinates of a into a row, and books their growth.
func overwrite[T algebra.Scalar[T]](m *budget.Meter, row []T, a algebra.Tensor[T]) {
	if m.Stopped() {
		return
	}
	if floats, ok := any(&a).(*algebra.Tensor[algebra.Float]); ok { // a loop without calls
		out := asFloats(row)
		for i := range out {
			out[i] = floats.At(i)
		}
		checkFinite(m, out)
		return
	}
	growth := 0
	for i := range row {
		growth += a.At(i).Bytes() - row[i].Bytes()
		row[i] = a.At(i)
	}
	m.Reserve("these signatures", float64(growth))
}

// checkFinite stops the meter if floats have overflowed.
func checkFinite[T algebra.Scalar[T]](m *budget.Meter, row []T) {
	floats, _ := any(row).([]algebra.Float)
	for _, x := range floats {
		if 0*x != 0 {
			m.Fail(horner.ErrOverflow)
			return
		}
	}
}

// setUnit writes the signature of a point.
func setUnit[T algebra.Scalar[T]](m *budget.Meter, row []T) {
	clear(row)
	row[0] = row[0].From(m, algebra.Int(1))
}

func tensor[T algebra.Scalar[T]](m *budget.Meter, layout *algebra.Layout, coords []T) algebra.Tensor[T] {
	a, err := algebra.NewTensor(layout, coords)
	m.Fail(err)
	return a
}
