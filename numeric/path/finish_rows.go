package path

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/horner"
)

// prepare makes room for the brackets.
func (f *finisher[T]) prepare(m *budget.Meter, b *Batch[T]) {
	const bytesPerPoly = 64
	room := func(basis int) *brackets {
		switch {
		case f.isVectorised():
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

// finishFrom finishes the results from the first on.
func (f *finisher[T]) finishFrom(m *budget.Meter, b *Batch[T], first int) {
	if f.form == Standard {
		return
	}
	width := 1
	if f.circuit != nil || f.form == LogHall { // the results of a group share their work
		width = horner.Width
	}
	eachGroup(m, b.Len()-first, width, func(int) int { return 0 }, func() func([]int) {
		finish := f.newWorker(m, b)
		var results []int
		return func(tasks []int) {
			results = results[:0]
			for _, task := range tasks {
				results = append(results, first+task)
			}
			finish(results)
		}
	})
}

// newWorker returns, for one thread, the function that finishes up to [horner.Width] results.
func (f *finisher[T]) newWorker(m *budget.Meter, b *Batch[T]) func(results []int) {
	switch {
	case f.circuit != nil:
		w := f.newCircuitWorker(m, b)
		return func(results []int) {
			w.load(results)
			w.finish(results)
		}
	case f.logarithms != nil:
		logarithms := f.logarithms.NewLogarithms(m)
		return func(results []int) { f.byKernels(m, logarithms, b, results) }
	}
	return func(results []int) { f.byAlgebra(m, b, results) }
}

func (f *finisher[T]) byKernels(m *budget.Meter, logarithms *horner.Logarithms, b *Batch[T], results []int) {
	for _, i := range results {
		series, coefficients := asFloats(b.coords.row(i)), b.lyndon.rows.row(i)
		logarithms.Apply(series)
		f.lyndon.FloatCoefficients(m, coefficients, series)
		checkFinite(m, series)
		checkFinite(m, coefficients)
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

// circuitWorker runs the circuit of a finisher for one thread.
type circuitWorker struct {
	lanes *horner.Circuits
	// outputs has a table for each list of results of the circuit. The first has the signatures.
	outputs []*table[algebra.Float]
	rows    [][]algebra.Float
}

// newCircuitWorker returns a worker that is void if the meter stops.
func (f *finisher[T]) newCircuitWorker(m *budget.Meter, b *Batch[T]) *circuitWorker {
	w := &circuitWorker{lanes: horner.NewCircuits(m, f.circuit)}
	w.outputs = append(w.outputs, any(b.coords).(*table[algebra.Float]))
	for _, basis := range []*brackets{b.lyndon, b.hall} {
		if basis != nil {
			w.outputs = append(w.outputs, basis.rows)
		}
	}
	return w
}

// load puts some signatures of the batch into the lanes.
func (w *circuitWorker) load(results []int) {
	w.rows = w.outputs[0].appendRows(w.rows[:0], results)
	w.lanes.Load(0, w.rows)
}

// finish converts the signatures in the lanes, and writes them to the batch.
func (w *circuitWorker) finish(results []int) {
	w.lanes.Run()
	for k, output := range w.outputs {
		w.rows = output.appendRows(w.rows[:0], results)
		w.lanes.Store(k, w.rows)
	}
}
