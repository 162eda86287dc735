package datafile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/notation"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/sheet"
)

// readSeries reads delimited text with a series in each row.
func (s *sheetReader) readSeries(text string, lines int) (*table, error) {
	mostValues := lines + strings.Count(text, string(s.Delimiter))
	if s.Delimiter == sheet.Whitespace {
		mostValues += strings.Count(text, "\t")
	}
	if len(s.opts.Columns) > 0 {
		mostValues = min(lines, len(text)/s.Width+1) * len(s.opts.Columns)
	}
	var err error
	s.points, err = s.tableOfRows(mostValues)
	if err != nil {
		return nil, err
	}
	firstLength := 0
	return s.points, s.eachRow(func(r *sheet.Row) error {
		s.noteEmptyRows()
		columns, err := s.columnsOfSeries(r)
		if err != nil {
			return err
		}
		firstLength = cmp.Or(firstLength, len(columns))
		if len(columns) != firstLength {
			s.notes.Add("ragged", func() string {
				return fmt.Sprintf("the series differ in length: row %d has %s, and the first has %d", r.Line, message.Plural(len(columns), "value"), firstLength)
			})
		}
		return s.addSeries(r, columns)
	})
}

// columnsOfSeries returns those that hold the values of a row. Unless the user has listed
// them, a series ends with its last filled cell or, if gaps are allowed, with the header.
func (s *sheetReader) columnsOfSeries(r *sheet.Row) ([]int, error) {
	if s.Names != nil {
		if err := s.checkNotLong(r); err != nil {
			return nil, err
		}
	}
	if len(s.opts.Columns) > 0 {
		if len(r.Cells) < s.Width {
			return nil, fmt.Errorf("row %d: the row is short, with %s instead of %d", r.Line, message.Plural(len(r.Cells), "cell"), s.Width)
		}
		return s.chosen.channels, nil
	}
	end := sheet.UsedWidth(r.Cells)
	if s.opts.allowsGaps() {
		end = max(end, min(len(r.Cells), s.Width))
	}
	var columns []int
	for column := range end {
		if _, isSpacer := slices.BinarySearch(s.spacers, column); !isSpacer && column != s.chosen.label {
			columns = append(columns, column)
		}
	}
	if len(columns) == 0 {
		return nil, fmt.Errorf("row %d holds no values", r.Line)
	}
	return columns, nil
}

func (s *sheetReader) addSeries(r *sheet.Row, columns []int) error {
	label := ""
	if s.chosen.label != noColumn {
		label = r.Cells[s.chosen.label]
		if label == "" {
			return fmt.Errorf("row %d, column 1: the label is missing", r.Line)
		}
		if err := checkLabel(label); err != nil {
			return s.cellError(s.chosen.label, err)
		}
	}
	series := seriesKey{path: s.rowsRead}
	s.points.startPath(s.withDecimalPoint(label))
	for _, column := range columns {
		if err := s.addNumber(r.Cells[column], series); err != nil {
			return s.cellError(column, err)
		}
	}
	return nil
}

// withDecimalPoint respells a label that can only be a number with a decimal comma, such as a target of 0,25.
func (s *sheetReader) withDecimalPoint(label string) string {
	isForComma := s.numbers.mark == ',' || notation.StandardNumber(label, '.') == ""
	if text := notation.StandardNumber(label, ','); text != "" && isForComma && strings.Contains(label, ",") {
		return text
	}
	return label
}
