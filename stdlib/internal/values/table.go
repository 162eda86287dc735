package values

import (
	"io"
	"strings"
	"unicode/utf8"

	"github.com/sigcalc/sigcalc/eval"
)

// Table is rows of equal length under an optional header. It acts as the list of its rows.
type Table struct {
	Header []string
	Rows   eval.List // of lists
}

// Len returns the number of rows.
func (t Table) Len() int { return t.Rows.Len() }

// At returns a row.
func (t Table) At(i int) eval.Value { return t.Rows.At(i) }

// Type returns "table".
func (Table) Type() string { return "table" }

// Bytes returns the memory that t holds.
func (t Table) Bytes() int { return t.Rows.Bytes() }

func (t Table) String() string { return Text(t) }

// WriteText writes the cells in aligned columns.
func (t Table) WriteText(w io.Writer) error {
	var lines [][]string
	if t.Header != nil {
		lines = append(lines, t.Header)
	}
	for i := range t.Len() {
		row := t.At(i).(eval.List)
		cells := make([]string, row.Len())
		for j := range cells {
			cells[j] = row.At(j).String()
		}
		lines = append(lines, cells)
		if _, err := w.Write(nil); err != nil { // lets a cancellation through
			return err
		}
	}
	widths := map[int]int{}
	for _, cells := range lines {
		for j, cell := range cells {
			widths[j] = max(widths[j], utf8.RuneCountInString(cell))
		}
	}
	for i, cells := range lines {
		var line strings.Builder
		if i > 0 {
			line.WriteByte('\n')
		}
		for j, cell := range cells {
			if line.WriteString(cell); j < len(cells)-1 {
				line.WriteString(strings.Repeat(" ", 2+widths[j]-utf8.RuneCountInString(cell)))
			}
		}
		if _, err := io.WriteString(w, line.String()); err != nil {
			return err
		}
	}
	return nil
}
