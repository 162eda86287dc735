package horner

import (
	"errors"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// ErrOverflow reports a coordinate that is not finite.
var ErrOverflow = errors.New("the result is beyond the range of floats")

// transposer moves numbers between rows and lanes, a part of at most [vectorsBetweenPolls] at a time.
// It holds what the kernels get pointers to, which would otherwise be allocated at each call.
type transposer struct {
	m        *budget.Meter
	pointers [Width]*float64
	zeros    vector
	unused   []float64 // takes the lanes that have no row
}

// aim points each lane at an index of its row, or at unused storage for count numbers.
func (t *transposer) aim(rows [][]algebra.Float, index, count int) {
	if len(rows) < Width && len(t.unused) < count {
		t.unused = make([]float64, count)
	}
	for lane := range t.pointers {
		if lane < len(rows) {
			t.pointers[lane] = (*float64)(&rows[lane][index:][:count][0])
		} else {
			t.pointers[lane] = &t.unused[0]
		}
	}
}

// loadRows fills a lane of the vectors from each row.
func (t *transposer) loadRows(k *kernels, vectors []vector, rows [][]algebra.Float) {
	whole := len(vectors) - len(vectors)%side
	for done := 0; done < whole && !t.m.Stopped(); done += vectorsBetweenPolls {
		count := min(vectorsBetweenPolls, whole-done)
		t.aim(rows, done, count)
		k.load(&vectors[done], &t.pointers, count/side)
	}
	for i := whole; i < len(vectors) && !t.m.Stopped(); i++ {
		for lane, row := range rows {
			vectors[i][lane] = float64(row[i])
		}
	}
}

// storePart copies a lane of the vectors at these places to each row, from an index on. An overflow stops the meter.
func (t *transposer) storePart(k *kernels, rows [][]algebra.Float, index int, vectors []vector, places []int32) {
	t.zeros = vector{}
	whole := len(places) - len(places)%side
	if whole > 0 {
		t.aim(rows, index, whole)
		k.store(&t.pointers, &vectors[0], &places[0], whole/side, &t.zeros)
	}
	for lane, row := range rows {
		zero := t.zeros[lane]
		for i := whole; i < len(places); i++ {
			x := vectors[places[i]][lane]
			row[index+i] = algebra.Float(x)
			zero += 0 * x
		}
		if zero != 0 {
			t.m.Fail(ErrOverflow)
		}
	}
}
