package format

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

// ErrNotTerms reports that a text does not have the header of a saved value.
var ErrNotTerms = errors.New("not a table of words")

// bytesPerRow is the memory that a row of a text file takes once it is read, apart from its word and a large number.
const bytesPerRow = 200

// ReadCSV reads what says in its header what it is: a polynomial, a tensor, one Lie series or several, or an array of formulas.
func (r *Reader) ReadCSV(content []byte) (eval.Value, error) {
	for in, header := range possibleHeaders(content) {
		switch table, isTerms := asTerms(in, header); {
		case isTerms:
			return r.readTable(table)
		case isFormulaHeader(header):
			return r.readFormulas(in, header)
		case r.isBracketHeader(header):
			return r.readLieRows(in, header)
		}
	}
	return nil, ErrNotTerms
}

func (r *Reader) readTable(table termsTable) (eval.Value, error) {
	basis, kind := table.header[table.word], table.header[table.value]
	if basis == bracketHeader || basis == hallHeader {
		return r.readBrackets(table)
	}
	var terms []term
	var estimates []algebra.Number
	err := r.eachRow(table.Reader, func(row []string) {
		r.checkNoStray(table, row)
		word := r.wordText(r.cellText(row, table.word))
		terms = append(terms, term{word, r.numberAt(table.Reader, row, table.value)})
		if table.estimate >= 0 {
			estimates = append(estimates, r.numberAt(table.Reader, row, table.estimate))
		}
	})
	if err != nil {
		return nil, err
	}
	if kind == coefficientHeader {
		p := r.collect(terms)
		if basis == classHeader {
			p = r.checked(p.Class(r.m.Context(), r.Expected.Split))
		}
		return eval.NewPoly(p), r.m.Err()
	}
	t := r.inferTensor(terms, estimates, algebra.Shape{Symmetric: basis == classHeader, Split: r.Expected.Split})
	t.Info.Psi = kind == psiHeader
	return t, r.m.Err()
}

// readBrackets reads a Lie series with a row for each bracket.
func (r *Reader) readBrackets(table termsTable) (eval.Value, error) {
	if table.header[table.value] == psiHeader || table.estimate >= 0 {
		return nil, errors.New("brackets with errors or in Ψ-coordinates load only from JSON")
	}
	var labels []string
	var coefficients []algebra.Number
	err := r.eachRow(table.Reader, func(row []string) {
		r.checkNoStray(table, row)
		labels = append(labels, r.cellText(row, table.word))
		coefficients = append(coefficients, r.numberAt(table.Reader, row, table.value))
	})
	if err != nil {
		return nil, err
	}
	if table.header[table.word] == hallHeader {
		return r.oneSeries(labels, coefficients, HallBasis)
	}
	return r.oneSeries(labels, coefficients, LyndonBasis)
}

// termsTable is delimited text whose header has been read.
type termsTable struct {
	*csv.Reader
	header []string
	// The columns of the words, their values, and their errors or −1.
	word, value, estimate int
}

// possibleHeaders yields the rows near the top, trimmed and in lower case, under each delimiter, with the reader of the rows below.
func possibleHeaders(content []byte) iter.Seq2[*csv.Reader, []string] {
	const maxTitleRows = 10
	if !bytes.ContainsRune(content, '\n') { // the line ends are CR
		content = bytes.ReplaceAll(content, []byte("\r"), []byte("\n"))
	}
	return func(yield func(*csv.Reader, []string) bool) {
		for _, delimiter := range ",\t;" {
			in := csv.NewReader(decoded(content))
			in.Comma, in.FieldsPerRecord = delimiter, -1
			for range maxTitleRows + 1 {
				header, err := in.Read()
				for i := range header {
					header[i] = strings.ToLower(strings.TrimSpace(header[i]))
					if !strings.HasPrefix(header[i], "[") { // a table has "Hall bracket"
						header[i] = strings.ReplaceAll(header[i], " ", "_")
					}
				}
				if err == nil && !yield(in, header) { // a row that cannot be read is no header
					return
				}
			}
		}
	}
}

// asTerms recognises the header of a table with a row for each word or bracket, with its columns in any order.
func asTerms(in *csv.Reader, header []string) (termsTable, bool) {
	t := termsTable{
		Reader:   in,
		header:   header,
		word:     columnNamed(header, wordHeader, classHeader, bracketHeader, hallHeader),
		value:    columnNamed(header, coefficientHeader, valueHeader, psiHeader),
		estimate: columnNamed(header, errorHeader),
	}
	return t, t.word >= 0 && t.value >= 0 && t.stray(header) < 0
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

func (r *Reader) checkNoStray(table termsTable, row []string) {
	if i := table.stray(row); i >= 0 {
		r.m.Fail(errStray(row, i))
	}
}

func errStray(row []string, column int) error {
	return fmt.Errorf("column %d has no name, but holds %.40q", column+1, row[column])
}

// eachRow calls read for each row that is not blank. A failure of the meter is placed in its row.
func (r *Reader) eachRow(in *csv.Reader, read func(row []string)) error {
	for !r.m.Stopped() {
		row, err := in.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		text := strings.TrimSpace(strings.Join(row, ""))
		if text == "" {
			continue
		}
		read(row)
		if !r.m.Reserve("this file", float64(bytesPerRow+len(text)+values.NumberBytes*len(row))) {
			line, _ := in.FieldPos(0)
			return fmt.Errorf("row %d: %w", line, r.m.Err())
		}
	}
	return r.m.Err()
}

// cellText returns a cell that must be filled.
func (r *Reader) cellText(row []string, column int) string {
	if column >= len(row) || isMissing(row[column]) {
		r.m.Fail(fmt.Errorf("column %d has no value", column+1))
		return ""
	}
	return strings.TrimSpace(row[column])
}

// numberAt reads a cell. Between semicolons, a comma is a decimal point, unless it parts arguments.
func (r *Reader) numberAt(in *csv.Reader, row []string, column int) algebra.Number {
	text := r.cellText(row, column)
	if in.Comma == ';' && !strings.Contains(text, "(") {
		text = strings.Replace(text, ",", ".", 1)
	}
	if strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") && isUnsigned(text[1:len(text)-1]) {
		r.m.Fail(fmt.Errorf("%.40q may be a negative number, as accountants write one; give it a sign instead", text))
	}
	return r.cell(text)
}

func isUnsigned(text string) bool {
	_, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return err == nil && !strings.ContainsAny(text[:1], "+-")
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
