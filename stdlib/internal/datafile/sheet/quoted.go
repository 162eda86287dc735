package sheet

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/notation"
)

// quotedSplitter reads rows that hold quotes with encoding/csv. It hands over
// one row at a time, because that package can pass over padding and stray quotes
// only in its lazy mode, where a cell may swallow the rows below it.
type quotedSplitter struct {
	delimiter rune
	source    strings.Reader
	buffer    *bufio.Reader
	parser    *csv.Reader
	// cell matches one cell of a row that is untidy, with its delimiter.
	cell *regexp.Regexp
}

func newQuotedSplitter(delimiter rune) *quotedSplitter {
	q := &quotedSplitter{delimiter: delimiter}
	// csv.NewReader adopts a bufio.Reader as it is, so resetting ours moves the parser.
	q.buffer = bufio.NewReader(&q.source)
	q.parser = csv.NewReader(q.buffer)
	q.parser.Comma = delimiter
	q.parser.FieldsPerRecord = -1
	q.parser.ReuseRecord = true
	// Trimming would take a tab delimiter for padding and lose an empty cell.
	q.parser.TrimLeadingSpace = delimiter == Whitespace || !unicode.IsSpace(delimiter)
	return q
}

// split parses the row at the start of text, whose first line is given. It
// returns the cells and the text of the row.
func (q *quotedSplitter) split(line, text string) (cells []string, raw string, err error) {
	if q.delimiter == Whitespace {
		line = strings.TrimSpace(strings.ReplaceAll(line, "\t", " "))
		text = line
	}
	text = text[:min(len(text), maxRowBytes)]
	q.source.Reset(text)
	q.buffer.Reset(&q.source)
	before := q.parser.InputOffset()
	cells, err = q.parser.Read()
	length := int(q.parser.InputOffset() - before)
	if err == nil && length < maxRowBytes {
		return cells, strings.TrimSuffix(text[:length], "\n"), nil
	}
	cells, err = q.splitUntidy(line)
	return cells, line, err
}

// maxUntidyBytes bounds the work of a regular expression between two polls of the meter.
const maxUntidyBytes = 1 << 16

var errOpenQuote = errors.New("a quote is not closed, or text follows the closing quote")

// splitUntidy accepts, within one line, padding around a quoted cell and quotes
// inside an unquoted one, such as a mark for inches.
func (q *quotedSplitter) splitUntidy(line string) ([]string, error) {
	if q.cell == nil {
		q.cell = regexp.MustCompile(fmt.Sprintf(
			`^(?:[^\P{Zs}%[1]s]*"((?:[^"]|"")*)"[^\P{Zs}%[1]s]*|([^%[1]s]*))(%[1]s|$)`, fmt.Sprintf(`\x{%x}`, q.delimiter)))
	}
	if len(line) > maxUntidyBytes {
		return nil, errOpenQuote
	}
	var cells []string
	for {
		match := q.cell.FindStringSubmatch(line)
		inQuotes, bare, delimiter := match[1], match[2], match[3]
		if strings.HasPrefix(notation.Trim(bare), `"`) {
			return nil, fmt.Errorf("in column %d, %w", len(cells)+1, errOpenQuote)
		}
		if q.delimiter != Whitespace || match[0] != " " {
			cells = append(cells, strings.ReplaceAll(inQuotes, `""`, `"`)+bare)
		}
		if delimiter == "" {
			return cells, nil
		}
		line = line[len(match[0]):]
	}
}
