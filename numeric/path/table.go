package path

import (
	"sync"
	"unsafe"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Rows shorter than longRow share blocks of about blockLength numbers.
const longRow, blockLength = 1 << 10, 1 << 13

// table holds rows of one length. Threads may work on different rows.
// A block is made when it is first needed, by the thread that is about to fill it.
type table[T algebra.Scalar[T]] struct {
	m           *budget.Meter
	rows, width int
	shift       int // a block has 2^shift rows
	blocks      []block[T]
}

type block[T algebra.Scalar[T]] struct {
	made    sync.Once
	numbers []T
}

// newTable books a table of zeros. It has no rows if the meter stops.
func newTable[T algebra.Scalar[T]](m *budget.Meter, rows, width int) *table[T] {
	t := &table[T]{m: m, width: width}
	for width < longRow && max(1, width)<<t.shift < blockLength {
		t.shift++
	}
	blocks := rows>>t.shift + 1
	bytes := float64(rows)*float64(width)*sizeOf[T]() + float64(blocks)*float64(unsafe.Sizeof(block[T]{}))
	if m.Reserve("these signatures", bytes) {
		t.rows, t.blocks = rows, make([]block[T], blocks)
	}
	return t
}

// row returns row i, or nil if the meter has stopped before its block was made.
func (t *table[T]) row(i int) []T {
	b, first := &t.blocks[i>>t.shift], i>>t.shift<<t.shift
	b.made.Do(func() { b.numbers = budget.Make[T](t.m, min(1<<t.shift, t.rows-first)*t.width) })
	if b.numbers == nil {
		return nil
	}
	start := (i - first) * t.width
	return b.numbers[start : start+t.width : start+t.width]
}

// sharesBlocks reports whether a row keeps others alive.
func (t *table[T]) sharesBlocks() bool { return t.shift > 0 && t.rows > 1 }

// appendRows appends so many rows from the first on, or as many as there are.
func (t *table[T]) appendRows(rows [][]T, first, count int) [][]T {
	for i := first; i < min(first+count, t.rows); i++ {
		rows = append(rows, t.row(i))
	}
	return rows
}
