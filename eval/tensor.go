package eval

import (
	"context"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

type (
	exactTensor = algebra.Tensor[algebra.Number]
	floatTensor = algebra.Tensor[algebra.Float]
)

// Tensor is a truncated series, exact or float, with what is known of its origin.
type Tensor struct {
	exact *exactTensor
	float *floatTensor
	bytes int
	// factored holds other printed forms of its formulas, or is nil.
	factored *factoredForms
	// Info is for the heading. Change it only on a copy.
	Info TensorInfo
}

// TensorInfo describes a tensor.
type TensorInfo struct {
	// Psi marks Ψ-coordinates.
	Psi bool
	// Method says how the values were computed.
	Method string
	// Errors, if not nil, estimates the absolute error of each coordinate.
	Errors *algebra.Tensor[algebra.Float]
	// Brackets, if not nil, marks a Lie series and holds its coefficients in the Lyndon basis.
	Brackets *algebra.Poly[algebra.Number]
	// Hall, if not nil beside Brackets, holds the coefficients in the Hall basis, and the rows are then those.
	Hall *algebra.Poly[algebra.Number]
	// AnyDim marks a tensor made from polynomials, whose coordinates are 0 for letters beyond its dimension.
	AnyDim bool
	// SampleMean marks the mean over a sample of paths, or a linear function of such means.
	// Its Errors are standard errors: they say how far it is from the expectation, not from that mean.
	SampleMean bool
}

// NewTensor returns a as a value.
func NewTensor[T interface {
	algebra.Number | algebra.Float
	algebra.Scalar[T]
}](a algebra.Tensor[T]) Tensor {
	t := Tensor{bytes: a.Bytes() + layoutBytes(a.Layout())}
	switch a := any(a).(type) {
	case exactTensor:
		t.exact = &a
	case floatTensor:
		t.float = &a
	}
	return t
}

// layoutBytes estimates the memory of a tensor apart from its coordinates: tables
// with an entry for each letter, and for each block of one mixed degree.
func layoutBytes(layout *algebra.Layout) int {
	const fixedBytes, bytesPerLetter, bytesPerBlock, bytesPerOffset = 320, 12, 96, 8
	if layout == nil { // the result of a computation that failed
		return 0
	}
	shape := layout.Shape()
	regular, rough, total := shape.Level.Bounds()
	blocks := total + 1
	if shape.UsesSplit() {
		blocks = int(min(float64(regular+1)*float64(rough+1), float64(layout.Len())))
	}
	perBlock := bytesPerBlock
	if shape.Symmetric {
		perBlock += bytesPerOffset * shape.Dim
	}
	return fixedBytes + bytesPerLetter*shape.Dim + perBlock*blocks
}

func isTensor(v Value) bool {
	_, ok := v.(Tensor)
	return ok
}

// Exact returns the coordinates, unless they are floats.
func (t Tensor) Exact() (algebra.Tensor[algebra.Number], bool) {
	if t.exact == nil {
		return exactTensor{}, false
	}
	return *t.exact, true
}

// Floats returns the coordinates as floats. It fails on symbols.
func (t Tensor) Floats(ctx context.Context) (algebra.Tensor[algebra.Float], error) {
	if t.float != nil {
		return *t.float, nil
	}
	return algebra.MapTensor(ctx, *t.exact, func(m *budget.Meter, _ int, c algebra.Number) algebra.Float {
		return algebra.Float(c.Float64(m))
	})
}

// Layout returns the shape and the order of the coordinates.
func (t Tensor) Layout() *algebra.Layout {
	if t.float != nil {
		return t.float.Layout()
	}
	return t.exact.Layout()
}

// At returns the coordinate at an index of the layout.
func (t Tensor) At(index int) algebra.Number {
	if t.float != nil {
		return t.float.At(index).Number()
	}
	return t.exact.At(index)
}

// Poly returns the sum of the terms of t.
func (t Tensor) Poly(ctx context.Context) (algebra.Poly[algebra.Number], error) {
	if t.exact != nil {
		return t.exact.Poly(ctx)
	}
	p, err := t.float.Poly(ctx)
	if err != nil {
		return poly{}, err
	}
	return p.Numbers(ctx)
}

// Type returns "tensor".
func (Tensor) Type() string { return "tensor" }

// Bytes returns the memory that t holds.
func (t Tensor) Bytes() int {
	total := t.bytes
	if t.Info.Errors != nil {
		total += t.Info.Errors.Bytes()
	}
	if t.Info.Brackets != nil {
		total += t.Info.Brackets.Bytes()
	}
	if t.Info.Hall != nil {
		total += t.Info.Hall.Bytes()
	}
	return total
}
