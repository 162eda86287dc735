package datafile

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

const noColumn = -1

// schema describes the columns of a table.
type schema struct {
	width int
	names []string // nil without a header
}

// selection holds the chosen columns, counted from 0.
type selection struct {
	channels []int
	by       int // or noColumn
}

// choose resolves the options Columns and By.
func (s schema) choose(meter *budget.Meter, opts Options) (selection, error) {
	chosen := selection{by: noColumn}
	count := len(opts.Columns)
	if count == 0 {
		count = s.width
	}
	if !meter.Reserve("the list of channels", 8*float64(count)) {
		return chosen, meter.Err()
	}
	chosen.channels = make([]int, 0, count)
	if opts.By != nil {
		by, err := s.find(meter, *opts.By)
		if err != nil {
			return chosen, fmt.Errorf("by=: %w", err)
		}
		chosen.by = by
	}
	for _, wanted := range opts.Columns {
		column, err := s.find(meter, wanted)
		if err != nil {
			return chosen, fmt.Errorf("columns=: %w", err)
		}
		chosen.channels = append(chosen.channels, column)
	}
	for column := 0; len(opts.Columns) == 0 && column < s.width && !meter.Stopped(); column++ {
		if column != chosen.by {
			chosen.channels = append(chosen.channels, column)
		}
	}
	if len(chosen.channels) == 0 {
		return chosen, errors.New("by= takes the only column, which leaves no channel")
	}
	return chosen, meter.Err()
}

func (s schema) find(meter *budget.Meter, wanted Column) (int, error) {
	if wanted.Name == "" {
		if wanted.Index < 1 || wanted.Index > s.width {
			return 0, fmt.Errorf("there is no column %d; the file has %s, counted from 1", wanted.Index, plural(s.width, "column"))
		}
		return wanted.Index - 1, nil
	}
	if s.names == nil {
		return 0, fmt.Errorf("there is no column %s, as the file has no header; give its position, from 1 to %d", quote(wanted.Name), s.width)
	}
	matches := matchName(meter, s.names, wanted.Name)
	switch len(matches) {
	case 0:
		return 0, fmt.Errorf("there is no column %s; the file has %s", quote(wanted.Name),
			list(s.width, func(i int) string { return quote(s.names[i]) }))
	case 1:
		return matches[0], nil
	}
	return 0, fmt.Errorf("%s fits columns %s; give the position of the one you mean", quote(wanted.Name),
		list(len(matches), func(i int) string { return strconv.Itoa(matches[i] + 1) }))
}

// matchName returns the positions of the names equal to wanted or, if there are
// none, of those that differ from it only in spelling.
func matchName(meter *budget.Meter, names []string, wanted string) []int {
	var matches []int
	for i, name := range names {
		if name == wanted {
			matches = append(matches, i)
		}
	}
	if matches != nil {
		return matches
	}
	folded := foldName(wanted)
	for i := 0; i < len(names) && !meter.Stopped(); i++ {
		if foldName(names[i]) == folded {
			matches = append(matches, i)
		}
	}
	return matches
}

// foldName removes differences of case, spacing, quotes and Unicode composition.
func foldName(name string) string {
	name = strings.Trim(trimCell(name), "\"'`“”‘’„«»")
	return cases.Fold().String(norm.NFC.String(strings.Join(strings.Fields(name), " ")))
}

// describe names a column in a message.
func (s schema) describe(column int) string {
	if s.names == nil || s.names[column] == "" {
		return fmt.Sprintf("column %d", column+1)
	}
	return fmt.Sprintf("column %d (%s)", column+1, quote(s.names[column]))
}

// option spells the columns= option that picks the given columns.
func (s schema) option(columns []int) string {
	return "columns=[" + list(len(columns), func(i int) string {
		if s.names == nil || s.names[columns[i]] == "" {
			return strconv.Itoa(columns[i] + 1)
		}
		return quote(s.names[columns[i]])
	}) + "]"
}

func (s schema) namesOf(columns []int) []string {
	if s.names == nil {
		return nil
	}
	names := make([]string, len(columns))
	for i, column := range columns {
		// A copy lets the text of the file be collected.
		names[i] = strings.Clone(s.names[column])
	}
	return names
}
