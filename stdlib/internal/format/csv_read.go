package format

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/eval"
)

// ErrNotTerms reports that delimited text does not have the header of a saved polynomial or tensor.
var ErrNotTerms = errors.New("not a table of words")

// ReadCSV reads a polynomial or a tensor. The file does not hold the split, so classes and mixed levels take this one.
func (r *Reader) ReadCSV(content []byte, s algebra.Split) (eval.Value, error) {
	table, ok := openTerms(content)
	if !ok {
		return nil, ErrNotTerms
	}
	basis, kind := table.header[table.word], table.header[table.value]
	if basis == bracketHeader || basis == hallHeader {
		return nil, errors.New("a table of Lyndon or Hall brackets cannot be loaded: save a Lie series as JSON to read it back")
	}
	terms, estimates, err := r.readTerms(table)
	if err != nil {
		return nil, err
	}
	if kind == coefficientHeader {
		p := r.collect(terms)
		if basis == classHeader {
			p = r.checked(p.Class(r.m.Context(), s))
		}
		return eval.NewPoly(p), r.m.Err()
	}
	t := r.inferTensor(terms, estimates, algebra.Shape{Dim: 1, Symmetric: basis == classHeader, Split: s})
	t.Info.Psi = kind == psiHeader
	return t, r.m.Err()
}

// termsTable is delimited text whose header has been read.
type termsTable struct {
	*csv.Reader
	header []string
	// The columns of the words, their values, and their errors or −1.
	word, value, estimate int
}

// openTerms looks near the top for one of our headers, with its columns in any order.
func openTerms(content []byte) (termsTable, bool) {
	const maxTitleRows = 10
	if !bytes.ContainsRune(content, '\n') { // the line ends are CR
		content = bytes.ReplaceAll(content, []byte("\r"), []byte("\n"))
	}
	for _, delimiter := range ",\t;" {
		in := csv.NewReader(decoded(content))
		in.Comma, in.FieldsPerRecord = delimiter, -1
		for range maxTitleRows + 1 {
			header, _ := in.Read() // a row that cannot be read is no header
			for i := range header {
				header[i] = strings.ToLower(strings.TrimSpace(header[i]))
			}
			t := termsTable{
				Reader:   in,
				header:   header,
				word:     columnNamed(header, wordHeader, classHeader, bracketHeader, hallHeader),
				value:    columnNamed(header, coefficientHeader, valueHeader, psiHeader),
				estimate: columnNamed(header, errorHeader),
			}
			if t.word >= 0 && t.value >= 0 && t.stray(header) < 0 {
				return t, true
			}
		}
	}
	return termsTable{}, false
}

// columnNamed returns the first column that has one of the names, or −1.
func columnNamed(header []string, names ...string) int {
	return slices.IndexFunc(header, func(name string) bool { return slices.Contains(names, name) })
}

// stray returns the first filled cell outside our columns, or −1.
func (t termsTable) stray(row []string) int {
	for i, cell := range row {
		if i != t.word && i != t.value && i != t.estimate && strings.TrimSpace(cell) != "" {
			return i
		}
	}
	return -1
}

func (r *Reader) readTerms(table termsTable) (terms []term, estimates []algebra.Number, err error) {
	for {
		row, err := table.Read()
		if errors.Is(err, io.EOF) {
			return terms, estimates, nil
		}
		if err != nil {
			return nil, nil, err
		}
		if strings.TrimSpace(strings.Join(row, "")) == "" && !r.m.Stopped() {
			continue
		}
		if i := table.stray(row); i >= 0 {
			r.m.Fail(fmt.Errorf("column %d has no name, but holds %.40q", i+1, row[i]))
		}
		word := r.wordText(r.cellText(table, row, table.word))
		terms = append(terms, term{word, r.cell(r.cellText(table, row, table.value))})
		if table.estimate >= 0 {
			estimates = append(estimates, r.cell(r.cellText(table, row, table.estimate)))
		}
		const bytesPerRow, bytesPerLetter = 200, 2
		if !r.m.Reserve("this file", float64(bytesPerRow+bytesPerLetter*word.Len())) {
			line, _ := table.FieldPos(0)
			return nil, nil, fmt.Errorf("row %d: %w", line, r.m.Err())
		}
	}
}

// cellText returns a cell that must be filled. Between semicolons, a comma is a decimal point, unless it parts arguments.
func (r *Reader) cellText(table termsTable, row []string, column int) string {
	if column >= len(row) || isMissing(row[column]) {
		r.m.Fail(fmt.Errorf("column %d has no value", column+1))
		return ""
	}
	text := strings.TrimSpace(row[column])
	if table.Comma == ';' && !strings.Contains(text, "(") {
		return strings.Replace(text, ",", ".", 1)
	}
	return text
}

// isMissing knows the marks that would otherwise read as formulas in symbols.
func isMissing(cell string) bool {
	return slices.Contains([]string{"", "na", "n/a", "#n/a", "null", "none"}, strings.ToLower(strings.TrimSpace(cell)))
}

func (r *Reader) wordText(text string) algebra.Word {
	text = strings.Trim(text, "[] ")
	if text == "∅" || text == "empty" {
		return algebra.Word{}
	}
	var letters []algebra.Letter
	fields := strings.Fields(strings.TrimPrefix(text, "e"))
	for _, field := range fields {
		if letter, err := strconv.ParseUint(field, 10, 16); err == nil && letter > 0 {
			letters = append(letters, algebra.Letter(letter))
		}
	}
	if len(letters) != max(1, len(fields)) {
		r.m.Fail(fmt.Errorf("%.40q is not a word", text))
	}
	return algebra.NewWord(letters...)
}
