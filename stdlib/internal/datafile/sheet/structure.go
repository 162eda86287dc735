package sheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/notation"
)

// Open finds the structure of a text, and adds its likely guesses to the notes.
func Open(meter *budget.Meter, text string, opts Options, notes *message.Notebook) (Sheet, error) {
	start, delimiter := cutDeclaration(cursor{rest: text})
	var err error
	if opts.Skip != nil {
		start, err = skipLines(meter, start, *opts.Skip)
		if err != nil {
			return Sheet{}, err
		}
	}
	if opts.Delimiter != 0 {
		delimiter = opts.Delimiter
	}
	detected := delimiter == 0
	if detected {
		delimiter, err = detectDelimiter(meter, start, opts.DecimalComma)
		if err != nil {
			return Sheet{}, err
		}
	}
	sample, err := takeSample(meter, start, delimiter)
	if err != nil {
		return Sheet{}, err
	}
	if len(sample) == 0 {
		return Sheet{}, ErrNoPoints
	}
	if detected {
		underOneName := len(sample[0].Cells) == 1 && !sample[0].hasValue()
		data := sample
		if underOneName {
			data = sample[1:]
		}
		if err := checkNotOneColumn(data, delimiter, underOneName); err != nil {
			return Sheet{}, err
		}
	}
	if detected && delimiter == ',' {
		noteSplitFractions(sample, notes)
	}
	if detected && delimiter == undivided && !opts.DecimalComma {
		noteUnevenFractions(sample, notes)
	}
	finder := structureFinder{meter: meter, opts: opts, notes: notes, delimiter: delimiter, shape: shapeOf(sample)}
	return finder.find(start, sample)
}

// structureFinder tells titles, header and data apart in a sample.
type structureFinder struct {
	meter     *budget.Meter
	opts      Options
	notes     *message.Notebook
	delimiter rune
	shape     shape
}

func (f structureFinder) find(start cursor, sample []sampleRow) (Sheet, error) {
	found := Sheet{Delimiter: f.delimiter, Width: f.shape.width, body: start, data: sample}
	if f.opts.Skip == nil && f.opts.headerRows() <= 1 {
		titles, err := f.countTitles(sample)
		if err != nil {
			return Sheet{}, err
		}
		if titles > 0 {
			f.noteTitles(sample[:titles])
			found.dropRows(titles)
		}
	}
	if fault := found.data[0].fault; fault != nil {
		return Sheet{}, fault
	}
	if err := f.takeHeader(&found); err != nil {
		return Sheet{}, err
	}
	if found.Names == nil && f.shape.cells > found.Width && len(f.opts.Positions) == 0 && !f.opts.Ragged {
		f.notes.Add("trailing", func() string {
			return fmt.Sprintf("the rows end with a delimiter, which was not taken for an empty column %d", found.Width+1)
		})
	}
	return found, nil
}

// countTitles returns the number of rows above the table. Text that does not
// span the table is a title if a header follows. Directly above data it could be
// a damaged row, and must be plainly something else.
func (f structureFinder) countTitles(sample []sampleRow) (int, error) {
	count := 0
	for count < len(sample)-1 && f.mayBeTitle(sample[count:]) {
		count++
	}
	if count == 0 {
		return 0, nil
	}
	first, below, last := sample[count], sample[count+1:], sample[count-1]
	if f.isHeaderBelowTitle(first, below) {
		return count, nil
	}
	sameWidth := func(r sampleRow) bool { return len(r.Cells) == len(last.Cells) }
	if len(last.filled()) > 1 && !last.hasValue() && slices.ContainsFunc(sample[count:], sameWidth) {
		return count - 1, nil // a header, above rows of which many are damaged
	}
	for _, r := range sample[:count] {
		if len(r.Cells) > 1 || strings.ContainsAny(r.Raw, "0123456789") || !first.isValue[0] || f.headerIs(true) {
			if r.fault != nil {
				return 0, r.fault
			}
			return 0, fmt.Errorf("row %d has %s, but the rows below have %d; if it is neither data nor a full header, pass skip=%d",
				r.Line, message.Plural(len(r.filled()), "filled cell"), f.shape.width, last.after.linesRead)
		}
	}
	return count, nil
}

// mayBeTitle judges the first of at least two rows.
func (f structureFinder) mayBeTitle(rows []sampleRow) bool {
	r, width := rows[0], UsedWidth(rows[0].Cells)
	if width == 0 || !notation.IsProse(r.filled()[0]) && (f.delimiter != Whitespace || !notation.IsProse(notation.Trim(r.Raw))) {
		return false
	}
	if f.opts.Ragged && r.isLabelledSeries() {
		return false
	}
	if len(r.Cells) < f.shape.width || width > f.shape.cells {
		return true
	}
	// A spreadsheet pads titles and lines of metadata with empty cells.
	if width < f.shape.width && (width == 1 || r.hasValue() && holdsValues(rows[1:], 0)) {
		return true
	}
	// Text as wide as the table could be the header itself, above a damaged row. It
	// is a title only if a blank line sets it apart.
	if len(rows) < 3 || !f.isHeaderBelowTitle(rows[1], rows[2:]) {
		return false
	}
	gapAfter := func(i int) bool { return rows[i+1].Line > rows[i].after.linesRead+1 }
	return gapAfter(0) && !gapAfter(1)
}

func (f structureFinder) noteTitles(titles []sampleRow) {
	f.notes.Add("title", func() string {
		first, last := titles[0], titles[len(titles)-1]
		if len(titles) == 1 {
			return fmt.Sprintf("row %d (%s) was skipped as a title; skip=%d confirms this", first.Line, message.Quote(first.Raw), last.after.linesRead)
		}
		return fmt.Sprintf("rows %d to %d (from %s on) were skipped as titles; skip=%d confirms this",
			first.Line, last.Line, message.Quote(first.Raw), last.after.linesRead)
	})
}
