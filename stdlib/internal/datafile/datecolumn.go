package datafile

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/notation"
)

// dateColumn reads the dates of one column, which share a form and an order.
type dateColumn struct {
	// ahead yields the cells of the column from the current one on.
	ahead iter.Seq[string]
	// compact is set for dates of only digits, such as 20240131.
	compact bool
	// order is empty until an option or the column settles it.
	order string
	// zoned says whether the first date has a time zone. It is nil until that is read.
	zoned *bool
}

func (c *dateColumn) read(cell string) (time.Time, error) {
	parse := notation.ParseDate
	if c.compact {
		parse = notation.ParseCompactDate
	}
	d, ok := parse(cell)
	switch {
	case !ok:
		return time.Time{}, fmt.Errorf("%s is not a date, and the column starts with one", message.Quote(cell))
	case c.zoned == nil:
		c.zoned = new(d.Zoned)
	case d.Zoned != *c.zoned:
		return time.Time{}, fmt.Errorf("%s cannot be compared with the first date, as only one of them has a time zone", message.Quote(cell))
	}
	order := d.OwnOrder()
	if order == "" {
		if c.order == "" {
			if err := c.settleOrder(cell, d); err != nil {
				return time.Time{}, err
			}
		}
		order = c.order
	}
	moment, exists := d.In(order)
	if !exists {
		return time.Time{}, fmt.Errorf("%s is not a day of the calendar in the order dates=%q", message.Quote(cell), order)
	}
	return moment, nil
}

// settleOrder looks for the one order in which all dates of the column exist.
func (c *dateColumn) settleOrder(cell string, first notation.Date) error {
	orders := first.Fitting(notation.Orders())
	if len(orders) == 0 {
		return fmt.Errorf("%s is not a day of the calendar", message.Quote(cell))
	}
	for later := range c.ahead {
		if len(orders) == 1 {
			break
		}
		// A date that fits no order is reported when its row is read.
		if d, ok := notation.ParseDate(later); ok && d.OwnOrder() == "" {
			if fitting := d.Fitting(slices.Clone(orders)); len(fitting) > 0 {
				orders = fitting
			}
		}
	}
	if len(orders) > 1 {
		return fmt.Errorf(`the order of the parts of %s is ambiguous, and no other date settles it; pass dates="%s"`,
			message.Quote(cell), strings.Join(orders, `" or dates="`))
	}
	c.order = orders[0]
	return nil
}
