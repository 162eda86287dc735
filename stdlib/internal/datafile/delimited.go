package datafile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

var errEmptyCell = errors.New("the cell is empty")

// tableReader converts the body of a text file.
type tableReader struct {
	structure
	opts    Options
	chosen  selection
	spacers []int
	rows    *scanner
	notes   *notebook
	points  *points
	labels  labelReader
	numbers numberReader
	dates   []*dateColumn // for each channel; nil for numbers
	// rowsRead counts the points.
	rowsRead int
}

func readDelimited(meter *budget.Meter, content []byte, opts Options) (Data, error) {
	t := tableReader{opts: opts, notes: &notebook{}}
	text, lines, err := decode(meter, content, opts.Encoding, t.notes)
	if err != nil {
		return Data{}, err
	}
	t.structure, err = findStructure(meter, text, opts, t.notes)
	if err != nil {
		return Data{}, err
	}
	t.chosen, t.spacers, err = t.chooseChannels(meter, opts)
	if err != nil {
		// A guessed encoding or a skipped title may be why a name is not found.
		if len(t.notes.notes) > 0 {
			err = fmt.Errorf("%w (%s)", err, strings.Join(t.notes.notes, "; "))
		}
		return Data{}, err
	}
	// Each cell takes at least a byte, which bounds a wide file of blank lines.
	maxRows := min(lines, len(text)/t.width+1)
	t.points, err = newPoints(meter, maxRows, len(t.chosen.channels), opts)
	if err != nil {
		return Data{}, err
	}
	t.labels = labelReader{points: t.points, notes: t.notes, byLikeness: map[string]string{}}
	t.rows = &scanner{meter: meter, delimiter: t.delimiter, at: t.body}
	if err := t.readRows(); err != nil {
		return Data{}, err
	}
	return Data{Names: t.namesOf(t.chosen.channels), Paths: t.points.paths(), Notes: t.notes.notes}, nil
}

func (t *tableReader) readRows() error {
	// gap is the first skipped line that could be a point with all values missing.
	// It matters only if data follows.
	gap := 0
	for t.rows.next() {
		switch r := &t.rows.row; {
		case r.kind == commentLine:
			t.noteComment(r)
		case r.kind == filledRow, r.kind == emptyCells && t.width == 1 && strings.Contains(r.raw, `"`):
			if gap != 0 {
				t.notes.add("gap", func() string {
					return fmt.Sprintf("row %d holds no values and was skipped, like any other such row", gap)
				})
			}
			if err := t.readRow(r); err != nil {
				return err
			}
		case gap == 0 && (r.kind == emptyCells || t.width == 1 && t.rowsRead > 0):
			gap = r.line
		}
	}
	if t.rows.err == nil && t.rowsRead == 0 {
		return errNoPoints
	}
	return errors.Join(t.rows.err, t.rows.meter.Err())
}

// noteComment reports a comment that is among the data or resembles it.
func (t *tableReader) noteComment(r *row) {
	if body := strings.TrimLeft(r.raw, "# \t+-"); t.rowsRead > 0 || leadingDigits(body) > 0 {
		t.notes.add("comment", func() string {
			return fmt.Sprintf("row %d (%s) was skipped as a comment, like any other such row", r.line, quote(r.raw))
		})
	}
}

func (t *tableReader) readRow(r *row) error {
	if err := t.checkWidth(r); err != nil {
		return err
	}
	if r.after.linesRead > r.line && strings.Count(r.raw, string(t.delimiter)) >= 2*(t.width-1) {
		t.notes.add("quotes", func() string {
			return fmt.Sprintf("rows %d to %d were read as one point, because a quoted cell runs across them", r.line, r.after.linesRead)
		})
	}
	if t.rowsRead == 0 {
		t.assignReaders()
	}
	path := 0
	if by := t.chosen.by; by != noColumn {
		var err error
		path, err = t.labels.path(r.cells[by], r.line)
		if err != nil {
			return t.cellError(by, err)
		}
	}
	for channel, column := range t.chosen.channels {
		if t.rows.meter.Stopped() {
			return t.rows.meter.Err()
		}
		value, text, err := t.readCell(r.cells[column], channel, path)
		if err != nil {
			return t.cellError(column, err)
		}
		t.points.add(value, text)
	}
	t.rowsRead++
	return nil
}

func (t *tableReader) readCell(cell string, channel, path int) (float64, string, error) {
	if cell == "" {
		return 0, "", errEmptyCell
	}
	if dates := t.dates[channel]; dates != nil {
		return dates.read(cell, path, t.opts.Exact)
	}
	value, text, err := t.numbers.read(cell)
	if !t.opts.Exact && isRoundedInteger(text, value) {
		t.notes.add("rounded", func() string {
			return fmt.Sprintf("row %d: the integer %s is beyond 2^53 and was rounded; exact=true keeps it", t.rows.row.line, quote(cell))
		})
	}
	return value, text, err
}

func (t *tableReader) checkWidth(r *row) error {
	if len(r.cells) < t.width {
		return fmt.Errorf("row %d, %s: the row is short, with %s instead of %d",
			r.line, t.describe(len(r.cells)), plural(len(r.cells), "cell"), t.width)
	}
	if used := usedWidth(r.cells); used > t.width {
		hint := ""
		if t.delimiter == ',' {
			hint = "; a comma inside a cell needs quotes around the cell"
		}
		return fmt.Errorf("row %d, column %d: the row is long, with %d cells instead of %d%s", r.line, t.width+1, used, t.width, hint)
	}
	for _, column := range t.spacers {
		if r.cells[column] != "" {
			return fmt.Errorf("row %d, column %d: %s stands in a column that has no name and starts empty; pass %s to leave it out",
				r.line, column+1, quote(r.cells[column]), t.option(t.chosen.channels))
		}
	}
	return nil
}

// cellError places err in the current row. Text in the first row of data may
// come from a wrong reading of the file, so it also names the likely remedy.
func (t *tableReader) cellError(column int, err error) error {
	r, hint := &t.rows.row, ""
	if t.rowsRead == 0 && errors.Is(err, errNotNumber) {
		usable := slices.DeleteFunc(slices.Clone(t.chosen.channels), func(c int) bool { return !holdsValues(t.data, c) })
		switch isText := !slices.Contains(usable, column); {
		case isText && len(usable) > 0:
			hint = "; choose the channels, as in " + t.option(usable)
		case t.names == nil && !isText:
			hint = "; if the row is a header, pass header=true"
		case t.headerLine > 0 && !strings.ContainsAny(r.raw, "0123456789"):
			hint = fmt.Sprintf("; if this row is the header, pass skip=%d, and if it holds units, skip=%d", r.line-1, r.after.linesRead)
		}
	}
	return fmt.Errorf("row %d, %s: %w%s", r.line, t.describe(column), err, hint)
}
