package sheet

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/notation"
)

const (
	// Whitespace is the delimiter that stands for any run of spaces and tabs.
	Whitespace = ' '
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
		return "", fmt.Errorf("row %d is longer than 1 MiB; save so wide a table as .npy", c.linesRead)
	}
	c.rest = c.rest[len(line):]
	if ended {
		c.rest = c.rest[1:]
	}
	return line, nil
}

// Kind says what a row holds.
type Kind int

// The kinds of row.
const (
	Filled Kind = iota
	Blank
	EmptyCells // delimiters or quotes with nothing between them
	Comment
)

// Row is one record, which quotes may spread over several lines.
type Row struct {
	Kind  Kind
	Line  int
	Raw   string
	Cells []string // trimmed; none for blank lines and comments
	after cursor
}

// LastLine differs from Line if a quoted cell holds a line end.
func (r *Row) LastLine() int { return r.after.linesRead }

// Scanner splits text into rows.
type Scanner struct {
	meter     *budget.Meter
	delimiter rune
	at        cursor
	quoted    *quotedSplitter // made on first use
	// Row is overwritten, cells included, by each call of Next.
	Row Row
	// Err is the fault in the row on which Next returned false.
	Err error
}

// Ahead yields the filled rows from the current one on, and leaves s as it is.
// It ends at a fault, which s will meet in its turn.
func (s *Scanner) Ahead(yield func(*Row) bool) {
	if !yield(&s.Row) {
		return
	}
	fork := Scanner{meter: s.meter, delimiter: s.delimiter, at: s.at}
	for fork.Next() {
		if fork.Row.Kind == Filled && !yield(&fork.Row) {
			return
		}
	}
}

// Delimiter returns the one that s splits at.
func (s *Scanner) Delimiter() rune { return s.delimiter }

// AtLastRow reports whether only empty cells and blank lines are left.
func (s *Scanner) AtLastRow() bool {
	for _, r := range s.at.rest {
		if r != s.delimiter && r != '"' && !unicode.IsSpace(r) {
			return false
		}
	}
	return true
}

// Next reads a row. It returns false at the end, on a fault, or when the meter stops.
func (s *Scanner) Next() bool {
	s.Err = nil
	if s.at.rest == "" || s.meter.Stopped() {
		return false
	}
	start := s.at
	line, err := s.at.cutLine()
	if err != nil {
		s.Err = err
		return false
	}
	r := &s.Row
	r.Line, r.Raw, r.Cells = s.at.linesRead, line, r.Cells[:0]
	switch content := notation.Trim(line); {
	case content == "" && (s.delimiter != '\t' || !strings.Contains(line, "\t")):
		r.Kind = Blank
	case isComment(content, s.delimiter):
		r.Kind = Comment
	default:
		s.Err = s.split(start)
		if s.Err != nil {
			return false
		}
		r.Kind = Filled
		if UsedWidth(r.Cells) == 0 {
			r.Kind = EmptyCells
		}
	}
	r.after = s.at
	return true
}

// split fills in the cells of the current row, which begins at start.
func (s *Scanner) split(start cursor) error {
	r := &s.Row
	if !strings.Contains(r.Raw, `"`) {
		r.Cells = splitPlain(r.Cells, r.Raw, s.delimiter)
		return nil
	}
	if s.quoted == nil {
		s.quoted = newQuotedSplitter(s.delimiter)
	}
	cells, raw, err := s.quoted.split(r.Raw, start.rest)
	if err != nil {
		return fmt.Errorf("row %d: %w", r.Line, err)
	}
	if len(raw) > len(r.Raw) {
		r.Raw = raw
		s.at = cursor{strings.TrimPrefix(start.rest[len(raw):], "\n"), r.Line + strings.Count(raw, "\n")}
	}
	for _, cell := range cells {
		r.Cells = append(r.Cells, notation.Trim(cell))
	}
	return nil
}

// splitPlain appends the cells of a line without quotes. Unlike encoding/csv it
// does not allocate, and it knows runs of whitespace.
func splitPlain(cells []string, line string, delimiter rune) []string {
	if delimiter == Whitespace {
		for field := range strings.FieldsFuncSeq(line, func(r rune) bool { return r == ' ' || r == '\t' }) {
			if cell := notation.Trim(field); cell != "" {
				cells = append(cells, cell)
			}
		}
		return cells
	}
	for field := range strings.SplitSeq(line, string(delimiter)) {
		cells = append(cells, notation.Trim(field))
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
	return !notation.IsPlaceholder(cells[0]) && !slices.ContainsFunc(cells[:min(len(cells), judgedColumns)], notation.IsValue)
}

// UsedWidth returns the number of cells up to the last that is not empty.
func UsedWidth(cells []string) int {
	width := len(cells)
	for width > 0 && cells[width-1] == "" {
		width--
	}
	return width
}
