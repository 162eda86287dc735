package datafile

import (
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Bounds on the part of a file from which its form is judged.
const (
	sampleRows    = 200
	sampleBytes   = 1 << 16
	minSampleRows = 3
	judgedColumns = 2048
)

// sampleRow is a filled row near the top of the file.
type sampleRow struct {
	row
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
	return slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return cell == "" })
}

// takeSample returns the first filled rows under the given delimiter.
func takeSample(meter *budget.Meter, start cursor, delimiter rune) ([]sampleRow, error) {
	rows := scanner{meter: meter, delimiter: delimiter, at: start}
	var sample []sampleRow
	comment := ""
	for size := 0; len(sample) < minSampleRows || len(sample) < sampleRows && size < sampleBytes; {
		unread := len(rows.at.rest)
		if !rows.next() {
			if len(rows.at.rest) == unread {
				break
			}
			// A title may hold unbalanced quotes, so it is too early to refuse the file.
			rows.row.kind, rows.row.cells, rows.row.after = filledRow, []string{trimCell(rows.row.raw)}, rows.at
		}
		switch rows.row.kind {
		case commentLine:
			comment = rows.row.raw
		case filledRow:
			if !meter.Reserve("the first rows of the file", float64(len(rows.row.cells))*stringBytes) {
				return nil, meter.Err()
			}
			sample = append(sample, judge(rows.row, comment, rows.err))
			size, comment = size+len(rows.row.raw), ""
		}
	}
	if len(sample) == 0 && rows.err != nil {
		return nil, rows.err
	}
	return sample, meter.Err()
}

func judge(r row, comment string, fault error) sampleRow {
	r.cells = slices.Clone(r.cells)
	judged := sampleRow{row: r, comment: comment, fault: fault, isValue: make([]bool, min(len(r.cells), judgedColumns))}
	for column := range judged.isValue {
		judged.isValue[column] = isValue(r.cells[column])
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
			votes[len(r.cells)] += 3
		} else if r.hasValue() {
			votes[len(r.cells)] += 2
		}
	}
	usual := shape{cells: len(sample[0].cells)}
	for _, r := range sample {
		if votes[len(r.cells)] > votes[usual.cells] {
			usual.cells = len(r.cells)
		}
	}
	for _, r := range sample {
		if len(r.cells) == usual.cells && (r.hasValue() || len(votes) == 0) {
			usual.width = max(usual.width, usedWidth(r.cells))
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
		case column >= len(r.isValue) || r.cells[column] == "":
		case r.isValue[column] || isMissing(r.cells[column]):
			values++
		default:
			others++
		}
	}
	return values > 0 && values >= others
}
