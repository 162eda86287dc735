package datafile

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"time"
)

const (
	secondsPerDay = 24 * 60 * 60
	// spanBytes is the size of a span, with room for its slice to grow.
	spanBytes = 96
)

// dateColumn turns a column of dates into days since the first row of each path.
type dateColumn struct {
	rows   *scanner
	column int
	notes  *notebook
	// compact is set for dates of the form 20240131.
	compact bool
	// order is empty until an option or the column settles it.
	order string
	// zoned says whether the first cell has a time zone.
	zoned bool
	spans []span // one for each path
}

// span holds the first and the latest moment of a path.
type span struct{ first, latest time.Time }

// read converts a cell of the current row. Paths must first appear in order. The
// exact spelling is returned only on request.
func (c *dateColumn) read(cell string, path int, exact bool) (float64, string, error) {
	moment, err := c.moment(cell)
	if err != nil {
		return 0, "", err
	}
	if path == len(c.spans) {
		c.rows.meter.Reserve("the list of paths", spanBytes)
		c.spans = append(c.spans, span{moment, moment})
	}
	span := &c.spans[path]
	if moment.Before(span.latest) {
		c.notes.add("backwards", func() string {
			return fmt.Sprintf("row %d: the date %s is earlier than the one before it; the rows keep the order of the file",
				c.rows.row.line, quote(cell))
		})
	}
	span.latest = moment

	// A time.Duration would overflow after 292 years.
	seconds, nanos := moment.Unix()-span.first.Unix(), int64(moment.Nanosecond()-span.first.Nanosecond())
	if nanos == 0 && !exact {
		return float64(seconds) / secondsPerDay, "", nil
	}
	days := big.NewRat(seconds, secondsPerDay)
	days.Add(days, big.NewRat(nanos, secondsPerDay*int64(time.Second)))
	value, _ := days.Float64()
	return value, days.RatString(), nil
}

func (c *dateColumn) moment(cell string) (time.Time, error) {
	parse := parseDate
	if c.compact {
		parse = parseCompactDate
	}
	d, ok := parse(cell)
	switch {
	case !ok:
		return time.Time{}, fmt.Errorf("%s is not a date, and the column starts with one", quote(cell))
	case len(c.spans) == 0:
		c.zoned = d.zoned
	case d.zoned != c.zoned:
		return time.Time{}, fmt.Errorf("%s cannot be compared with the first date, as only one of them has a time zone", quote(cell))
	}
	order := d.ownOrder()
	if order == "" {
		if c.order == "" {
			if err := c.settleOrder(cell, d); err != nil {
				return time.Time{}, err
			}
		}
		order = c.order
	}
	moment, exists := d.in(order)
	if !exists {
		return time.Time{}, fmt.Errorf("%s is not a day of the calendar in the order dates=%q", quote(cell), order)
	}
	return moment, nil
}

// settleOrder looks for the one order in which all dates of the column exist.
func (c *dateColumn) settleOrder(cell string, first date) error {
	orders := first.fitting([]string{dayFirst, monthFirst, yearFirst})
	if len(orders) == 0 {
		return fmt.Errorf("%s is not a day of the calendar", quote(cell))
	}
	for row := range c.rows.ahead {
		if len(orders) == 1 {
			break
		}
		if c.column >= len(row.cells) {
			continue
		}
		// A date that fits no order is reported when its row is read.
		if d, ok := parseDate(row.cells[c.column]); ok && d.ownOrder() == "" {
			if fitting := d.fitting(slices.Clone(orders)); len(fitting) > 0 {
				orders = fitting
			}
		}
	}
	if len(orders) > 1 {
		return fmt.Errorf(`the order of the parts of %s is ambiguous, and no other date settles it; pass dates="%s"`,
			quote(cell), strings.Join(orders, `" or dates="`))
	}
	c.order = orders[0]
	return nil
}
