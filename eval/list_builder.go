package eval

import "github.com/sigcalc/sigcalc/algebra/budget"

// listBuilder collects the items of a new list, and keeps them booked.
type listBuilder struct {
	meter *budget.Meter
	items []Value
	tally
	// booked runs ahead of the tally where the number of items is known.
	booked int
}

// expect makes room for n more items, and books the least that they will take.
func (b *listBuilder) expect(n int) error {
	if !b.meter.Fits("this value", float64(n)*valueBytes) {
		return b.meter.Err()
	}
	b.bookUpTo(b.bytes + n*valueBytes)
	b.items = budget.Grow(b.meter, b.items, n)
	return b.meter.Err()
}

// add appends an item, and takes over its booking.
func (b *listBuilder) add(c cell) error {
	item := c.value()
	b.booked += int(c.booked())
	b.count(item, int(c.booked()))
	b.items = budget.Append(b.meter, b.items, item)
	b.bookUpTo(b.bytes)
	return b.meter.Err()
}

func (b *listBuilder) bookUpTo(bytes int) {
	if bytes > b.booked && b.meter.Reserve("this value", float64(bytes-b.booked)) {
		b.booked = bytes
	}
}

// finish gives back the booking, and returns the list, which the caller must book in its turn.
func (b *listBuilder) finish() (List, error) {
	b.meter.ReleaseTo(b.meter.Held() - int64(b.booked))
	return List{items: b.items, footprint: b.footprint(cap(b.items) - len(b.items))}, b.meter.Err()
}
