package datafile

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/notation"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/sheet"
)

// numberReader converts cells under the one decimal mark of a file.
type numberReader struct {
	reading
	rows    *sheet.Scanner
	columns []int // the channels that hold numbers
	// mark is 0 until an option or a cell settles it.
	mark byte
	// witness says which cell settled the mark, if one did.
	witness string
	// currencies holds the first sign of a currency in each series.
	currencies map[seriesKey]string
}

var (
	errNotNumber = errors.New("is not a number")
	errIsDate    = errors.New("is a date among numbers")
)

// seriesKey names one channel of one path.
type seriesKey struct{ path, channel int }

// spell returns the standard spelling of a cell of the current row.
func (n *numberReader) spell(cell string, series seriesKey) (string, error) {
	if n.mark == 0 && strings.ContainsAny(cell, ".,．，") && notation.IsNumber(cell) {
		if err := n.settleMark(cell); err != nil {
			return "", err
		}
	}
	text := notation.StandardNumber(cell, cmp.Or(n.mark, '.'))
	if text == "" {
		return "", n.refuse(cell)
	}
	if len(text) == len(cell) { // it has neither thousands separators nor a currency
		return text, nil
	}
	if n.witness != "" && !strings.Contains(text, ".") && fitsBothMarks(cell) {
		n.notes.Add("thousands", func() string {
			return fmt.Sprintf(`row %d: %s was read as %s, because %s; decimal="%c" confirms this`,
				n.rows.Row.Line, message.Quote(cell), text, n.witness, n.mark)
		})
	}
	return text, n.checkCurrency(cell, series)
}

// checkCurrency refuses a series whose amounts cannot be compared.
func (n *numberReader) checkCurrency(cell string, series seriesKey) error {
	_, currency := notation.CutCurrency(cell)
	switch first := n.currencies[series]; {
	case currency == "" || currency == first:
	case first == "":
		n.meter.Reserve("the list of paths", pathBytes)
		n.currencies[series] = currency
	default:
		return fmt.Errorf("%s is in another currency than the amounts in %s before it", message.Quote(cell), first)
	}
	return nil
}

// fitsBothMarks recognises cells such as 1,234 and 1.234, whose value depends on
// the decimal mark.
func fitsBothMarks(cell string) bool {
	withPoint, withComma := notation.StandardNumber(cell, '.'), notation.StandardNumber(cell, ',')
	return withPoint != "" && withComma != "" && withPoint != withComma
}

// settleMark looks for a cell that only one decimal mark fits. The given cell is
// the first in the file with a point or a comma.
func (n *numberReader) settleMark(cell string) error {
	comma, integers := "", false
	if strings.Contains(cell, ",") {
		comma = cell
	}
	for row := range n.rows.Ahead {
		for _, column := range n.columns {
			if column >= len(row.Cells) || n.meter.Stopped() {
				continue
			}
			other := row.Cells[column]
			withPoint, withComma := notation.StandardNumber(other, '.'), notation.StandardNumber(other, ',')
			switch {
			case withPoint == withComma:
				integers = integers || withPoint != ""
			case withPoint == "" || withComma == "":
				n.mark = '.'
				if withPoint == "" {
					n.mark = ','
				}
				n.witness = fmt.Sprintf("row %d has %s", row.Line, message.Quote(other))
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
	delimiter := n.rows.Delimiter()
	if cellWithComma != "" || delimiter == ';' {
		return fmt.Errorf(`%s is %s with decimal="." and %s with decimal=",", and the file does not show which; pass decimal="." or decimal=","`,
			message.Quote(cell), notation.StandardNumber(cell, '.'), notation.StandardNumber(cell, ','))
	}
	// Where commas or spaces divide the cells, only quotes leave room for a decimal comma.
	isQuoted := strings.Contains(n.rows.Row.Raw, `"`+cell+`"`)
	if besideIntegers && (isQuoted || delimiter != ',' && delimiter != sheet.Whitespace) {
		n.notes.Add("point", func() string {
			return fmt.Sprintf(`row %d: the point in %s was read as a decimal point; pass decimal="," if it separates thousands, or decimal="." if not`,
				n.rows.Row.Line, message.Quote(cell))
		})
	}
	n.mark = '.'
	return nil
}

// refuse explains why a cell is not a number.
func (n *numberReader) refuse(cell string) error {
	switch {
	case notation.IsInfinity(cell):
		return fmt.Errorf("%s is not a finite number", message.Quote(cell))
	case len(cell) > notation.MaxNumberBytes:
		return fmt.Errorf("%s is longer than the %d characters allowed for a number", message.Quote(cell), notation.MaxNumberBytes)
	case notation.IsDate(cell):
		return fmt.Errorf("%s %w", message.Quote(cell), errIsDate)
	case !notation.IsNumber(cell):
		return fmt.Errorf("%s %w", message.Quote(cell), errNotNumber)
	case n.witness != "":
		return fmt.Errorf(`%s does not fit decimal="%c", which holds because %s; a file must keep to one decimal mark`,
			message.Quote(cell), n.mark, n.witness)
	}
	return fmt.Errorf(`%s is not a number with decimal="%c"`, message.Quote(cell), n.mark)
}
