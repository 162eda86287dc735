package path

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/circuit"
	"github.com/sigcalc/sigcalc/numeric/internal/horner"
)

// finisher brings signatures into the form of a request. Floats go through a circuit if
// they are many, or through vector kernels for a logarithm. All others go through the algebra.
type finisher[T algebra.Scalar[T]] struct {
	conversion
	circuit    *circuit.Circuit
	logarithms *horner.Plan
	// terms has, for each basis, a polynomial whose coefficients the circuit or the kernels give.
	terms []algebra.Poly[algebra.Number]
}

func newFinisher[T algebra.Scalar[T]](m *budget.Meter, layout *algebra.Layout, e engine[T], key planKey) *finisher[T] {
	f := &finisher[T]{conversion: conversion{form: key.form, split: key.shape.Split, layout: layout}}
	if f.form >= Log {
		f.lyndon = newLyndonBasis(m, layout)
	}
	if f.form == Standard || m.Stopped() {
		return f
	}
	hasKernels := f.form == Log && e.lanes != nil && e.lanes.IsFull()
	f.circuit = circuit.Record(m, layout.Len(), circuitBytes[T](m, key.usesOfCircuit(layout.Len(), hasKernels)), f.record)
	if hasKernels && f.circuit == nil {
		f.logarithms, f.terms = e.lanes, []algebra.Poly[algebra.Number]{f.lyndon.Words()}
	}
	return f
}

// newLyndonBasis books the basis. It returns nil if the meter stops.
func newLyndonBasis(m *budget.Meter, layout *algebra.Layout) *algebra.LyndonBasis {
	basis, err := algebra.NewLyndonBasis(m.Context(), layout)
	m.Fail(err)
	if m.Stopped() || !m.Reserve("the Lyndon basis", float64(basis.Bytes())) {
		return nil
	}
	return basis
}

// isVectorised reports whether the results need no algebra.
func (f *finisher[T]) isVectorised() bool { return f.circuit != nil || f.logarithms != nil }

// record converts one signature, and returns its coordinates and its coefficients in each basis.
func (f *finisher[T]) record(m *budget.Meter, signature []circuit.Wire) [][]circuit.Wire {
	signature[0] = circuit.Constant(1)
	outputs := [][]circuit.Wire{signature}
	for _, polys := range convert(m, f.conversion, outputs) {
		var coefficients []circuit.Wire
		terms, err := algebra.MapPoly(m.Context(), polys[0], func(_ *budget.Meter, _ algebra.Word, c circuit.Wire) algebra.Number {
			coefficients = append(coefficients, c)
			return algebra.Int(1)
		})
		m.Fail(err)
		f.terms = append(f.terms, terms)
		outputs = append(outputs, coefficients)
	}
	return outputs
}
