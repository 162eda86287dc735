package datafile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// chooseChannels resolves the options against a text file. Where the user lists
// no columns, it leaves out the spacers: columns with neither a name nor data.
func (l structure) chooseChannels(meter *budget.Meter, opts Options) (chosen selection, spacers []int, err error) {
	chosen, err = l.choose(meter, opts)
	if err != nil || len(opts.Columns) > 0 || l.names == nil || len(l.data) == 0 {
		return chosen, nil, err
	}
	var channels []int
	for _, column := range chosen.channels {
		isFilled := func(r sampleRow) bool { return column < len(r.cells) && r.cells[column] != "" }
		if l.names[column] == "" && !slices.ContainsFunc(l.data, isFilled) {
			spacers = append(spacers, column)
		} else {
			channels = append(channels, column)
		}
	}
	if len(channels) == 0 {
		return chosen, nil, nil
	}
	chosen.channels = channels
	// pandas names an index "Unnamed: 0" when it saves a file that it has read.
	if name := l.names[0]; channels[0] == 0 && len(channels) > 1 && (name == "" || strings.HasPrefix(name, "Unnamed: ")) {
		return chosen, nil, fmt.Errorf("column 1 has no name, so it may be a row index, as pandas and R write one, or a channel; "+
			"pass %s to leave it out, or %s to keep it", l.option(channels[1:]), l.option(channels))
	}
	return chosen, spacers, nil
}

// assignReaders decides by the first row which channels hold dates.
func (t *tableReader) assignReaders() {
	t.dates = make([]*dateColumn, len(t.chosen.channels))
	t.numbers = numberReader{rows: t.rows, notes: t.notes}
	if t.opts.Decimal != "" {
		t.numbers.mark = t.opts.Decimal[0]
	}
	for channel, column := range t.chosen.channels {
		if t.rows.meter.Stopped() {
			return
		}
		cell := t.rows.row.cells[column]
		compact := t.isCompactDate(cell, column)
		if compact || isDate(cell) {
			t.dates[channel] = &dateColumn{rows: t.rows, column: column, notes: t.notes, compact: compact, order: t.opts.Dates}
		} else {
			t.numbers.columns = append(t.numbers.columns, column)
		}
	}
}

// isCompactDate reports whether to read a cell such as 20240131 as a date. It is
// also a number, so that takes the user's word.
func (t *tableReader) isCompactDate(cell string, column int) bool {
	if _, ok := parseCompactDate(cell); !ok {
		return false
	}
	if t.opts.Dates == "" {
		t.notes.add("compact", func() string {
			return fmt.Sprintf(`%s was read as numbers; if %s is a date, pass dates="ymd"`, t.describe(column), cell)
		})
	}
	return t.opts.Dates == yearFirst
}
