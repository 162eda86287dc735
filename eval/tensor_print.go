package eval

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sigcalc/sigcalc/algebra"
)

// Row is a line of the printed table of a tensor.
type Row struct {
	// Word is the word, the representative of the class, or the Lyndon word of the bracket.
	Word algebra.Word
	// Index is the place of Word in the layout.
	Index int
	Value algebra.Number
}

// Rows yields the coordinates in print order; for a Lie series, the coefficients of its brackets.
func (t Tensor) Rows() iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for i, w := range t.Layout().WordsInOrder() {
			row := Row{w, i, t.At(i)}
			if t.Info.Brackets != nil {
				if !w.IsLyndon() {
					continue
				}
				if row.Value = t.Info.Brackets.Coefficient(w); row.Value.IsZero() && t.float != nil {
					row.Value = algebra.FromFloat(0)
				}
			}
			if !yield(row) {
				return
			}
		}
	}
}

// Label returns the text of a row's word, class or bracket.
func (t Tensor) Label(w algebra.Word) string {
	switch {
	case t.Info.Brackets != nil:
		return w.Bracket()
	case t.Layout().Shape().Symmetric:
		return "[" + w.String() + "]"
	}
	return w.String()
}

func (t Tensor) heading() string {
	shape := t.Layout().Shape()
	kind := "tensor"
	switch {
	case t.Info.Brackets != nil:
		kind = "Lie series in the Lyndon bracket basis"
	case shape.Symmetric:
		kind = "symmetrised tensor"
	}
	text := fmt.Sprintf("%s: dimension %d, level %v", kind, shape.Dim, shape.Level)
	if shape.Split != (algebra.Split{}) {
		text += ", " + shape.Split.String()
	}
	if t.Info.Psi {
		text += ", Ψ-coordinates"
	}
	if t.Info.Method != "" {
		text += "; method: " + t.Info.Method
	}
	if errs := t.Info.Errors; errs != nil {
		worst := 0.0
		for i := range errs.Layout().Len() {
			worst = math.Max(worst, float64(errs.At(i)))
		}
		text += fmt.Sprintf("; error estimate %.1e", worst)
	}
	return text
}

func (t Tensor) String() string { return textOf(t) }

// WriteText writes a heading and the table of words and values.
func (t Tensor) WriteText(w io.Writer) error {
	shape := t.Layout().Shape()
	_, _, length := shape.Level.Bounds()
	perLetter := len(strconv.Itoa(shape.Dim)) + 1
	if t.Info.Brackets != nil {
		perLetter += 3
	}
	width := min(max(length*perLetter-1, perLetter), 80)
	if shape.Symmetric {
		width += 2
	}
	out := bufio.NewWriter(w)
	_, _ = out.WriteString(t.heading()) // errors stick
	for row := range t.Rows() {
		label := t.Label(row.Word)
		padding := strings.Repeat(" ", 2+max(0, width-utf8.RuneCountInString(label)))
		if _, err := out.WriteString("\n" + label + padding + row.Value.String()); err != nil {
			return err
		}
	}
	return out.Flush()
}
