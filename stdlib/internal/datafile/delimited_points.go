package datafile

import (
	"fmt"
	"iter"
	"slices"

	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/notation"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/sheet"
)

// readPoints reads delimited text with a point in each row, of which there are at most so many.
func (s *sheetReader) readPoints(mostRows int) (*table, error) {
	timing, clock := s.findDateColumn(), noColumn
	if s.opts.Missing == bridgeGaps {
		clock = timing
		if timing == noColumn {
			clock = s.findSerialDates()
		}
	}
	var err error
	s.points, err = s.tableOf(mostRows, s.chosen, clock, s.holdsDates)
	if err != nil {
		return nil, err
	}
	s.assignReaders()
	s.timeline = s.newTimeline(timing)
	if err := s.eachRow(s.readPoint); err != nil {
		return nil, err
	}
	s.noteTurn()
	return s.points, nil
}

// holdsDates judges by the first cell. Dates of only digits are also numbers, so they take the user's word.
func (s *sheetReader) holdsDates(column int) bool {
	sample := s.Sample(column)
	return len(sample) > 0 && notation.IsDate(sample[0]) || s.opts.Dates == notation.YearFirst && areCompactDates(sample)
}

// areCompactDates reports whether most cells, and the first, could be dates such as 20240131.
func areCompactDates(cells []string) bool {
	count := 0
	for _, cell := range cells {
		if _, ok := notation.ParseCompactDate(cell); ok {
			count++
		} else if count == 0 {
			return false
		}
	}
	return count > 0 && 2*count >= len(cells)
}

// findDateColumn returns the column that times the points, or noColumn. It need not be a channel.
func (s *sheetReader) findDateColumn() int {
	for _, column := range slices.Concat(s.chosen.sort, s.chosen.channels) {
		if s.meter.Stopped() || s.holdsDates(column) {
			return column
		}
	}
	for column := 0; column < s.Width && !s.meter.Stopped(); column++ {
		if column != s.chosen.label && s.holdsDates(column) {
			return column
		}
	}
	return noColumn
}

// findSerialDates returns a column that is called a date but holds numbers, such as a spreadsheet's 45322 or Unix time, or noColumn.
func (s *sheetReader) findSerialDates() int {
	for column := 0; column < len(s.Names) && !s.meter.Stopped(); column++ {
		isCalledDate := slices.Contains([]string{"date", "datetime", "timestamp"}, notation.FoldName(s.Names[column]))
		if isCalledDate && column != s.chosen.label && s.HoldsValues(column) && !areCompactDates(s.Sample(column)) {
			return column
		}
	}
	return noColumn
}

// assignReaders gives each field of dates its own, and the others to the reader of numbers.
func (s *sheetReader) assignReaders() {
	s.dates = make([]*dateColumn, len(s.points.fields))
	s.numbers.columns = nil
	for i, f := range s.points.fields {
		if s.meter.Stopped() {
			return
		}
		sample := s.Sample(f.column)
		isCompact := areCompactDates(sample)
		if f.isDate {
			s.dates[i] = &dateColumn{ahead: s.cellsAhead(f.column), compact: isCompact, order: s.opts.Dates}
			continue
		}
		if i >= s.points.dim && len(sample) > 0 {
			if _, ok := notation.ParseTimeOfDay(sample[0]); ok {
				s.points.fields[i].isTimeOfDay = true
				continue
			}
		}
		s.numbers.columns = append(s.numbers.columns, f.column)
		if isCompact && s.opts.Dates == "" && i < s.points.dim {
			s.notes.Add("compact", func() string {
				return fmt.Sprintf(`%s was read as numbers; if %s is a date, pass dates="ymd"`, s.chosen.describe(f.column), sample[0])
			})
		}
	}
}

// cellsAhead yields the cells of a column from the current row on.
func (s *sheetReader) cellsAhead(column int) iter.Seq[string] {
	return func(yield func(string) bool) {
		for r := range s.rows.Ahead {
			if column < len(r.Cells) && !yield(r.Cells[column]) {
				return
			}
		}
	}
}

func (s *sheetReader) readPoint(r *sheet.Row) error {
	s.addEmptyRows()
	if len(r.Cells) < s.Width {
		advice := ""
		if s.rowsRead == 0 {
			advice = s.Advice
		}
		return fmt.Errorf("row %d, %s: the row is short, with %s instead of %d%s",
			r.Line, s.chosen.describe(len(r.Cells)), message.Plural(len(r.Cells), "cell"), s.Width, advice)
	}
	if err := s.checkNotLong(r); err != nil {
		return err
	}
	path := 0
	if column := s.chosen.label; column != noColumn {
		var err error
		isUnlabelled := isMissingLabel(r.Cells[column])
		if isUnlabelled {
			err = s.points.skipUnlabelled(r.Cells[column])
		} else {
			path, err = s.points.assign(r.Cells[column])
		}
		if err != nil {
			return s.cellError(column, err)
		}
		if isUnlabelled {
			return nil
		}
	}
	s.followTime(r, path)
	for i := range s.points.fields {
		column := s.points.fields[i].column
		if err := s.addField(r.Cells[column], seriesKey{path, i}); err != nil {
			return s.cellError(column, err)
		}
	}
	return nil
}

func (s *sheetReader) addField(cell string, series seriesKey) error {
	if dates := s.dates[series.channel]; dates != nil {
		return s.points.addDate(cell, dates)
	}
	if s.points.fields[series.channel].isTimeOfDay {
		return s.points.addTimeOfDay(cell)
	}
	return s.addNumber(cell, series)
}

// addEmptyRows takes rows without values for gaps, if the options allow those and only their place could time them.
func (s *sheetReader) addEmptyRows() {
	if s.emptyRows == 0 {
		return
	}
	if !s.opts.allowsGaps() || s.opts.By != nil || len(s.opts.Sort) > 0 || s.points.nanos != nil {
		s.noteEmptyRows()
		return
	}
	for i := 0; i < s.emptyRows*len(s.points.fields) && !s.meter.Stopped(); i++ {
		_ = s.points.addGap("") // gaps are allowed
	}
}
