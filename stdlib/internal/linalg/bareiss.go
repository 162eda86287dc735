package linalg

import (
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/dense"
)

// tableau is a square matrix with right-hand sides beside it, under Bareiss's elimination. After
// each step every entry is a minor, so that the division by the previous pivot leaves no remainder.
type tableau[T any] struct {
	m    *budget.Meter
	ring ring[T]
	rows [][]T
	// multiples are those by which the rows were scaled, with a −1 for each exchange of rows.
	multiples []algebra.Number
}

func newTableau[T any](m *budget.Meter, r ring[T], a, b dense.Array) *tableau[T] {
	t := &tableau[T]{m: m, ring: r}
	for i := 0; i < a.Rows && !m.Stopped(); i++ {
		var numbers []algebra.Number
		for j := range a.Columns {
			numbers = append(numbers, a.Entry(i, j))
		}
		for j := range b.Columns {
			numbers = append(numbers, b.Entry(i, j))
		}
		row, multiple := r.embed(numbers)
		rebook(m, 0, bytesOf(r, row))
		t.rows = append(t.rows, row)
		t.multiples = append(t.multiples, multiple)
	}
	return t
}

// eliminate clears each pivot's column below it and, if asked, above it. It returns the
// last pivot, which is the determinant of the scaled rows.
func (t *tableau[T]) eliminate(alsoAbove bool) T {
	one, _ := t.ring.embed([]algebra.Number{algebra.Int(1)})
	previous := one[0]
	for k := range t.rows {
		offset := slices.IndexFunc(t.rows[k:], func(row []T) bool { return !t.ring.isZero(row[k]) })
		if offset < 0 || t.m.Stopped() {
			return t.ring.zero()
		}
		if offset > 0 {
			t.rows[k], t.rows[k+offset] = t.rows[k+offset], t.rows[k]
			t.multiples = append(t.multiples, algebra.Int(-1))
		}
		for i, row := range t.rows {
			if i > k || i < k && alsoAbove {
				t.clearFirst(row[k:], t.rows[k][k:], previous)
			}
		}
		previous = t.rows[k][k]
	}
	return previous
}

// clearFirst takes the first entry out of a row, by way of the pivot's row.
func (t *tableau[T]) clearFirst(row, pivotRow []T, previousPivot T) {
	before := bytesOf(t.ring, row)
	for j := 1; j < len(row) && !t.m.Stopped(); j++ {
		row[j] = t.ring.quotient(t.ring.cross(pivotRow[0], row[j], row[0], pivotRow[j]), previousPivot)
	}
	row[0] = t.ring.zero()
	rebook(t.m, before, bytesOf(t.ring, row))
}

func exactDeterminant[T any](m *budget.Meter, r ring[T], a dense.Array) algebra.Number {
	t := newTableau(m, r, a, dense.Array{})
	determinant := r.number(t.eliminate(false))
	for _, multiple := range t.multiples {
		determinant = determinant.Quo(m, multiple)
	}
	return determinant
}

// solveExactly uses that elimination leaves the determinant times the solution in the place of b.
func solveExactly[T any](m *budget.Meter, r ring[T], a, b dense.Array) dense.Array {
	t := newTableau(m, r, a, b)
	lastPivot := t.eliminate(true)
	if r.isZero(lastPivot) {
		m.Fail(ErrSingular)
		return dense.Array{}
	}
	r.confirmPivot(lastPivot)
	determinant := r.number(lastPivot)
	return dense.Build(m, b.Shape, func(row, column int) algebra.Number {
		return r.number(t.rows[row][a.Columns+column]).Quo(m, determinant)
	})
}
