package datafile

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"time"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
)

// delimitPaths gives each span its place. Rows that interleave get there in [table.arrange].
func (t *table) delimitPaths() error {
	if len(t.spans) == 0 {
		t.spans = []span{{}}
	}
	if t.pathOfRow != nil {
		counts := make([]int, len(t.spans))
		for _, path := range t.pathOfRow {
			counts[path]++
		}
		t.spans[0].from = 0
		for i := 1; i < len(t.spans); i++ {
			t.spans[i].from = t.spans[i-1].from + counts[i-1]
		}
	}
	end := t.rowCount()
	for i := range slices.Backward(t.spans) {
		t.spans[i].to, end = end, t.spans[i].from
	}
	return nil
}

// stackSeries makes one path of series with one channel each.
func (t *table) stackSeries() error {
	if !t.seriesAreChannels {
		return nil
	}
	series, length := t.spans, t.spans[0].to
	for i, s := range series {
		if s.length() != length {
			return fmt.Errorf("series 1 has %s and series %d has %d, so they are not the channels of one path; read them with read_paths",
				message.Plural(length, "value"), i+1, s.length())
		}
		if t.opts.Labels {
			t.names = append(t.names, s.label)
		}
	}
	source := t.cells
	t.cells = t.makeCells(len(source.values))
	t.dim, t.fields, t.spans = len(series), make([]field, len(series)), []span{{to: length}}
	for i := 0; i < len(source.values) && !t.meter.Stopped(); i++ {
		t.copyFrom(&source, t.index(i%length, i/length), i, 1)
	}
	return nil
}

// arrange brings the rows of each path together, and sorts them. Otherwise they keep their order.
func (t *table) arrange() error {
	if t.pathOfRow == nil && len(t.sortFields) == 0 {
		return nil
	}
	order := t.groupedRows()
	for i := 0; len(t.sortFields) > 0 && i < len(t.spans) && !t.meter.Stopped(); i++ {
		t.sortRows(order[t.spans[i].from:t.spans[i].to])
	}
	source := t.cells
	t.cells = t.makeCells(len(source.values))
	for row := 0; row < len(order) && !t.meter.Stopped(); row++ {
		t.copyFrom(&source, t.index(row, 0), t.index(order[row], 0), len(t.fields))
	}
	return nil
}

// groupedRows returns the rows, path by path.
func (t *table) groupedRows() []int {
	if !t.meter.Reserve("the order of the points", wordBytes*float64(t.rowCount())) {
		return nil
	}
	order := budget.Make[int](t.meter, t.rowCount())
	placed := make([]int, len(t.spans))
	for row := 0; row < len(order) && !t.meter.Stopped(); row++ {
		if t.pathOfRow == nil {
			order[row] = row
			continue
		}
		path := t.pathOfRow[row]
		order[t.spans[path].from+placed[path]] = row
		placed[path]++
	}
	return order
}

func (t *table) sortRows(rows []int) {
	compare := func(a, b int) int {
		for _, field := range t.sortFields {
			if order := t.compareRows(a, b, field); order != 0 {
				return order
			}
		}
		return 0
	}
	isSortField := func(field int) bool { return slices.Contains(t.sortFields, field) }
	if slices.IsSortedFunc(rows, compare) {
		return
	}
	slices.SortFunc(rows, func(a, b int) int { return cmp.Or(compare(a, b), cmp.Compare(a, b)) })
	for i := 1; i < len(rows); i++ {
		if compare(rows[i-1], rows[i]) == 0 && !t.hasGapIn(rows[i], isSortField) {
			t.notes.Add("ties", func() string { return "some rows are equal in the column to sort by, and keep the order of the file" })
			return
		}
	}
}

// compareRows puts gaps first. Once the meter has stopped all rows are equal, which ends a sort quickly.
func (t *table) compareRows(a, b, field int) int {
	if t.meter.Stopped() {
		return 0
	}
	i, j := t.index(a, field), t.index(b, field)
	order := cmp.Compare(t.values[i], t.values[j])
	switch {
	case order != 0 || t.isGap(a, field):
		return order
	case t.fields[field].isDate:
		return cmp.Compare(t.nanos[i], t.nanos[j])
	case t.text != nil && t.text[i] != t.text[j]: // they may only round to one float
		return t.exactAt(a, field).Cmp(t.exactAt(b, field))
	}
	return 0
}

// countDays turns each channel of dates into the days since the first point of its path.
func (t *table) countDays() error {
	for channel, f := range t.fields[:t.dim] {
		for i := 0; f.isDate && i < len(t.spans) && !t.meter.Stopped(); i++ {
			t.noteBackwards(t.spans[i], channel)
			t.countDaysOf(t.spans[i], channel)
		}
	}
	return nil
}

func (t *table) countDaysOf(path span, channel int) {
	const secondsPerDay = 24 * 60 * 60
	first := t.index(path.from, channel)
	firstSeconds, firstNanos := t.values[first], t.nanos[first]
	for row := path.from; row < path.to && !t.meter.Stopped(); row++ {
		i := t.index(row, channel)
		seconds, nanos := t.values[i]-firstSeconds, t.nanos[i]-firstNanos
		if nanos == 0 && t.text == nil {
			t.values[i] = seconds / secondsPerDay
			continue
		}
		days := big.NewRat(int64(seconds), secondsPerDay)
		t.setExact(i, days.Add(days, big.NewRat(int64(nanos), secondsPerDay*int64(time.Second))))
	}
}

func (t *table) noteBackwards(path span, channel int) {
	for row := path.from + 1; len(t.opts.Sort) == 0 && row < path.to; row++ {
		if t.compareRows(row-1, row, channel) > 0 {
			t.notes.Add("backwards", func() string {
				return fmt.Sprintf("%s has an earlier date than the one before it, and the rows keep the order of the file; sort=%s orders them",
					path.describePoint(row), t.fields[channel].spelling)
			})
			return
		}
	}
}

// describePoint names a row in a message.
func (s span) describePoint(row int) string {
	return fmt.Sprintf("point %d of %s", row-s.from+1, s.describe())
}

func (s span) describe() string {
	if s.label == "" {
		return "the path"
	}
	return "the path " + message.Quote(s.label)
}
