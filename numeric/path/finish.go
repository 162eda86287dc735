package path

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/circuit"
	"github.com/sigcalc/sigcalc/numeric/internal/horner"
)

// manyUses is the number of uses from which [circuitBytes] gives the most.
const manyUses = 16

// circuitBytes returns the memory that a circuit may take, which is 0 if so few uses do not repay its recording.
func circuitBytes[T algebra.Scalar[T]](m *budget.Meter, uses int) int {
	const leastUses = 4
	switch memory := m.Limits().Memory; {
	case !isFloat[T]() || uses < leastUses:
		return 0
	case uses < manyUses:
		return int(min(256<<20, memory/16))
	default:
		return int(min(1<<30, memory/4))
	}
}

// finisher brings signatures into the form of a request: many floats by a circuit, and all others by the algebra.
type finisher[T algebra.Scalar[T]] struct {
	conversion
	circuit *circuit.Circuit
	// terms has, for each basis, a polynomial whose coefficients the circuit gives.
	terms []algebra.Poly[algebra.Number]
}

// conversion is what [convert] needs to know.
type conversion struct {
	form   Form
	split  algebra.Split
	layout *algebra.Layout
	lyndon *algebra.LyndonBasis
}

func newFinisher[T algebra.Scalar[T]](m *budget.Meter, layout *algebra.Layout, key planKey) *finisher[T] {
	f := &finisher[T]{conversion: conversion{form: key.form, split: key.shape.Split, layout: layout}}
	if f.form >= Log {
		var err error
		f.lyndon, err = algebra.NewLyndonBasis(m.Context(), layout)
		m.Fail(err)
	}
	if f.form != Standard && !m.Stopped() {
		f.circuit = circuit.Record(m, layout.Len(), key.circuitBytes, f.record)
	}
	return f
}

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

// convert overwrites signatures with their form. For logarithms it returns their coefficients in the Lyndon basis, and then in the Hall basis.
func convert[T algebra.Scalar[T]](m *budget.Meter, c conversion, rows [][]T) (bases [][]algebra.Poly[T]) {
	series := make([]algebra.Tensor[T], len(rows))
	lyndon := make([]algebra.Poly[T], len(rows))
	for i := 0; i < len(rows) && !m.Stopped(); i++ {
		signature := tensor(m, c.layout, rows[i])
		var result algebra.Tensor[T]
		var err error
		if c.form == Psi {
			result, err = signature.Psi(m.Context(), c.split)
		} else {
			result, err = signature.Log(m.Context())
		}
		if c.form != Psi && err == nil {
			lyndon[i], err = result.BracketCoefficients(m.Context(), c.lyndon)
		}
		m.Fail(err)
		overwrite(m, rows[i], result)
		series[i] = tensor(m, c.layout, rows[i])
	}
	switch {
	case m.Stopped() || c.form == Psi:
		return nil
	case c.form == Log:
		return [][]algebra.Poly[T]{lyndon}
	}
	hall, err := algebra.HallCoefficients(m.Context(), series...)
	m.Fail(err)
	if m.Stopped() {
		return nil
	}
	return [][]algebra.Poly[T]{lyndon, hall}
}

// prepare makes room for the brackets.
func (f *finisher[T]) prepare(m *budget.Meter, b *Batch[T]) {
	const bytesPerPoly = 64
	room := func(basis int) *brackets {
		switch {
		case f.circuit != nil:
			return &brackets{terms: f.terms[basis], rows: newTable[algebra.Float](m, b.Len(), f.terms[basis].Len())}
		case m.Reserve("these signatures", bytesPerPoly*float64(b.Len())):
			return &brackets{polys: make([]algebra.Poly[algebra.Number], b.Len())}
		}
		return nil
	}
	if f.form >= Log {
		b.lyndon = room(0)
	}
	if f.form == LogHall {
		b.hall = room(1)
	}
}

func (f *finisher[T]) finishAll(m *budget.Meter, b *Batch[T]) {
	if f.form != Standard {
		eachGroup(m, b.Len(), horner.Width, func(int) int { return 0 }, func() func([]int) { return f.newWorker(m, b) })
	}
}

// newWorker returns, for one thread, the function that finishes up to [horner.Width] results.
func (f *finisher[T]) newWorker(m *budget.Meter, b *Batch[T]) func(results []int) {
	if f.circuit == nil {
		return func(results []int) { f.byAlgebra(m, b, results) }
	}
	lanes, coords := horner.NewCircuits(m, f.circuit), any(b.coords).(*table[algebra.Float])
	var rows [][]algebra.Float
	return func(results []int) {
		rows = coords.appendRows(rows[:0], results)
		lanes.Load(0, rows)
		lanes.Run()
		lanes.Store(0, rows)
		for k, basis := range [...]*brackets{b.lyndon, b.hall} {
			if basis != nil {
				rows = basis.rows.appendRows(rows[:0], results)
				lanes.Store(1+k, rows)
			}
		}
	}
}

func (f *finisher[T]) byAlgebra(m *budget.Meter, b *Batch[T], results []int) {
	bases := [...]*brackets{b.lyndon, b.hall}
	for k, polys := range convert(m, f.conversion, b.coords.appendRows(nil, results)) {
		for i, p := range polys {
			numbers, err := p.Numbers(m.Context())
			m.Fail(err)
			m.Reserve("these signatures", float64(numbers.Bytes()))
			bases[k].polys[results[i]] = numbers
		}
	}
}
