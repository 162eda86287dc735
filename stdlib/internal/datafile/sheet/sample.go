package sheet

import (
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/notation"
)

// Bounds on the part of a file from which its form is judged.
const (
	sampleRows    = 200
	sampleBytes   = 1 << 16
	minSampleRows = 3
	judgedColumns = 2048
)

// cellBytes is the memory of a cell, whose text is a part of that of the file.
const cellBytes = 16

// sampleRow is a filled row near the top of the file.
type sampleRow struct {
	Row
	// isValue marks the numbers and dates among the first judgedColumns cells.
	isValue []bool
	// comment is the nearest comment line since the row before, if any.
	comment string
	// fault is set for a line that could not be split. It counts as one cell.
	fault error
}

func (r sampleRow) hasValue() bool { return slices.Contains(r.isValue, true) }

// filled returns the cells that are not empty.
func (r sampleRow) filled() []string {
	return slices.DeleteFunc(slices.Clone(r.Cells), func(cell string) bool { return cell == "" })
}

// takeSample returns the first filled rows under the given delimiter.
func takeSample(meter *budget.Meter, start cursor, delimiter rune) ([]sampleRow, error) {
	rows := Scanner{meter: meter, delimiter: delimiter, at: start}
	var sample []sampleRow
	comment := ""
	for size := 0; len(sample) < minSampleRows || len(sample) < sampleRows && size < sampleBytes; {
		unread := len(rows.at.rest)
		if !rows.Next() {
			if len(rows.at.rest) == unread {
				break
			}
			// A title may hold unbalanced quotes, so it is too early to refuse the file.
			rows.Row.Kind, rows.Row.Cells, rows.Row.after = Filled, []string{notation.Trim(rows.Row.Raw)}, rows.at
		}
		switch rows.Row.Kind {
		case Comment:
			comment = rows.Row.Raw
		case Filled:
			if !meter.Reserve("the first rows of the file", float64(len(rows.Row.Cells))*cellBytes) {
				return nil, meter.Err()
			}
			sample = append(sample, judge(rows.Row, comment, rows.Err))
			size, comment = size+len(rows.Row.Raw), ""
		}
	}
	if len(sample) == 0 && rows.Err != nil {
		return nil, rows.Err
	}
	return sample, meter.Err()
}

func judge(r Row, comment string, fault error) sampleRow {
	r.Cells = slices.Clone(r.Cells)
	judged := sampleRow{Row: r, comment: comment, fault: fault, isValue: make([]bool, min(len(r.Cells), judgedColumns))}
	for column := range judged.isValue {
		judged.isValue[column] = notation.IsValue(r.Cells[column])
	}
	return judged
}

// shape is the form that the rows of data in a sample share.
type shape struct {
	// cells is the usual number of cells, and width the same without the empty
	// ones that trailing delimiters leave.
	cells, width int
}

func shapeOf(sample []sampleRow) shape {
	votes := map[int]int{}
	for _, r := range sample {
		// A line of metadata may hold a number too, but rarely starts with one.
		if r.isValue[0] {
			votes[len(r.Cells)] += 3
		} else if r.hasValue() {
			votes[len(r.Cells)] += 2
		}
	}
	usual := shape{cells: len(sample[0].Cells)}
	for _, r := range sample {
		if votes[len(r.Cells)] > votes[usual.cells] {
			usual.cells = len(r.Cells)
		}
	}
	for _, r := range sample {
		if len(r.Cells) == usual.cells && (r.hasValue() || len(votes) == 0) {
			usual.width = max(usual.width, UsedWidth(r.Cells))
		}
	}
	return usual
}

// holdsValues reports whether a column has numbers or dates in at least half of
// the rows that fill it.
func holdsValues(rows []sampleRow, column int) bool {
	values, others := 0, 0
	for _, r := range rows {
		switch {
		case column >= len(r.isValue):
		case r.isValue[column] || notation.IsPlaceholder(r.Cells[column]):
			values++
		case notation.IsGap(r.Cells[column]):
		default:
			others++
		}
	}
	return values > 0 && values >= others
}

// isLabelledSeries reports whether r is a label and then numbers, some of which may be missing.
func (r sampleRow) isLabelledSeries() bool {
	for column := 1; column < len(r.isValue); column++ {
		if !r.isValue[column] && !notation.IsGap(r.Cells[column]) {
			return false
		}
	}
	return r.hasValue()
}
