package datafile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/notation"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/sheet"
)

// timeline follows a column of dates that is no channel, where the paths
// would not show that a row is out of order or is no point at all.
type timeline struct {
	column int
	// isNumeric is set for dates that are numbers: 20240131, 45322 or Unix time.
	isNumeric bool
	// courses has one entry for each order of day, month and year that all dates so far fit.
	courses []course
}

// course is how the dates run if their parts are in one order.
type course struct {
	order string
	// latest has the time of the last row of each path.
	latest []float64
	// turn is the first line with an earlier time than the row before it in its path, or 0.
	turn int
	// hasAdvanced says whether time moved forward before that.
	hasAdvanced bool
}

// newTimeline returns nil if there is nothing to follow. The column of dates may be noColumn.
func (s *sheetReader) newTimeline(column int) *timeline {
	if column == noColumn {
		column = s.findNumericDates()
	}
	if column == noColumn || slices.Contains(s.chosen.channels, column) || slices.Contains(s.chosen.sort, column) {
		return nil
	}
	line := &timeline{column: column, isNumeric: !notation.IsDate(s.Sample(column)[0])}
	for _, order := range notation.Orders() {
		if s.opts.Dates == "" || s.opts.Dates == order {
			line.courses = append(line.courses, course{order: order})
		}
	}
	return line
}

// findNumericDates returns a column of serial dates, compact dates or Unix times, or noColumn.
func (s *sheetReader) findNumericDates() int {
	if column := s.findSerialDates(); column != noColumn && len(s.Sample(column)) > 0 {
		return column
	}
	for column := 0; column < s.Width && !s.meter.Stopped(); column++ {
		sample := s.Sample(column)
		if column == s.chosen.label || len(sample) == 0 {
			continue
		}
		if areCompactDates(sample) || s.Names != nil && isUnixTime(s.Names[column], sample[0]) {
			return column
		}
	}
	return noColumn
}

// isUnixTime recognises a large number under a name such as open_time.
func isUnixTime(name, cell string) bool {
	const fewestDigits = 9 // the seconds from 1970 to 1973
	name = notation.FoldName(name)
	isInName := func(word string) bool { return strings.Contains(name, word) }
	speaksOfTime := name == "t" || name == "ts" || slices.ContainsFunc([]string{"time", "date", "unix", "epoch"}, isInName)
	return speaksOfTime && notation.LeadingDigits(cell) >= fewestDigits
}

// followTime takes in a row of the given path.
func (s *sheetReader) followTime(r *sheet.Row, path int) {
	line := s.timeline
	if line == nil {
		return
	}
	cell := r.Cells[line.column]
	follow := line.followDate
	if line.isNumeric {
		follow = line.followNumber
	}
	isField := s.points.clockField != noColumn && s.points.fields[s.points.clockField].column == line.column
	if follow(s.meter, cell, path, r.Line) || isField { // a field has its own rules for gaps and text
		return
	}
	s.notes.Add("undated", func() string {
		return fmt.Sprintf("row %d (%s) has no date in %s, so it may be a total or the like, but it was read as a point",
			r.Line, message.Quote(r.Raw), s.chosen.describe(line.column))
	})
}

// followNumber reports whether the cell is a number.
func (l *timeline) followNumber(meter *budget.Meter, cell string, path, line int) bool {
	text := notation.StandardNumber(cell, '.')
	if text == "" {
		text = notation.StandardNumber(cell, ',')
	}
	if text == "" {
		return false
	}
	moment, err := notation.NearestFloat(text)
	l.courses = l.courses[:1] // numbers have only one order
	l.courses[0].advance(meter, moment, path, line)
	return err == nil
}

// followDate reports whether the cell has the form of a date. It passes over a day that no remaining order fits.
func (l *timeline) followDate(meter *budget.Meter, cell string, path, line int) bool {
	date, ok := notation.ParseDate(cell)
	if !ok {
		return false
	}
	own, fitting := date.OwnOrder(), 0
	for _, c := range l.courses {
		if moment, exists := date.In(cmp.Or(own, c.order)); exists {
			c.advance(meter, float64(moment.Unix())+float64(moment.Nanosecond())/float64(time.Second), path, line)
			l.courses[fitting] = c
			fitting++
		}
	}
	if fitting > 0 {
		l.courses = l.courses[:fitting]
	}
	return true
}

func (c *course) advance(meter *budget.Meter, moment float64, path, line int) {
	for len(c.latest) <= path {
		meter.Reserve("the list of paths", 2*wordBytes)
		c.latest = append(c.latest, math.NaN()) // neither before nor after any time
	}
	switch {
	case c.turn != 0:
	case moment < c.latest[path]:
		c.turn = line
	case moment > c.latest[path]:
		c.hasAdvanced = true
	}
	c.latest[path] = moment
}

// noteTurn reports dates that run backwards somewhere, however they are read.
func (s *sheetReader) noteTurn() {
	line := s.timeline
	if line == nil || len(s.opts.Sort) > 0 || slices.ContainsFunc(line.courses, func(c course) bool { return c.turn == 0 }) {
		return
	}
	s.notes.Add("backwards", func() string {
		c := line.courses[0]
		text := fmt.Sprintf("%s goes back in time at row %d, and the rows keep the order of the file; sort=%s orders them",
			s.chosen.describe(line.column), c.turn, s.chosen.spell(line.column))
		if c.hasAdvanced && s.opts.By == nil {
			text += ", or read_paths with by= tells several series apart"
		}
		return text
	})
}
