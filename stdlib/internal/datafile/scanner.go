package datafile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

const (
	// whitespace is the delimiter that stands for any run of spaces and tabs.
	whitespace = ' '
	// undivided is the delimiter of a file with one column: a control character
	// that text does not hold.
	undivided = '\x1f'
	// maxRowBytes bounds the work between two polls of the meter.
	maxRowBytes = 1 << 20
)

// cursor is the unread part of the text.
type cursor struct {
	rest      string
	linesRead int
}

// cutLine removes and returns the next line. It looks no further than one byte
// past maxRowBytes.
func (c *cursor) cutLine() (string, error) {
	line, _, ended := strings.Cut(c.rest[:min(len(c.rest), maxRowBytes+1)], "\n")
	c.linesRead++
	if len(line) > maxRowBytes {
		return "", fmt.Errorf("row %d is longer than 1 MiB; rows are points and columns are channels", c.linesRead)
	}
	c.rest = c.rest[len(line):]
	if ended {
		c.rest = c.rest[1:]
	}
	return line, nil
}

type rowKind int

const (
	filledRow rowKind = iota
	blankLine
	emptyCells // delimiters or quotes with nothing between them
	commentLine
)

// row is one record, which quotes may spread over several lines.
type row struct {
	kind  rowKind
	line  int
	raw   string
	cells []string // trimmed; none for blank lines and comments
	after cursor
}

// scanner splits text into rows.
type scanner struct {
	meter     *budget.Meter
	delimiter rune
	at        cursor
	quoted    *quotedSplitter // made on first use
	// row is overwritten, cells included, by each call of next.
	row row
	// err is the fault in the row on which next returned false.
	err error
}

// ahead yields the filled rows from the current one on, and leaves s as it is.
// It ends at a fault, which s will meet in its turn.
func (s *scanner) ahead(yield func(*row) bool) {
	if !yield(&s.row) {
		return
	}
	fork := scanner{meter: s.meter, delimiter: s.delimiter, at: s.at}
	for fork.next() {
		if fork.row.kind == filledRow && !yield(&fork.row) {
			return
		}
	}
}

// next reads a row. It returns false at the end, on a fault, or when the meter stops.
func (s *scanner) next() bool {
	s.err = nil
	if s.at.rest == "" || s.meter.Stopped() {
		return false
	}
	start := s.at
	line, err := s.at.cutLine()
	if err != nil {
		s.err = err
		return false
	}
	r := &s.row
	r.line, r.raw, r.cells = s.at.linesRead, line, r.cells[:0]
	switch content := trimCell(line); {
	case content == "" && (s.delimiter != '\t' || !strings.Contains(line, "\t")):
		r.kind = blankLine
	case isComment(content, s.delimiter):
		r.kind = commentLine
	default:
		s.err = s.split(start)
		if s.err != nil {
			return false
		}
		r.kind = filledRow
		if usedWidth(r.cells) == 0 {
			r.kind = emptyCells
		}
	}
	r.after = s.at
	return true
}

// split fills in the cells of the current row, which begins at start.
func (s *scanner) split(start cursor) error {
	r := &s.row
	if !strings.Contains(r.raw, `"`) {
		r.cells = splitPlain(r.cells, r.raw, s.delimiter)
		return nil
	}
	if s.quoted == nil {
		s.quoted = newQuotedSplitter(s.delimiter)
	}
	cells, raw, err := s.quoted.split(r.raw, start.rest)
	if err != nil {
		return fmt.Errorf("row %d: %w", r.line, err)
	}
	if len(raw) > len(r.raw) {
		r.raw = raw
		s.at = cursor{strings.TrimPrefix(start.rest[len(raw):], "\n"), r.line + strings.Count(raw, "\n")}
	}
	for _, cell := range cells {
		r.cells = append(r.cells, trimCell(cell))
	}
	return nil
}

// splitPlain appends the cells of a line without quotes. Unlike encoding/csv it
// does not allocate, and it knows runs of whitespace.
func splitPlain(cells []string, line string, delimiter rune) []string {
	if delimiter == whitespace {
		for field := range strings.FieldsFuncSeq(line, func(r rune) bool { return r == ' ' || r == '\t' }) {
			if cell := trimCell(field); cell != "" {
				cells = append(cells, cell)
			}
		}
		return cells
	}
	for field := range strings.SplitSeq(line, string(delimiter)) {
		cells = append(cells, trimCell(field))
	}
	return cells
}

// isComment tells comments from rows that start with a label such as #7 or with
// a spreadsheet error such as #N/A.
func isComment(line string, delimiter rune) bool {
	body, marked := strings.CutPrefix(line, "#")
	if !marked || delimiter == '#' {
		return false
	}
	if body == "" || body[0] == ' ' {
		return true
	}
	cells := splitPlain(nil, strings.ReplaceAll(line, `"`, ""), delimiter)
	return !isMissing(cells[0]) && !slices.ContainsFunc(cells[:min(len(cells), judgedColumns)], isValue)
}

// usedWidth returns the number of cells up to the last that is not empty.
func usedWidth(cells []string) int {
	width := len(cells)
	for width > 0 && cells[width-1] == "" {
		width--
	}
	return width
}
