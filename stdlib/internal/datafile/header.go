package datafile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// findNames returns the names of the columns, if any, and whether they are the
// first row rather than a comment above it.
func (f structureFinder) findNames(first sampleRow, below []sampleRow) (names []string, inFirstRow bool, err error) {
	if f.headerIs(false) {
		return nil, false, nil
	}
	isHeader, doubt := f.judgeHeader(first, below)
	if isHeader {
		f.noteNumberLikeNames(first)
		return first.cells, true, nil
	}
	if names := f.namesInComment(first.comment); names != nil {
		return names, false, nil
	}
	if f.headerIs(true) {
		return first.cells, true, nil
	}
	if doubt != nil {
		return nil, false, doubt
	}
	return nil, false, f.checkNotNumericHeader(first, below)
}

// headerIs reports whether the user passed header= with the given value.
func (f structureFinder) headerIs(value bool) bool {
	return f.opts.Header != nil && *f.opts.Header == value
}

func (f structureFinder) isHeaderBelowTitle(first sampleRow, below []sampleRow) bool {
	isHeader, _ := f.judgeHeader(first, below)
	return !f.headerIs(false) && isHeader
}

// judgeHeader looks at the cells of the first row that stand above numbers or
// dates. It is a header if they are words. A mixture of words and values could be
// a header or damaged data, and gives a doubt.
func (f structureFinder) judgeHeader(first sampleRow, below []sampleRow) (isHeader bool, doubt error) {
	word, value := noColumn, noColumn
	for column := 0; column < len(first.isValue) && !f.meter.Stopped(); column++ {
		cell := first.cells[column]
		switch {
		case cell == "":
		case first.isValue[column] || isMissing(cell):
			value = column
		case !holdsValues(below, column):
			if recurs(below, column, cell) && !slices.ContainsFunc(below, func(r sampleRow) bool { return slices.Equal(r.cells, first.cells) }) {
				return false, nil // a label that comes again
			}
		case word == noColumn && isName(cell):
			word = column
		}
	}
	switch {
	case f.holdsWantedNames(first):
		return true, nil
	case word == noColumn:
		// With no values anywhere, the error should speak of the rows below.
		return value == noColumn && !slices.ContainsFunc(below, sampleRow.hasValue) && slices.ContainsFunc(first.cells, isName), nil
	case value == noColumn:
		return true, nil
	}
	return false, fmt.Errorf("row %d, column %d: %s is not a number, but column %d holds %s, so the row may be a header or damaged data; "+
		"pass header=true or header=false", first.line, word+1, quote(first.cells[word]), value+1, quote(first.cells[value]))
}

// noteNumberLikeNames reports a header whose names all hold decimals: PM2.5 is a
// name, but O.5 is a typing error.
func (f structureFinder) noteNumberLikeNames(header sampleRow) {
	lacksDecimals := func(name string) bool {
		return leadingDigits(name[strings.LastIndexAny(name, ".,")+1:]) == 0
	}
	if f.opts.Header == nil && !slices.ContainsFunc(header.filled(), lacksDecimals) {
		f.notes.add("header", func() string {
			return fmt.Sprintf("row %d (%s) was read as a header, although it resembles damaged data; header=true confirms this",
				header.line, quote(header.raw))
		})
	}
}

// holdsWantedNames reports whether the row has a word by which the user picks a column.
func (f structureFinder) holdsWantedNames(r sampleRow) bool {
	return slices.ContainsFunc(f.opts.wantedNames(), func(name string) bool {
		return !isValue(name) && matchName(f.meter, r.cells, name) != nil
	})
}

// namesInComment reads a header as numpy.savetxt writes it, where the names need
// not be divided like the data.
func (f structureFinder) namesInComment(comment string) []string {
	body := strings.TrimLeft(trimCell(comment), "#")
	for _, delimiter := range []rune{',', f.delimiter, whitespace} {
		rows := scanner{meter: f.meter, delimiter: delimiter, at: cursor{rest: body}}
		if !rows.next() || usedWidth(rows.row.cells) != f.shape.width {
			continue
		}
		if names := judge(rows.row, "", nil); !names.hasValue() && slices.ContainsFunc(names.cells, isName) {
			return names.cells
		}
	}
	return nil
}

// checkNotNumericHeader doubts a first row that passes for data but stands out:
// consecutive integers above decimals, which is how pandas heads columns without
// names and how years look, or a lone word above labels that repeat.
func (f structureFinder) checkNotNumericHeader(first sampleRow, below []sampleRow) error {
	if len(below) == 0 {
		return nil
	}
	corner, cells, second := first.cells[0], first.cells[:usedWidth(first.cells)], below[0].cells
	if !first.isValue[0] {
		if recurs(below, 0, corner) {
			return nil
		}
		cells, second = cells[1:], second[1:]
	}
	counts := isConsecutive(cells)
	aboveDecimals := counts && len(second) >= len(cells) &&
		!slices.ContainsFunc(second[:len(cells)], func(cell string) bool { return !strings.ContainsAny(cell, ".,") })
	switch {
	case counts && cells[0] == "0" && (corner == "" || aboveDecimals && len(cells) > 2):
		return fmt.Errorf("row %d counts up from 0, so it may be the column numbers that pandas writes, or data; pass header=true or header=false", first.line)
	case aboveDecimals && (len(cells) > 2 || cells[0] == "0" || isRecentYear(atoi(cells[0]))),
		isName(corner) && !holdsValues(below, 0) && recurs(below[1:], 0, below[0].cells[0]):
		f.notes.add("numeric header", func() string {
			return fmt.Sprintf("row %d (%s) was read as data; pass header=true if it names the columns, or header=false if not", first.line, quote(first.raw))
		})
	}
	return nil
}

func isConsecutive(cells []string) bool {
	for i, cell := range cells {
		if cell != strconv.Itoa(atoi(cells[0])+i) {
			return false
		}
	}
	return len(cells) > 0
}

func recurs(rows []sampleRow, column int, cell string) bool {
	return slices.ContainsFunc(rows, func(r sampleRow) bool { return column < len(r.cells) && r.cells[column] == cell })
}
