package datafile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/notation"
)

const noColumn = -1

// schema describes the columns of a file.
type schema struct {
	width int
	names []string // nil without a header
	// aliases holds further names, from a header of several rows.
	aliases [][]string
}

// selection holds the chosen columns of a file, counted from 0.
type selection struct {
	schema
	channels []int
	// label is noColumn if there is none.
	label int
	sort  []int
}

// choose resolves the options that pick columns.
func (r reading) choose(s schema) (selection, error) {
	chosen := selection{schema: s}
	var err error
	chosen.label, err = s.find(r.meter, r.opts.labelColumn())
	if err != nil {
		return chosen, fmt.Errorf("by=: %w", err)
	}
	for _, wanted := range r.opts.Sort {
		column, err := s.find(r.meter, &wanted)
		if err != nil {
			return chosen, fmt.Errorf("sort=: %w", err)
		}
		if !slices.Contains(chosen.sort, column) && !r.meter.Stopped() {
			chosen.sort = append(chosen.sort, column)
		}
	}
	count := cmp.Or(len(r.opts.Columns), s.width)
	if !r.meter.Reserve("the list of channels", wordBytes*float64(count)) {
		return chosen, r.meter.Err()
	}
	chosen.channels = make([]int, 0, count)
	for _, wanted := range r.opts.Columns {
		column, err := s.find(r.meter, &wanted)
		if err != nil {
			return chosen, fmt.Errorf("columns=: %w", err)
		}
		chosen.channels = append(chosen.channels, column)
	}
	for column := 0; len(r.opts.Columns) == 0 && column < s.width && !r.meter.Stopped(); column++ {
		if column != chosen.label {
			chosen.channels = append(chosen.channels, column)
		}
	}
	if len(chosen.channels) == 0 {
		return chosen, errors.New("the labels take the only column, which leaves no channel")
	}
	return chosen, r.meter.Err()
}

// find returns noColumn for nil.
func (s schema) find(meter *budget.Meter, wanted *Column) (int, error) {
	switch {
	case wanted == nil:
		return noColumn, nil
	case wanted.Name == "" && (wanted.Index < 1 || wanted.Index > s.width):
		return 0, fmt.Errorf("there is no column %d; the file has %s, counted from 1", wanted.Index, message.Plural(s.width, "column"))
	case wanted.Name == "":
		return wanted.Index - 1, nil
	case s.names == nil:
		return 0, fmt.Errorf("there is no column %s, as the file has no header; give its position, from 1 to %d", message.Quote(wanted.Name), s.width)
	}
	matches := notation.MatchName(meter, s.names, wanted.Name)
	for i := 0; matches == nil && i < len(s.aliases); i++ {
		matches = notation.MatchName(meter, s.aliases[i], wanted.Name)
	}
	switch len(matches) {
	case 0:
		return 0, fmt.Errorf("there is no column %s; the file has %s", message.Quote(wanted.Name),
			message.List(s.width, func(i int) string { return message.Quote(s.names[i]) }))
	case 1:
		return matches[0], nil
	}
	return 0, fmt.Errorf("%s fits %s; give the position of the one you mean", message.Quote(wanted.Name),
		message.List(len(matches), func(i int) string { return s.describe(matches[i]) }))
}

// describe names a column in a message.
func (s schema) describe(column int) string {
	if column >= len(s.names) || s.names[column] == "" {
		return fmt.Sprintf("column %d", column+1)
	}
	return fmt.Sprintf("column %d (%s)", column+1, message.Quote(s.names[column]))
}

// spell returns what picks a column in a script: its name if that is sure to work, or else its position.
func (s schema) spell(column int) string {
	if s.names != nil {
		name := s.names[column]
		isUnique := slices.Index(s.names, name) == column && !slices.Contains(s.names[column+1:], name)
		if name != "" && isUnique && message.IsVerbatim(name) {
			return message.Quote(name)
		}
	}
	return strconv.Itoa(column + 1)
}

// option spells the columns= option that picks the given columns. Many go by ranges of positions.
func (s schema) option(columns []int) string {
	const mostNames = 12
	var items []string
	for i := 0; i < len(columns); i++ {
		if len(columns) <= mostNames {
			items = append(items, s.spell(columns[i]))
			continue
		}
		first := columns[i]
		for i+1 < len(columns) && columns[i+1] == columns[i]+1 {
			i++
		}
		item := strconv.Itoa(first + 1)
		if columns[i] > first {
			item += ".." + strconv.Itoa(columns[i]+1)
		}
		items = append(items, item)
	}
	return "columns=[" + strings.Join(items, ", ") + "]"
}

// channelNames returns nil without a header.
func (s selection) channelNames() []string {
	if s.names == nil {
		return nil
	}
	names := make([]string, len(s.channels))
	for i, column := range s.channels {
		// A copy lets the text of the file be collected.
		names[i] = strings.Clone(s.names[column])
	}
	return names
}
