package datafile

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/notation"
)

// Sizes in bytes, for reservations.
const (
	wordBytes   = 8
	stringBytes = 16
	nanosBytes  = 4
	// pathBytes covers a span, a Series, and their entries in the tables of labels.
	pathBytes = 320
	// textBatch is how much text is kept between two reservations.
	textBatch = 1 << 16
)

// table collects the points of a file, in its order. A reader starts a path, or
// assigns a row to one, and then adds a cell for each field.
type table struct {
	reading
	cells
	// fields are the dim channels, and then any columns that only order or time the points.
	fields []field
	dim    int
	names  []string
	// sortFields are those to sort by.
	sortFields []int
	// clockField is the time in which to interpolate, or noColumn.
	clockField int

	spans []span
	// grouping is zero without [Options.By].
	grouping
	// seriesAreChannels is set if the spans are to be put side by side, as one path.
	seriesAreChannels bool

	hasGaps bool
	// unlabelled counts the rows that were left out for lack of a label.
	unlabelled int
	// unreserved counts the bytes of text kept since the last reservation.
	unreserved int
}

// field is a column of a table.
type field struct {
	// column is its place in the file.
	column int
	isDate bool
	// isTimeOfDay is set for a column to sort by with cells such as 09:30.
	isTimeOfDay bool
	// spelling, for a date or a clock, is what picks the column in a script.
	spelling string
}

// span is the rows of one path: from the first up to, but not including, the last.
type span struct {
	label    string
	from, to int
}

func (s span) length() int { return s.to - s.from }

// cells holds the fields of all rows, one after another.
type cells struct {
	// values has NaN for a gap. For a date it has the whole seconds since 1970, until the days are counted.
	values []float64
	text   []string // nil unless exact
	nanos  []int32  // the rest of a date; nil if there are none
}

// newTable makes room for at most rows points, so that no slice is ever copied
// to grow, which could not be cancelled.
func (r reading) newTable(rows, dim int, fields []field) (*table, error) {
	t := &table{reading: r, fields: fields, dim: dim, clockField: noColumn}
	t.cells = t.makeCells(rows*len(fields)).slice(0, 0)
	if r.opts.By != nil && r.meter.Reserve("the table of points", wordBytes*float64(rows)) {
		t.grouping = newGrouping(rows)
	}
	return t, r.meter.Err()
}

// tableOf returns a table of the chosen channels, the columns to sort by, and a clock that may be noColumn.
func (r reading) tableOf(rows int, chosen selection, clock int, isDate func(column int) bool) (*table, error) {
	const fieldBytes = 32
	if !r.meter.Reserve("the list of channels", fieldBytes*float64(len(chosen.channels))) {
		return nil, r.meter.Err()
	}
	columns := slices.Clip(chosen.channels)
	for _, helper := range append(slices.Clone(chosen.sort), clock) {
		if helper != noColumn && !slices.Contains(columns, helper) {
			columns = append(columns, helper)
		}
	}
	fields := make([]field, len(columns))
	for i := 0; i < len(fields) && !r.meter.Stopped(); i++ {
		fields[i] = field{column: columns[i], isDate: isDate(columns[i])}
		if fields[i].isDate || columns[i] == clock {
			fields[i].spelling = chosen.spell(columns[i])
		}
	}
	t, err := r.newTable(rows, len(chosen.channels), fields)
	t.names = chosen.channelNames()
	for _, column := range chosen.sort {
		t.sortFields = append(t.sortFields, slices.Index(columns, column))
	}
	t.clockField = slices.Index(columns, clock)
	return t, err
}

// tableOfRows returns a table for series of one channel, with at most so many values in all.
func (r reading) tableOfRows(values int) (*table, error) {
	t, err := r.newTable(values, 1, make([]field, 1))
	t.seriesAreChannels = r.opts.OnePath
	return t, err
}

// makeCells books count cells of the kinds that t needs. The result is void if the meter stops.
func (t *table) makeCells(count int) cells {
	var made cells
	if t.meter.Reserve("the table of points", wordBytes*float64(count)) {
		made.values = budget.Make[float64](t.meter, count)
	}
	if t.opts.Exact && t.meter.Reserve("the table of points", stringBytes*float64(count)) {
		made.text = budget.Make[string](t.meter, count)
	}
	hasDates := slices.ContainsFunc(t.fields, func(f field) bool { return f.isDate })
	if hasDates && t.meter.Reserve("the table of points", nanosBytes*float64(count)) {
		made.nanos = budget.Make[int32](t.meter, count)
	}
	return made
}

func (c cells) slice(from, to int) cells {
	c.values = c.values[from:to]
	if c.text != nil {
		c.text = c.text[from:to]
	}
	if c.nanos != nil {
		c.nanos = c.nanos[from:to]
	}
	return c
}

// copyFrom overwrites count cells with those of the source, which may be c itself.
func (c *cells) copyFrom(source *cells, to, from, count int) {
	copy(c.values[to:to+count], source.values[from:])
	if c.text != nil {
		copy(c.text[to:to+count], source.text[from:])
	}
	if c.nanos != nil {
		copy(c.nanos[to:to+count], source.nanos[from:])
	}
}

func (t *table) rowCount() int { return len(t.values) / len(t.fields) }

// index returns the place of a cell.
func (t *table) index(row, field int) int { return row*len(t.fields) + field }

// add appends a number. Its text is kept only for exact points.
func (t *table) add(value float64, text string) {
	t.values = append(t.values, value)
	if t.text != nil {
		t.text = append(t.text, t.booked(text))
	}
	if t.nanos != nil {
		t.nanos = append(t.nanos, 0)
	}
}

// addNumber appends a cell, given its standard spelling.
func (t *table) addNumber(cell, text string) error {
	value, err := notation.NearestFloat(text)
	if err != nil {
		return fmt.Errorf("%s %w", message.Quote(cell), err)
	}
	if t.text == nil && notation.IsRoundedInteger(text, value) {
		t.notes.Add("rounded", func() string {
			return fmt.Sprintf("the integer %s is beyond 2^53 and was rounded; exact=true keeps it", message.Quote(cell))
		})
	}
	t.add(value, text)
	return nil
}

// addDate appends a cell of a column of dates, which may be a gap.
func (t *table) addDate(cell string, column *dateColumn) error {
	if notation.IsGap(cell) {
		return t.addGap(cell)
	}
	moment, err := column.read(cell)
	if err != nil {
		return err
	}
	t.add(float64(moment.Unix()), "")
	t.nanos[len(t.nanos)-1] = int32(moment.Nanosecond())
	return nil
}

// addTimeOfDay appends the nanoseconds since midnight, or a gap.
func (t *table) addTimeOfDay(cell string) error {
	if notation.IsGap(cell) {
		return t.addGap(cell)
	}
	clock, ok := notation.ParseTimeOfDay(cell)
	if !ok {
		return fmt.Errorf("%s is not a time of day, and the column starts with one", message.Quote(cell))
	}
	t.add(float64(clock), strconv.FormatInt(int64(clock), 10))
	return nil
}

// setExact overwrites a cell.
func (t *table) setExact(index int, value *big.Rat) {
	t.values[index], _ = value.Float64()
	if t.text != nil {
		t.text[index] = t.booked(value.RatString())
	}
}

// exactAt returns a number, or the seconds of a date, without rounding.
func (t *table) exactAt(row, field int) *big.Rat {
	index := t.index(row, field)
	value := new(big.Rat).SetFloat64(t.values[index])
	switch {
	case t.fields[field].isDate:
		value.Add(value, big.NewRat(int64(t.nanos[index]), int64(time.Second)))
	case t.text != nil:
		value.SetString(t.text[index])
	}
	return value
}

func (t *table) booked(text string) string {
	t.unreserved += len(text)
	if t.unreserved > textBatch {
		t.meter.Reserve("the table of exact points", float64(t.unreserved))
		t.unreserved = 0
	}
	return text
}

// startPath begins a path with the next row. Without a label, it gets its position.
func (t *table) startPath(label string) {
	if label == "" {
		label = strconv.Itoa(len(t.spans) + 1)
	}
	t.meter.Reserve("the list of paths", float64(pathBytes+3*len(label)))
	t.spans = budget.Append(t.meter, t.spans, span{label: strings.Clone(label), from: t.rowCount()})
}

// finish turns the rows into paths. The result is void if the meter stops.
func (t *table) finish() (Data, error) {
	if len(t.values) == 0 && t.unlabelled > 0 {
		return Data{}, errors.New("no row has a label")
	}
	if len(t.values) == 0 {
		return Data{}, errNoPoints
	}
	for _, stage := range []func() error{t.delimitPaths, t.stackSeries, t.arrange, t.mendGaps, t.countDays} {
		if err := cmp.Or(stage(), t.meter.Err()); err != nil {
			return Data{}, err
		}
	}
	t.noteWide()
	t.noteLonePoint()
	data := Data{Names: t.names, Paths: make([]Series, len(t.spans))}
	for i := 0; i < len(t.spans) && !t.meter.Stopped(); i++ {
		data.Paths[i] = t.series(t.spans[i])
	}
	return data, nil
}

// series closes up the channels of a path. It caps its slices, so that appending to one path cannot change the next.
func (t *table) series(path span) Series {
	start, rows := t.index(path.from, 0), path.length()
	for row := 1; len(t.fields) > t.dim && row < rows && !t.meter.Stopped(); row++ {
		t.copyFrom(&t.cells, start+row*t.dim, t.index(path.from+row, 0), t.dim)
	}
	own := t.slice(start, start+rows*t.dim)
	return Series{Label: path.label, Dim: t.dim, Values: slices.Clip(own.values), Text: slices.Clip(own.text)}
}

// noteWide doubts paths with more channels than points, if there are many.
func (t *table) noteWide() {
	const (
		manyChannels, farMore = 16, 4
		tooManyForSignatures  = 64
	)
	points := 0
	for _, path := range t.spans {
		points = max(points, path.length())
	}
	isWide := t.dim >= manyChannels && t.dim > farMore*points || t.dim >= tooManyForSignatures && t.dim > points
	if !isWide || t.opts.Rows != nil || t.opts.By != nil || len(t.opts.Sort) > 0 {
		return
	}
	t.notes.Add("wide", func() string {
		return fmt.Sprintf("this was read as %s of %s in %d channels, which may be the transpose of what is meant; "+
			"pass rows=true if each row is a series, or rows=false if it is a point",
			message.Plural(len(t.spans), "path"), message.Plural(points, "point"), t.dim)
	})
}
