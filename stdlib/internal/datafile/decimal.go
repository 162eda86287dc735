package datafile

import (
	"errors"
	"fmt"
	"strings"
)

// numberReader converts cells under the one decimal mark of a file.
type numberReader struct {
	rows    *scanner
	columns []int // the channels that hold numbers
	notes   *notebook
	// mark is 0 until an option or a cell settles it.
	mark byte
	// witness says which cell settled the mark, if one did.
	witness string
}

var errNotNumber = errors.New("is not a number")

// read returns the value of a cell of the current row, and its standard spelling.
func (n *numberReader) read(cell string) (float64, string, error) {
	if n.mark == 0 && strings.ContainsAny(cell, ".,") && isNumber(cell) {
		if err := n.settleMark(cell); err != nil {
			return 0, "", err
		}
	}
	mark := n.mark
	if mark == 0 {
		mark = '.'
	}
	text := standardNumber(cell, mark)
	if text == "" {
		return 0, "", n.refuse(cell)
	}
	// Only a thousands separator makes the spelling shorter and both marks fit.
	if len(text) < len(cell) && n.witness != "" && fitsBothMarks(cell) && !strings.Contains(text, ".") {
		n.notes.add("thousands", func() string {
			return fmt.Sprintf(`row %d: %s was read as %s, because %s; decimal="%c" confirms this`,
				n.rows.row.line, quote(cell), text, n.witness, n.mark)
		})
	}
	value, err := nearestFloat(text)
	if err != nil {
		return 0, "", fmt.Errorf("%s %w", quote(cell), err)
	}
	return value, text, nil
}

// fitsBothMarks recognises cells such as 1,234 and 1.234, whose value depends on
// the decimal mark.
func fitsBothMarks(cell string) bool {
	withPoint, withComma := standardNumber(cell, '.'), standardNumber(cell, ',')
	return withPoint != "" && withComma != "" && withPoint != withComma
}

// settleMark looks for a cell that only one decimal mark fits. The given cell is
// the first in the file with a point or a comma.
func (n *numberReader) settleMark(cell string) error {
	comma, integers := "", false
	if strings.Contains(cell, ",") {
		comma = cell
	}
	for row := range n.rows.ahead {
		for _, column := range n.columns {
			if column >= len(row.cells) || n.rows.meter.Stopped() {
				continue
			}
			other := row.cells[column]
			withPoint, withComma := standardNumber(other, '.'), standardNumber(other, ',')
			switch {
			case withPoint == withComma:
				integers = integers || withPoint != ""
			case withPoint == "" || withComma == "":
				n.mark = '.'
				if withPoint == "" {
					n.mark = ','
				}
				n.witness = fmt.Sprintf("row %d has %s", row.line, quote(other))
				return nil
			case strings.Contains(other, ","):
				comma = other
			}
		}
	}
	return n.presumePoint(cell, comma, integers)
}

// presumePoint decides for a file whose cells all fit both marks. Three decimals
// after a point are everyday output, and doubtful only where decimal commas are
// at home.
func (n *numberReader) presumePoint(cell, cellWithComma string, besideIntegers bool) error {
	delimiter := n.rows.delimiter
	if cellWithComma != "" || delimiter == ';' {
		return fmt.Errorf(`%s is %s with decimal="." and %s with decimal=",", and the file does not show which; pass one of them`,
			quote(cell), standardNumber(cell, '.'), standardNumber(cell, ','))
	}
	if besideIntegers && delimiter != ',' && delimiter != whitespace {
		n.notes.add("point", func() string {
			return fmt.Sprintf(`row %d: the point in %s was read as a decimal point; pass decimal="," if it separates thousands, or decimal="." if not`,
				n.rows.row.line, quote(cell))
		})
	}
	n.mark = '.'
	return nil
}

// refuse explains why a cell is not a number.
func (n *numberReader) refuse(cell string) error {
	switch {
	case isMissing(cell):
		return fmt.Errorf("%s is not a finite number", quote(cell))
	case len(cell) > maxNumberBytes:
		return fmt.Errorf("%s is longer than the %d characters allowed for a number", quote(cell), maxNumberBytes)
	case isDate(cell):
		return fmt.Errorf("%s is a date, but the column starts with a number", quote(cell))
	case !isNumber(cell):
		return fmt.Errorf("%s %w", quote(cell), errNotNumber)
	case n.witness != "":
		return fmt.Errorf(`%s does not fit decimal="%c", which holds because %s; a file must keep to one decimal mark`,
			quote(cell), n.mark, n.witness)
	}
	return fmt.Errorf(`%s is not a number with decimal="%c"`, quote(cell), n.mark)
}
