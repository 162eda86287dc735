package sheet

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/notation"
)

const noColumn = -1

// takeHeader names the columns, and moves the start of the data below the header.
func (f structureFinder) takeHeader(s *Sheet) error {
	first := s.data[0]
	height := f.opts.headerRows()
	if f.opts.Header == nil || height == 1 {
		height = pandasHeaderRows(s.data)
	}
	if height > 1 {
		return s.takeStackedHeader(height)
	}
	names, inFirstRow, err := f.findNames(first, s.data[1:])
	if names != nil {
		s.setNames(names)
	}
	if inFirstRow {
		s.dropRows(1)
		s.Advice = f.adviseOnTextBelow(first, s.data)
	}
	return err
}

// findNames returns the names of the columns, if any, and whether they are the
// first row rather than a comment above it.
func (f structureFinder) findNames(first sampleRow, below []sampleRow) (names []string, inFirstRow bool, err error) {
	if f.headerIs(false) {
		return nil, false, nil
	}
	isHeader, doubt := f.judgeHeader(first, below)
	if isHeader {
		f.noteNumberLikeNames(first)
		return first.Cells, true, nil
	}
	if names := f.namesInComment(first.comment); names != nil {
		return names, false, nil
	}
	if f.headerIs(true) {
		return first.Cells, true, nil
	}
	if doubt != nil {
		return nil, false, doubt
	}
	return nil, false, f.checkNotNumericHeader(first, below)
}

// headerIs reports whether the user said that there is a header, or that there is none.
func (f structureFinder) headerIs(value bool) bool {
	return f.opts.Header != nil && (*f.opts.Header > 0) == value
}

func (f structureFinder) isHeaderBelowTitle(first sampleRow, below []sampleRow) bool {
	isHeader, _ := f.judgeHeader(first, below)
	return !f.headerIs(false) && isHeader
}

// judgeHeader looks at the cells of the first row that stand above numbers or
// dates. It is a header if they are words. A mixture of words and values could be
// a header or damaged data, and gives a doubt.
func (f structureFinder) judgeHeader(first sampleRow, below []sampleRow) (isHeader bool, doubt error) {
	below = below[countTextRows(below):]
	word, value := noColumn, noColumn
	for column := 0; column < len(first.isValue) && !f.meter.Stopped(); column++ {
		cell := first.Cells[column]
		switch {
		case cell == "":
		case first.isValue[column] || notation.IsPlaceholder(cell):
			value = column
		case !holdsValues(below, column):
			if recurs(below, column, cell) && !slices.ContainsFunc(below, func(r sampleRow) bool { return slices.Equal(r.Cells, first.Cells) }) {
				return false, nil // a label that comes again
			}
		case word == noColumn && notation.IsName(cell):
			word = column
		}
	}
	switch {
	case f.holdsAWantedName(first):
		return true, nil
	case word == noColumn:
		// With no values anywhere, the error should speak of the rows below.
		return value == noColumn && !slices.ContainsFunc(below, sampleRow.hasValue) && slices.ContainsFunc(first.Cells, notation.IsName), nil
	case value == noColumn:
		return true, nil
	}
	otherwise := fmt.Sprintf("skip=%d to leave the row out", first.LastLine())
	if !f.opts.needsNumberIn(word) {
		otherwise = "header=false"
	}
	return false, fmt.Errorf("row %d, column %d: %s is not a number, but column %d holds %s, so the row may be a header or damaged data; "+
		"pass header=true, or %s", first.Line, word+1, message.Quote(first.Cells[word]), value+1, message.Quote(first.Cells[value]), otherwise)
}

// noteNumberLikeNames reports a header whose names all hold decimals: PM2.5 is a
// name, but O.5 is a typing error.
func (f structureFinder) noteNumberLikeNames(header sampleRow) {
	lacksDecimals := func(name string) bool {
		return notation.LeadingDigits(name[strings.LastIndexAny(name, ".,")+1:]) == 0
	}
	if f.opts.Header == nil && !slices.ContainsFunc(header.filled(), lacksDecimals) {
		f.notes.Add("header", func() string {
			return fmt.Sprintf("row %d (%s) was read as a header, although it resembles damaged data; header=true confirms this",
				header.Line, message.Quote(header.Raw))
		})
	}
}

// holdsAWantedName reports whether the row has a word by which the user picks a column.
func (f structureFinder) holdsAWantedName(r sampleRow) bool {
	return slices.ContainsFunc(f.opts.Names, func(name string) bool {
		return !notation.IsValue(name) && notation.MatchName(f.meter, r.Cells, name) != nil
	})
}

// namesInComment reads a header as numpy.savetxt writes it, where the names need
// not be divided like the data.
func (f structureFinder) namesInComment(comment string) []string {
	body := strings.TrimLeft(notation.Trim(comment), "#")
	for _, delimiter := range []rune{',', f.delimiter, Whitespace} {
		rows := Scanner{meter: f.meter, delimiter: delimiter, at: cursor{rest: body}}
		if !rows.Next() || UsedWidth(rows.Row.Cells) != f.shape.width {
			continue
		}
		if names := judge(rows.Row, "", nil); !names.hasValue() && slices.ContainsFunc(names.Cells, notation.IsName) {
			return names.Cells
		}
	}
	return nil
}

// checkNotNumericHeader doubts a first row that passes for data but stands out:
// integers from 0 on, with which pandas heads columns without names; other
// consecutive ones above decimals; years beside words; or a lone word above labels that repeat.
func (f structureFinder) checkNotNumericHeader(first sampleRow, below []sampleRow) error {
	if len(below) == 0 {
		return nil
	}
	corner := first.Cells[0]
	if !first.isValue[0] && recurs(below, 0, corner) {
		return nil
	}
	// The numbers lie between any columns of text.
	from, to := max(slices.Index(first.isValue, true), 0), UsedWidth(first.Cells)
	for to > from && to <= len(first.isValue) && !first.isValue[to-1] {
		to--
	}
	cells, second := first.Cells[from:to], below[0].Cells
	second = second[min(from, len(second)):min(to, len(second))]
	counts := isConsecutive(cells)
	aboveDecimals := counts && len(second) == len(cells) &&
		!slices.ContainsFunc(second, func(cell string) bool { return !strings.ContainsAny(cell, ".,") })
	switch {
	case counts && cells[0] == "0" && (corner == "" || aboveDecimals && len(cells) > 2):
		return fmt.Errorf("row %d counts up from 0, so it may be the column numbers that pandas writes, or data; pass %s",
			first.Line, f.optionsForColumnNumbers(first))
	case counts && cells[0] == "0",
		aboveDecimals && (len(cells) > 2 || notation.IsRecentYear(notation.Atoi(cells[0]))),
		slices.ContainsFunc(first.Cells, notation.IsName) && areYears(cells) && !areYears(second),
		!f.opts.Ragged && notation.IsName(corner) && !holdsValues(below, 0) && recurs(below[1:], 0, below[0].Cells[0]):
		f.notes.Add("numeric header", func() string {
			return fmt.Sprintf("row %d (%s) was read as data; pass header=true if it names the columns, or header=false if not", first.Line, message.Quote(first.Raw))
		})
	}
	return nil
}

// optionsForColumnNumbers leaves out header=false where the empty cell above an index would make it fail.
func (f structureFinder) optionsForColumnNumbers(first sampleRow) string {
	isFirstColumnRead := f.opts.needsNumberIn(0) || f.opts.LabelPosition == 1
	switch {
	case first.Cells[0] != "" || !isFirstColumnRead && len(f.opts.Names) == 0:
		return "header=true or header=false"
	case len(f.opts.Positions) > 0 || f.opts.LabelPosition == 1:
		return "header=true"
	}
	columns := "2"
	if width := UsedWidth(first.Cells); width > 2 {
		columns += ".." + strconv.Itoa(width)
	}
	return fmt.Sprintf("header=true, with columns=[%s] to leave out the index", columns)
}

// areYears reports whether there are several cells, and they are recent years that rise or fall.
func areYears(cells []string) bool {
	isOther := func(cell string) bool { return !notation.IsRecentYear(notation.Atoi(cell)) }
	if len(cells) < 2 || cells[0] == cells[len(cells)-1] || slices.ContainsFunc(cells, isOther) {
		return false
	}
	return slices.IsSorted(cells) || slices.IsSortedFunc(cells, func(a, b string) int { return strings.Compare(b, a) })
}

func isConsecutive(cells []string) bool {
	for i, cell := range cells {
		if cell != strconv.Itoa(notation.Atoi(cells[0])+i) {
			return false
		}
	}
	return len(cells) > 0
}

func recurs(rows []sampleRow, column int, cell string) bool {
	return slices.ContainsFunc(rows, func(r sampleRow) bool { return column < len(r.Cells) && r.Cells[column] == cell })
}
