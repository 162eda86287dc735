package format

import (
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

// WriteCSV writes v as delimited text.
func WriteCSV(w io.Writer, v eval.Value, delimiter rune) error {
	out, g := csv.NewWriter(w), gridOf(v)
	out.Comma = delimiter
	write := func(row []eval.Value) error {
		cells := make([]string, len(row))
		for i, cell := range row {
			// A spreadsheet would run text that starts like a formula.
			if cells[i] = cell.String(); cell.Type() == "string" && strings.IndexAny(strings.TrimLeft(cells[i], " "), "=+-@\t\r") == 0 {
				if _, err := strconv.ParseFloat(cells[i], 64); err != nil {
					cells[i] = "'" + cells[i]
				}
			}
		}
		return out.Write(cells)
	}
	if g.header != nil {
		if err := write(g.header); err != nil {
			return err
		}
	}
	for row := range g.rows {
		if err := write(row); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// ErrNotTerms reports that delimited text does not have the header of a saved polynomial or tensor.
var ErrNotTerms = errors.New("not a table of words")

// ReadCSV reads a polynomial or a tensor. The file does not hold the split, so classes and mixed levels take this one.
func (r *Reader) ReadCSV(content []byte, s algebra.Split) (eval.Value, error) {
	header, in := termsHeader(content)
	switch {
	case in == nil:
		return nil, ErrNotTerms
	case header[0] == bracketHeader:
		return nil, errors.New("a table of Lyndon brackets cannot be loaded: save a Lie series as JSON to read it back")
	}
	var terms []term
	var errs []algebra.Number
	for !r.m.Stopped() {
		row, err := in.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		if strings.TrimSpace(strings.Join(row, "")) == "" {
			continue
		}
		cell := func(i int) algebra.Number {
			if text := strings.TrimSpace(row[i]); in.Comma == ';' && !strings.Contains(text, "(") {
				return r.cell(strings.Replace(text, ",", ".", 1))
			}
			return r.cell(strings.TrimSpace(row[i]))
		}
		if terms = append(terms, term{r.wordText(row[0]), cell(1)}); len(row) > 2 {
			errs = append(errs, cell(2))
		}
		if line, _ := in.FieldPos(0); !r.m.Reserve("this file", float64(200+len(row[0]))) {
			return nil, fmt.Errorf("row %d: %w", line, r.m.Err())
		}
	}
	if header[1] == coefficientHeader {
		p := r.collect(terms)
		if header[0] == classHeader {
			p = r.checked(p.Class(r.m.Context(), s))
		}
		return eval.NewPoly(p), r.m.Err()
	}
	t := r.inferTensor(terms, errs, algebra.Shape{Dim: 1, Symmetric: header[0] == classHeader, Split: s})
	t.Info.Psi = header[1] == psiHeader
	return t, r.m.Err()
}

// termsHeader returns a nil reader unless the first row is one of our headers.
func termsHeader(content []byte) ([]string, *csv.Reader) {
	for _, delimiter := range ",\t;" {
		in := csv.NewReader(decoded(content))
		in.Comma = delimiter
		header, err := in.Read()
		for i := range header {
			header[i] = strings.ToLower(strings.TrimSpace(header[i]))
		}
		if err == nil && (len(header) == 2 || len(header) == 3 && header[2] == errorHeader) &&
			slices.Contains([]string{wordHeader, classHeader, bracketHeader}, header[0]) &&
			slices.Contains([]string{coefficientHeader, valueHeader, psiHeader}, header[1]) {
			return header, in
		}
	}
	return nil, nil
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
