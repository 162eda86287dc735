package sheet

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/notation"
)

// ParseDelimiter returns the delimiter that an option names, or 0 if it names no valid one.
func ParseDelimiter(option string) rune {
	if option == `\t` || option == "tab" {
		return '\t'
	}
	r, size := utf8.DecodeRuneInString(option)
	if size != len(option) || r == utf8.RuneError || unicode.IsLetter(r) || unicode.IsDigit(r) ||
		strings.ContainsRune("\"\r\n.+-", r) {
		return 0
	}
	return r
}

// cutDeclaration removes Excel's first line "sep=;" and returns its delimiter,
// or 0 if there is no such line.
func cutDeclaration(start cursor) (cursor, rune) {
	after := start
	line, err := after.cutLine()
	line = strings.Trim(line, `"`)
	if err != nil || len(line) <= len("sep=") || !strings.EqualFold(line[:len("sep=")], "sep=") {
		return start, 0
	}
	// A spreadsheet that saves the file again pads this line like any other.
	value := line[len("sep="):]
	delimiter := ParseDelimiter(value[:1])
	if delimiter == 0 || strings.Trim(value, value[:1]+" ") != "" {
		return start, 0
	}
	return after, delimiter
}

// skipLines moves on until count lines of the file have been read.
func skipLines(meter *budget.Meter, at cursor, count int) (cursor, error) {
	for at.linesRead < count && !meter.Stopped() {
		if at.rest == "" {
			return at, fmt.Errorf("%w below line %d", ErrNoPoints, count)
		}
		if _, err := at.cutLine(); err != nil {
			return at, err
		}
	}
	return at, nil
}

// detectDelimiter picks the delimiter under which most characters of the first
// rows belong to numbers and dates. That sees through decimal commas, titles and
// delimiters inside text, which counting delimiters does not. A tie goes to the
// earlier candidate. A file is not left undivided for the sake of rows that only pass for dates.
func detectDelimiter(meter *budget.Meter, start cursor, decimalComma bool) (rune, error) {
	best, bestScore, established := undivided, -1, false
	datesAreFalse := false
	for _, delimiter := range []rune{'\t', ';', '|', ',', undivided, Whitespace} {
		held := meter.Held()
		sample, err := takeSample(meter, start, delimiter)
		if err != nil {
			return 0, err
		}
		meter.ReleaseTo(held)
		if delimiter == ',' && !decimalComma || delimiter == Whitespace {
			datesAreFalse = datesAreFalse || splitsFalseDates(delimiter, sample)
		}
		if datesAreFalse && delimiter == undivided {
			continue
		}
		score, divided := 0, 0
		for _, r := range sample {
			if len(r.Cells) > 1 {
				divided++
			}
			if speaksFor(delimiter, r, decimalComma, established) {
				score += valueBytes(r)
			}
		}
		if delimiter != undivided && (divided == 0 || delimiter == ',' && decimalComma && !hasQuotes(sample)) {
			continue
		}
		if score > bestScore || datesAreFalse && best == undivided {
			best, bestScore, established = delimiter, score, score > 0 && 2*divided >= len(sample)
		}
	}
	return best, nil
}

// speaksFor reports whether a row counts in favour of a delimiter.
func speaksFor(delimiter rune, r sampleRow, decimalComma, rivalEstablished bool) bool {
	switch {
	case len(r.Cells) == 1 && !strings.Contains(r.Raw, `"`) && !isOnlyDate(r.Cells[0]):
		// 1,5 and 1 234 are two cells rather than one number.
		amount, _ := notation.CutCurrency(r.Cells[0])
		return !strings.Contains(amount, " ") && (decimalComma || !strings.Contains(amount, ","))
	case delimiter == Whitespace:
		// Spaces inside text are common, so against a rival only pure data counts.
		return !rivalEstablished || !slices.Contains(r.isValue, false)
	}
	return true
}

// isOnlyDate reports whether cell is a date and not also a row of two numbers, such as 20240131 1200.
func isOnlyDate(cell string) bool {
	return notation.IsDate(cell) && strings.Trim(cell, "0123456789 ") != ""
}

func valueBytes(r sampleRow) int {
	total := 0
	for column, isValue := range r.isValue {
		if isValue {
			total += len(r.Cells[column])
		}
	}
	return total
}

func hasQuotes(sample []sampleRow) bool {
	return slices.ContainsFunc(sample, func(r sampleRow) bool { return r.hasValue() && strings.Contains(r.Raw, `"`) || r.fault != nil })
}

// checkNotOneColumn refuses rows such as 1,05 that a detected delimiter splits,
// although they could each be one number and something suggests that they are.
func checkNotOneColumn(data []sampleRow, delimiter rune, underOneName bool) error {
	if delimiter != ',' && delimiter != Whitespace {
		return nil
	}
	var example *sampleRow
	for i, r := range data {
		// 1,23,456 is far more often three cells than one number in lakhs.
		if line := notation.Trim(r.Raw); !notation.IsNumber(line) || notation.IsInLakhs(line) {
			return nil
		}
		if example == nil && len(r.Cells) > 1 {
			last := r.Cells[len(r.Cells)-1]
			if underOneName || notation.LeadingDigits(last) > 1 && last[0] == '0' || strings.Contains(strings.Map(notation.PlainRune, r.Cells[0]), " ") {
				example = &data[i]
			}
		}
	}
	if example == nil {
		return nil
	}
	line, oneNumber := notation.Trim(example.Raw), `delimiter=";"`
	if delimiter == ',' && notation.StandardNumber(line, ',') != "" {
		oneNumber = `decimal=","`
	}
	return fmt.Errorf("row %d: %s may be one number or %d cells; pass %s for one number, or delimiter=%q for cells",
		example.Line, message.Quote(line), len(example.Cells), oneNumber, string(delimiter))
}
