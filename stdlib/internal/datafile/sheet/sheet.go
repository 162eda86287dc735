// Package sheet finds the table in delimited text: its delimiter, the titles
// above it, its header and its width. All this is judged on the first rows.
package sheet

import (
	"errors"
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/notation"
)

// ErrNoPoints is the error for a file without data.
var ErrNoPoints = errors.New("the file holds no points")

// Options is what the user has said about a file. What is nil or zero is detected.
type Options struct {
	// Header is the number of rows that hold names.
	Header *int
	// Skip is the number of lines above the header or, without one, the data.
	Skip         *int
	Delimiter    rune
	DecimalComma bool
	// Ragged says that the rows are series, which may differ in length.
	Ragged bool
	// Names are those by which the user picks columns.
	Names []string
	// Positions, from 1, are those of the channels if the user has listed them, with 0 for each that goes by name.
	Positions []int
	// LabelPosition is that of a column of labels, or 0.
	LabelPosition int
}

// headerRows returns the number that the user gave, or 0.
func (o Options) headerRows() int {
	if o.Header == nil {
		return 0
	}
	return *o.Header
}

// needsNumberIn reports whether a column, counted from 0, will be read as a channel.
func (o Options) needsNumberIn(column int) bool {
	if len(o.Positions) > 0 {
		return slices.Contains(o.Positions, column+1)
	}
	return o.LabelPosition != column+1
}

// Sheet says where the data of a text is and how it is divided.
type Sheet struct {
	Delimiter rune
	Width     int
	// Names is nil without a header.
	Names []string
	// Aliases holds further names for the columns, if the header has several rows.
	Aliases [][]string
	// Advice, if there are rows of text between the header and the data, ends a message with the options that deal with them.
	Advice string
	// body is the text below the titles and the header, and data holds its first rows.
	body cursor
	data []sampleRow
}

// Rows returns a scanner of the text below the header.
func (s *Sheet) Rows(meter *budget.Meter) *Scanner {
	return &Scanner{meter: meter, delimiter: s.Delimiter, at: s.body}
}

// Sample returns the cells of a column in the first rows of data, without the gaps.
func (s *Sheet) Sample(column int) []string {
	var cells []string
	for _, r := range s.data {
		if column < len(r.Cells) && !notation.IsGap(r.Cells[column]) {
			cells = append(cells, r.Cells[column])
		}
	}
	return cells
}

// IsBlank reports whether there are rows of data, and the first ones have nothing in a column.
func (s *Sheet) IsBlank(column int) bool {
	isFilled := func(r sampleRow) bool { return column < len(r.Cells) && r.Cells[column] != "" }
	return len(s.data) > 0 && !slices.ContainsFunc(s.data, isFilled)
}

// HoldsValues reports whether the first rows have mostly numbers or dates in a column.
// A column too far to the right to be judged counts as such.
func (s *Sheet) HoldsValues(column int) bool {
	return column >= judgedColumns || holdsValues(s.data, column) && len(s.Sample(column)) > 0
}

// dropRows moves the start of the body below its first filled rows.
func (s *Sheet) dropRows(count int) {
	s.body, s.data = s.data[count-1].after, s.data[count:]
}

// setNames lets a header widen the table.
func (s *Sheet) setNames(names []string) {
	s.Width = max(UsedWidth(names), min(len(names), s.Width))
	s.Names = names[:s.Width]
}
