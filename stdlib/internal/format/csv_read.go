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
	if basis == bracketHeader {
		return nil, errors.New("a table of Lyndon brackets cannot be loaded: save a Lie series as JSON to read it back")
	}
	terms, errs, err := r.readTerms(table)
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
	t := r.inferTensor(terms, errs, algebra.Shape{Dim: 1, Symmetric: basis == classHeader, Split: s})
	t.Info.Psi = kind == psiHeader
	return t, r.m.Err()
}

// termsTable is delimited text whose header has been read.
type termsTable struct {
	*csv.Reader
	header []string
	// The columns of the words, their values, and their errors or −1.
	word, value, radius int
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
			find := func(names ...string) int {
				return slices.IndexFunc(header, func(name string) bool { return slices.Contains(names, name) })
			}
			t := termsTable{in, header, find(wordHeader, classHeader, bracketHeader), find(coefficientHeader, valueHeader, psiHeader), find(errorHeader)}
			if t.word >= 0 && t.value >= 0 && t.stray(header) < 0 {
				return t, true
			}
		}
	}
	return termsTable{}, false
}

// stray returns the first filled cell outside our columns, or −1.
func (t termsTable) stray(row []string) int {
	for i, cell := range row {
		if i != t.word && i != t.value && i != t.radius && strings.TrimSpace(cell) != "" {
			return i
		}
	}
	return -1
}

func (r *Reader) readTerms(table termsTable) (terms []term, errs []algebra.Number, err error) {
	for {
		row, err := table.Read()
		if errors.Is(err, io.EOF) {
			return terms, errs, nil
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
		cell := func(i int) string {
			if i >= len(row) || isMissing(row[i]) {
				r.m.Fail(fmt.Errorf("column %d has no value", i+1))
				return ""
			}
			text := strings.TrimSpace(row[i])
			if table.Comma == ';' && !strings.Contains(text, "(") {
				return strings.Replace(text, ",", ".", 1)
			}
			return text
		}
		word := r.wordText(cell(table.word))
		if terms = append(terms, term{word, r.cell(cell(table.value))}); table.radius >= 0 {
			errs = append(errs, r.cell(cell(table.radius)))
		}
		if line, _ := table.FieldPos(0); !r.m.Reserve("this file", float64(200+2*word.Len())) {
			return nil, nil, fmt.Errorf("row %d: %w", line, r.m.Err())
		}
	}
}

// isMissing knows the marks that would otherwise read as formulas in symbols.
func isMissing(cell string) bool {
	return slices.Contains([]string{"", "na", "n/a", "#n/a", "null", "none"}, strings.ToLower(strings.TrimSpace(cell)))
}

func (r *Reader) wordText(text string) algebra.Word {
	if text = strings.Trim(text, "[] "); text == "∅" || text == "empty" {
		return algebra.Word{}
	}
	letters, fields := []algebra.Letter{}, strings.Fields(strings.TrimPrefix(text, "e"))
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

// inferTensor takes the smallest shape that holds all the words.
func (r *Reader) inferTensor(terms []term, errs []algebra.Number, shape algebra.Shape) eval.Tensor {
	var words []algebra.Word
	var numbers []algebra.Number
	var mostRegular, mostRough, longest int
	for _, t := range terms {
		words, numbers = append(words, t.word), append(numbers, t.coefficient)
		regular, rough := shape.Split.Bidegree(t.word)
		mostRegular, mostRough, longest = max(mostRegular, regular), max(mostRough, rough), max(longest, t.word.Len())
		shape.Dim = max(shape.Dim, int(slices.Max(append(t.word.Letters(), 0))))
	}
	if shape.Level = algebra.TotalLevel(longest); mostRegular > 0 && mostRough > 0 || shape.Dim > 1 && mostRegular == 0 {
		shape.Level = shape.Level.Meet(algebra.MixedLevel(mostRegular, mostRough))
	}
	t, _ := r.tensorOf(shape, words, numbers, errs)
	return t
}
