package datafile

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/notation"
)

// The .ts format of sktime and aeon has tags such as "@timeStamps false", and below "@data" a line for
// each path. Colons part its channels, commas their values, and a label may end it: 0,1,3:10,12,11:a.
// With time stamps, each value is a pair: (0,10),(1,12).

// statements yields the numbered lines of a text that are neither blank nor comments.
func statements(meter *budget.Meter, text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(text) {
			number++
			line = notation.Trim(line)
			isStatement := line != "" && line[0] != '#' && line[0] != '%'
			if meter.Stopped() || isStatement && !yield(number, line) {
				return
			}
		}
	}
}

// cutTag returns the tag that starts a line, in lower case, and the rest. Without a tag it returns "".
func cutTag(line string) (tag, rest string) {
	if !strings.HasPrefix(line, "@") {
		return "", line
	}
	end := strings.IndexFunc(line, unicode.IsSpace)
	if end < 0 {
		end = len(line)
	}
	return strings.ToLower(line[:end]), notation.Trim(line[end:])
}

func firstTag(meter *budget.Meter, text string) string {
	for _, line := range statements(meter, text) {
		tag, _ := cutTag(line)
		return tag
	}
	return ""
}

func isTSTag(tag string) bool {
	return slices.Contains([]string{"@problemname", "@timestamps", "@missing", "@univariate", "@dimension", "@dimensions",
		"@equallength", "@serieslength", "@classlabel", "@targetlabel", "@data"}, tag)
}

// tsHeader is what the tags declare.
type tsHeader struct {
	hasStamps, hasLabels bool
	// classes, in lower case, is empty for labels that are not classes.
	classes map[string]bool
	// channels and length are 0 unless they are declared.
	channels, length int
}

func (h *tsHeader) set(meter *budget.Meter, tag, rest string) error {
	words := strings.Fields(strings.ToLower(rest))
	isTrue := len(words) > 0 && words[0] == "true"
	isFlag := tag == "@timestamps" || tag == "@classlabel" || tag == "@targetlabel"
	if isFlag && !isTrue && (len(words) == 0 || words[0] != "false") {
		return fmt.Errorf("%s must be followed by true or false", tag)
	}
	switch {
	case tag == "":
		return fmt.Errorf("%s is no tag, and stands above @data", message.Quote(rest))
	case tag == "@timestamps":
		h.hasStamps = isTrue
	case tag == "@dimension", tag == "@dimensions":
		h.channels = notation.Atoi(rest)
	case tag == "@univariate" && isTrue:
		h.channels = 1
	case tag == "@serieslength":
		h.length = notation.Atoi(rest)
	case isFlag && isTrue && meter.Reserve("the list of classes", pathBytes*float64(len(words))):
		h.hasLabels = true
		for _, class := range words[1:] {
			h.classes[class] = true
		}
	}
	return nil
}

// tsReader reads the lines below @data. Time stamps count as the first column.
type tsReader struct {
	reading
	tsHeader
	points *table
	dates  dateColumn
	// mostValues bounds the number of values in the file.
	mostValues int
}

func (r reading) ts(text string) (*table, error) {
	if r.opts.describesSheet() || r.opts.By != nil || r.opts.Rows != nil && !*r.opts.Rows {
		return nil, errors.New("header=, delimiter=, decimal=, by= and rows=false do not apply to a .ts file, which has a path in each row")
	}
	t := tsReader{reading: r, tsHeader: tsHeader{classes: map[string]bool{}}}
	t.opts.Rows = new(false) // the file says which axis is time, so a wide one is not doubted
	t.mostValues = strings.Count(text, ",") + strings.Count(text, ":") + strings.Count(text, "\n") + 1
	inData := false
	for number, line := range statements(r.meter, text) {
		var err error
		switch tag, rest := cutTag(line); {
		case inData:
			err = t.readPath(line)
		case tag == "@data":
			inData = true
		case r.meter.Fits("this tag", stringBytes*float64(len(rest))):
			err = t.set(r.meter, tag, rest)
		}
		if err != nil {
			return nil, fmt.Errorf("row %d: %w", number, withGapHint(err))
		}
	}
	switch {
	case t.points == nil:
		return nil, fmt.Errorf("%w below @data", errNoPoints)
	case r.opts.Labels && !t.hasLabels:
		return nil, errors.New("labels=true needs labels, and the file declares neither @classLabel true nor @targetLabel true")
	case r.opts.OnePath && len(t.points.spans) == 1:
		t.points.spans[0].label = ""
	}
	return t.points, nil
}

func (t *tsReader) readPath(line string) error {
	line, label, err := t.cutLabel(line)
	if err != nil {
		return err
	}
	const cellBytes = 4 * stringBytes // with room for slices to grow
	if !t.meter.Fits("this row", cellBytes*float64(strings.Count(line, ",")+strings.Count(line, ":"))) {
		return t.meter.Err()
	}
	columns, err := t.splitColumns(line)
	if err == nil && t.points == nil {
		err = t.makeTable(columns)
	}
	if err != nil {
		return err
	}
	if t.length > 0 && len(columns[0]) != t.length {
		t.notes.Add("length", func() string {
			return fmt.Sprintf("path %d has %s, but @seriesLength is %d", len(t.points.spans)+1, message.Plural(len(columns[0]), "point"), t.length)
		})
	}
	t.dates.ahead = slices.Values(columns[0])
	t.points.startPath(label)
	for point := range columns[0] {
		for _, f := range t.points.fields {
			if err := t.addCell(columns[f.column][point], f); err != nil {
				return fmt.Errorf("point %d, channel %d: %w", point+1, f.column+1, err)
			}
		}
	}
	return nil
}

func (t *tsReader) cutLabel(line string) (rest, label string, err error) {
	if !t.hasLabels {
		return strings.TrimSuffix(line, ":"), "", nil
	}
	at := strings.LastIndexByte(line, ':')
	label = notation.Trim(line[at+1:])
	isClass := t.classes[strings.ToLower(label)]
	switch {
	case at < 0 || label == "" || !isClass && strings.ContainsAny(label, ",)"):
		return "", "", errors.New("the file declares labels, but this row does not end with a colon and one")
	case len(t.classes) > 0 && !isClass:
		return "", "", fmt.Errorf("the label %s is not among those of @classLabel", message.Quote(label))
	}
	return line[:at], label, checkLabel(label)
}

// splitColumns returns the cells of the time stamps, if there are any, and of each channel.
func (t *tsReader) splitColumns(line string) ([][]string, error) {
	var stamps, columns [][]string
	if t.hasStamps {
		var err error
		stamps, columns, err = t.splitPairs(line)
		if err != nil {
			return nil, err
		}
	} else {
		for channel := range strings.SplitSeq(line, ":") {
			columns = append(columns, strings.Split(channel, ","))
		}
	}
	t.channels = cmp.Or(t.channels, len(columns))
	if len(columns) != t.channels {
		return nil, fmt.Errorf("the path has %s instead of %d", message.Plural(len(columns), "channel"), t.channels)
	}
	for i, column := range columns {
		if len(column) != len(columns[0]) {
			return nil, fmt.Errorf("channel 1 has %s and channel %d has %d, so they make no path",
				message.Plural(len(columns[0]), "value"), i+1, len(column))
		}
		if t.hasStamps && !slices.Equal(stamps[i], stamps[0]) {
			return nil, fmt.Errorf("channels 1 and %d have different time stamps, so they make no path", i+1)
		}
	}
	if t.hasStamps {
		columns = slices.Insert(columns, 0, stamps[0])
	}
	return columns, nil
}

// splitPairs reads channels of the form (0,10),(1,12), in which a time stamp may hold colons.
func (t *tsReader) splitPairs(line string) (stamps, values [][]string, err error) {
	separator := byte(':')
	for !t.meter.Stopped() {
		pair, rest, isClosed := strings.Cut(line, ")")
		pair, isOpened := strings.CutPrefix(notation.Trim(pair), "(")
		comma := strings.LastIndexByte(pair, ',')
		if !isOpened || !isClosed || comma < 0 || separator != ':' && separator != ',' {
			return nil, nil, fmt.Errorf("@timeStamps is true, so pairs (time,value) are expected near %s", message.Quote(line))
		}
		if separator == ':' {
			stamps, values = append(stamps, nil), append(values, nil)
		}
		last := len(values) - 1
		stamps[last] = append(stamps[last], notation.Trim(pair[:comma]))
		values[last] = append(values[last], pair[comma+1:])
		rest = notation.Trim(rest)
		if rest == "" {
			break
		}
		separator, line = rest[0], rest[1:]
	}
	return stamps, values, t.meter.Err()
}

// makeTable takes the layout from the first path.
func (t *tsReader) makeTable(columns [][]string) error {
	chosen, err := t.choose(schema{width: len(columns)})
	if err != nil {
		return err
	}
	clock := noColumn
	if t.hasStamps && t.opts.Missing == bridgeGaps {
		clock = 0
	}
	isDate := func(column int) bool { return t.hasStamps && column == 0 && notation.IsDate(columns[0][0]) }
	t.dates.order = t.opts.Dates
	points, err := t.tableOf(t.mostValues/t.channels, chosen, clock, isDate)
	if err == nil {
		t.points = points
	}
	return err
}

func (t *tsReader) addCell(cell string, f field) error {
	cell = notation.Trim(cell)
	switch {
	case t.meter.Stopped():
		return t.meter.Err()
	case f.isDate:
		return t.points.addDate(cell, &t.dates)
	case notation.IsGap(cell):
		return t.points.addGap(cell)
	}
	text := notation.StandardNumber(cell, '.')
	if text == "" {
		return fmt.Errorf("%s is not a finite number", message.Quote(cell))
	}
	return t.points.addNumber(cell, text)
}
