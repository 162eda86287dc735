package datafile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// structure says where the data of a text file is and how it is divided.
type structure struct {
	schema
	delimiter rune
	// body is the text below the titles and the header.
	body cursor
	// headerLine is the line of the header, or 0 if it is absent or a comment.
	headerLine int
	// data holds the first rows of the body.
	data []sampleRow
}

func findStructure(meter *budget.Meter, text string, opts Options, notes *notebook) (structure, error) {
	start, delimiter := cutDeclaration(cursor{rest: text})
	var err error
	if opts.Skip != nil {
		start, err = skipLines(meter, start, *opts.Skip)
		if err != nil {
			return structure{}, err
		}
	}
	if opts.Delimiter != "" {
		delimiter = opts.delimiter()
	}
	detected := delimiter == 0
	if detected {
		delimiter, err = detectDelimiter(meter, start, opts.Decimal == ",")
		if err != nil {
			return structure{}, err
		}
	}
	sample, err := takeSample(meter, start, delimiter)
	if err != nil {
		return structure{}, err
	}
	if len(sample) == 0 {
		return structure{}, errNoPoints
	}
	if detected {
		underOneName := len(sample[0].cells) == 1 && !sample[0].hasValue()
		data := sample
		if underOneName {
			data = sample[1:]
		}
		if err := checkNotOneColumn(data, delimiter, underOneName); err != nil {
			return structure{}, err
		}
	}
	finder := structureFinder{meter: meter, opts: opts, notes: notes, delimiter: delimiter, shape: shapeOf(sample)}
	return finder.find(start, sample)
}

// structureFinder tells titles, header and data apart in a sample.
type structureFinder struct {
	meter     *budget.Meter
	opts      Options
	notes     *notebook
	delimiter rune
	shape     shape
}

func (f structureFinder) find(start cursor, sample []sampleRow) (structure, error) {
	found := structure{delimiter: f.delimiter, body: start, data: sample}
	if f.opts.Skip == nil {
		titles, err := f.countTitles(sample)
		if err != nil {
			return structure{}, err
		}
		if titles > 0 {
			f.noteTitles(sample[:titles])
			found.body, found.data = sample[titles-1].after, sample[titles:]
		}
	}
	first := found.data[0]
	if first.fault != nil {
		return structure{}, first.fault
	}
	names, inFirstRow, err := f.findNames(first, found.data[1:])
	if err != nil {
		return structure{}, err
	}
	found.width = f.shape.width
	if names != nil {
		found.width = max(usedWidth(names), min(len(names), f.shape.width))
		found.names = names[:found.width]
	}
	if names == nil && f.shape.cells > found.width && len(f.opts.Columns) == 0 {
		f.notes.add("trailing", func() string {
			return fmt.Sprintf("the rows end with a delimiter, which was not taken for an empty column %d", found.width+1)
		})
	}
	if inFirstRow {
		found.body, found.headerLine, found.data = first.after, first.line, found.data[1:]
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
	sameWidth := func(r sampleRow) bool { return len(r.cells) == len(last.cells) }
	if len(last.filled()) > 1 && !last.hasValue() && slices.ContainsFunc(sample[count:], sameWidth) {
		return count - 1, nil // a header, above rows of which many are damaged
	}
	for _, r := range sample[:count] {
		if len(r.cells) > 1 || strings.ContainsAny(r.raw, "0123456789") || !first.isValue[0] || f.headerIs(true) {
			if r.fault != nil {
				return 0, r.fault
			}
			return 0, fmt.Errorf("row %d has %s, but the rows below have %d; if it is neither data nor a full header, pass skip=%d",
				r.line, plural(len(r.filled()), "filled cell"), f.shape.width, last.after.linesRead)
		}
	}
	return count, nil
}

// mayBeTitle judges the first of at least two rows.
func (f structureFinder) mayBeTitle(rows []sampleRow) bool {
	r, width := rows[0], usedWidth(rows[0].cells)
	if width == 0 || !isProse(r.filled()[0]) && (f.delimiter != whitespace || !isProse(trimCell(r.raw))) {
		return false
	}
	if len(r.cells) < f.shape.width || width > f.shape.cells {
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
	gapAfter := func(i int) bool { return rows[i+1].line > rows[i].after.linesRead+1 }
	return gapAfter(0) && !gapAfter(1)
}

func (f structureFinder) noteTitles(titles []sampleRow) {
	f.notes.add("title", func() string {
		first, last := titles[0], titles[len(titles)-1]
		if len(titles) == 1 {
			return fmt.Sprintf("row %d (%s) was skipped as a title; skip=%d confirms this", first.line, quote(first.raw), last.after.linesRead)
		}
		return fmt.Sprintf("rows %d to %d (from %s on) were skipped as titles; skip=%d confirms this",
			first.line, last.line, quote(first.raw), last.after.linesRead)
	})
}
