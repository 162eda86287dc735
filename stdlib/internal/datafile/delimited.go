package datafile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/notation"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/sheet"
)

// sheetReader converts the body of delimited text.
type sheetReader struct {
	reading
	sheet.Sheet
	chosen selection
	// spacers are the columns with neither a name nor data.
	spacers []int
	rows    *sheet.Scanner
	points  *table
	numbers numberReader
	dates   []*dateColumn // for each field; nil for numbers
	// timeline is nil unless the dates are beside the channels.
	timeline *timeline
	// rowsRead counts the rows of data.
	rowsRead int
	// emptyRows counts those without values since the last row of data. They matter only if data follows.
	emptyRows, lastEmptyLine int
}

func (r reading) delimited(text string, lines int) (*table, error) {
	if r.opts.Labels && r.opts.labelColumn() == nil {
		return nil, errNoLabels
	}
	found, err := sheet.Open(r.meter, text, r.opts.forSheet(), r.notes)
	if err != nil {
		return nil, err
	}
	s := &sheetReader{reading: r, Sheet: found, rows: found.Rows(r.meter)}
	if err := s.chooseChannels(); err != nil {
		// A guessed encoding or a skipped title may be why a name is not found.
		if len(r.notes.Notes) > 0 {
			err = fmt.Errorf("%w (%s)", err, strings.Join(r.notes.Notes, "; "))
		}
		return nil, fmt.Errorf("%w%s%s", err, s.Advice, s.adviseOnDelimiter())
	}
	s.numbers = numberReader{reading: r, rows: s.rows, columns: s.chosen.channels, currencies: map[seriesKey]string{}}
	if r.opts.Decimal != "" {
		s.numbers.mark = r.opts.Decimal[0]
	}
	if r.opts.hasSeriesInRows() {
		return s.readSeries(text, lines)
	}
	if !r.opts.allowsGaps() {
		// Each cell then takes at least a byte, which bounds a wide file of blank lines.
		lines = min(lines, len(text)/s.Width+1)
	}
	return s.readPoints(lines)
}

// adviseOnDelimiter ends a message if the only name of a file looks like several.
func (s *sheetReader) adviseOnDelimiter() string {
	if len(s.Names) != 1 {
		return ""
	}
	at := strings.IndexAny(s.Names[0], ",;|\t")
	if at < 0 || rune(s.Names[0][at]) == s.Delimiter {
		return ""
	}
	return fmt.Sprintf("; if that is several columns, pass delimiter=%q", s.Names[0][at:at+1])
}

// chooseChannels leaves out the spacers, unless the user lists the columns.
func (s *sheetReader) chooseChannels() (err error) {
	s.chosen, err = s.choose(schema{s.Width, s.Names, s.Aliases})
	if err != nil || len(s.opts.Columns) > 0 || s.Names == nil {
		return err
	}
	var channels, spacers []int
	for _, column := range s.chosen.channels {
		if s.Names[column] == "" && s.IsBlank(column) {
			spacers = append(spacers, column)
		} else {
			channels = append(channels, column)
		}
	}
	if len(channels) == 0 {
		return nil
	}
	s.chosen.channels, s.spacers = channels, spacers
	// pandas names an index "Unnamed: 0" when it saves a file that it has read.
	isIndex := s.Names[0] == "" || strings.HasPrefix(s.Names[0], "Unnamed: ")
	if !isIndex || channels[0] != 0 || len(channels) == 1 || s.Advice != "" {
		return nil
	}
	keep := ""
	if s.HoldsValues(0) {
		keep = fmt.Sprintf(", or %s to keep it", s.chosen.option(channels))
	}
	return fmt.Errorf("column 1 has no name, so it may be a row index, as pandas and R write one; pass %s to leave it out%s",
		s.chosen.option(channels[1:]), keep)
}

// eachRow calls read for each row of data.
func (s *sheetReader) eachRow(read func(r *sheet.Row) error) error {
	for s.rows.Next() {
		r := &s.rows.Row
		isQuotedGap := r.Kind == sheet.EmptyCells && s.Width == 1 && strings.Contains(r.Raw, `"`)
		switch {
		case r.Kind == sheet.Comment:
			s.noteComment(r)
		case r.Kind == sheet.Filled && s.isTotal(r):
			s.notes.Add("total", func() string { return fmt.Sprintf("row %d (%s) was skipped as a total", r.Line, message.Quote(r.Raw)) })
		case r.Kind == sheet.Filled, isQuotedGap:
			s.noteLineEnds(r)
			if err := read(r); err != nil {
				return err
			}
			s.rowsRead++
			s.emptyRows = 0
		case r.Kind == sheet.EmptyCells, s.Width == 1 && s.rowsRead > 0:
			s.emptyRows++
			s.lastEmptyLine = r.Line
		}
	}
	return cmp.Or(s.rows.Err, s.meter.Err())
}

// isTotal recognises a last row with a label such as Total, which no earlier row is known to have.
func (s *sheetReader) isTotal(r *sheet.Row) bool {
	if s.rowsRead == 0 || !s.rows.AtLastRow() {
		return false
	}
	column := slices.IndexFunc(r.Cells, func(cell string) bool { return cell != "" })
	if label := s.chosen.label; label != noColumn && label < len(r.Cells) && r.Cells[label] != "" {
		column = label
	}
	cell, sample := r.Cells[column], s.Sample(column)
	_, isPath := s.points.pathOfLabel[cell]
	first := slices.Index(sample, cell)
	return notation.IsTotal(cell) && !isPath && (first < 0 || first == len(sample)-1)
}

// noteComment reports a comment that is among the data or resembles it.
func (s *sheetReader) noteComment(r *sheet.Row) {
	if body := strings.TrimLeft(r.Raw, "# \t+-"); s.rowsRead > 0 || notation.LeadingDigits(body) > 0 {
		s.notes.Add("comment", func() string {
			return fmt.Sprintf("row %d (%s) was skipped as a comment, like any other such row", r.Line, message.Quote(r.Raw))
		})
	}
}

// noteLineEnds reports a quoted cell that may have swallowed a row.
func (s *sheetReader) noteLineEnds(r *sheet.Row) {
	if r.LastLine() > r.Line && strings.Count(r.Raw, string(s.Delimiter)) >= 2*(s.Width-1) {
		s.notes.Add("quotes", func() string {
			return fmt.Sprintf("rows %d to %d were read as one, because a quoted cell runs across them", r.Line, r.LastLine())
		})
	}
}

func (s *sheetReader) noteEmptyRows() {
	if s.emptyRows > 0 {
		s.notes.Add("gap", func() string {
			return fmt.Sprintf("row %d holds no values and was skipped, like any other such row", s.lastEmptyLine)
		})
	}
}

func (s *sheetReader) checkNotLong(r *sheet.Row) error {
	if used := sheet.UsedWidth(r.Cells); used > s.Width {
		hint := ""
		if s.Delimiter == ',' {
			hint = "; a comma inside a cell needs quotes around the cell"
		}
		return fmt.Errorf("row %d, column %d: the row is long, with %d cells instead of %d%s", r.Line, s.Width+1, used, s.Width, hint)
	}
	for _, column := range s.spacers {
		if column < len(r.Cells) && r.Cells[column] != "" {
			return fmt.Errorf("row %d, column %d: %s stands in a column that has no name and starts empty; pass %s to leave it out",
				r.Line, column+1, message.Quote(r.Cells[column]), s.chosen.option(s.chosen.channels))
		}
	}
	return nil
}

// addNumber adds a cell of the current row that holds a number or a gap.
func (s *sheetReader) addNumber(cell string, series seriesKey) error {
	if s.meter.Stopped() {
		return s.meter.Err()
	}
	if notation.IsGap(cell) {
		return s.points.addGap(cell)
	}
	text, err := s.numbers.spell(cell, series)
	if err != nil {
		return err
	}
	return s.points.addNumber(cell, text)
}

// hasOnlyGaps looks at a column from the current row on.
func (s *sheetReader) hasOnlyGaps(column int) bool {
	for cell := range s.cellsAhead(column) {
		if !notation.IsGap(cell) {
			return false
		}
	}
	return true
}

// holdsLabels reports whether the first rows have no value in a column, and the next cell that is no gap is a word.
func (s *sheetReader) holdsLabels(column int) bool {
	if s.opts.hasSeriesInRows() || slices.ContainsFunc(s.Sample(column), notation.IsValue) {
		return false
	}
	for cell := range s.cellsAhead(column) {
		if !notation.IsGap(cell) {
			return notation.IsName(cell)
		}
	}
	return false
}

// adviseOnLabels ends a message with the options that keep a column of labels out of the channels.
func (s *sheetReader) adviseOnLabels(column int, usable []int) string {
	others := slices.DeleteFunc(slices.Clone(usable), func(c int) bool { return c == column })
	if len(others) == 0 {
		return ""
	}
	advice := "; choose the channels, as in " + s.chosen.option(others)
	canGroup := !s.opts.OnePath && s.opts.By == nil && len(s.opts.Columns) == 0
	if canGroup && !isMissingLabel(s.rows.Row.Cells[column]) {
		advice += ", or pass by=" + s.chosen.spell(column)
	}
	return advice
}

// cellError places err in the current row. A fault in the first row of data may
// come from a wrong reading of the file, so it also names the likely remedy.
func (s *sheetReader) cellError(column int, err error) error {
	_, isGap := errors.AsType[gapError](err)
	isText := errors.Is(err, errNotNumber)
	usable := slices.DeleteFunc(slices.Clone(s.chosen.channels), func(c int) bool { return !s.HoldsValues(c) })
	isUsable := s.HoldsValues(column)
	isChannel := slices.Contains(s.chosen.channels, column)
	// To leave out a column of amounts is no remedy if only the dates would remain.
	isAmount := isText && !notation.IsName(s.rows.Row.Cells[column]) && !slices.ContainsFunc(usable, func(c int) bool { return !s.holdsDates(c) })
	canLeaveOut := !isUsable && len(usable) > 0 && isChannel && !isAmount
	switch {
	case isGap && isChannel && s.holdsLabels(column):
		err = fmt.Errorf("%w, but the column holds text%s", err, s.adviseOnLabels(column, usable))
	case s.rowsRead > 0 && (!isText || !canLeaveOut):
		err = withGapHint(err)
	case s.rowsRead == 0 && s.Advice != "":
		err = fmt.Errorf("%w%s", err, s.Advice)
	case isText && column == 0 && s.opts.hasSeriesInRows() && !s.opts.Labels:
		err = fmt.Errorf("%w; if it names the series, pass labels=true", err)
	case canLeaveOut && (isText || isGap && s.hasOnlyGaps(column)):
		err = fmt.Errorf("%w; choose the channels, as in %s", err, s.chosen.option(usable))
	case (isText || errors.Is(err, errIsDate)) && isUsable && s.Names == nil:
		err = fmt.Errorf("%w; if the row is a header, pass header=true", err)
	default:
		err = withGapHint(err)
	}
	return fmt.Errorf("row %d, %s: %w", s.rows.Row.Line, s.chosen.describe(column), err)
}
