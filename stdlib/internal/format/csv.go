package format

import (
	"context"
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

// WriteCSV writes v as delimited text, within the limits of ctx.
func WriteCSV(ctx context.Context, w io.Writer, v eval.Value, delimiter rune) error {
	return writeWith(ctx, w, func(o *output) {
		out := csv.NewWriter(o)
		out.Comma = delimiter
		g := csvGrid(o.meter, v)
		if g.header != nil {
			writeCSVRow(o, out, g.header)
		}
		for row := range g.rows {
			writeCSVRow(o, out, row)
			if o.meter.Stopped() {
				return
			}
		}
		out.Flush() // o keeps any error
	})
}

func csvGrid(m *budget.Meter, v eval.Value) grid {
	g := gridOf(m, v)
	if a, isArray := v.(values.Array); isArray && hasFormulas(m, a.Array) {
		g.header = values.Strings(formulaColumns(a.Shape))
	}
	return g
}

// CSVWarning says how the first row of v as CSV would be misread, or returns "".
func CSVWarning(m *budget.Meter, v eval.Value) string {
	defer m.ReleaseTo(m.Held())
	g := csvGrid(m, v)
	isLetter := func(column eval.Value) bool {
		name, isLabel := column.(label)
		return isLabel && isRational(name.text)
	}
	if len(g.header) > 0 && isLetter(g.header[len(g.header)-1]) {
		options := `basis="lyndon"`
		if len(g.header) == 1 {
			options += ", dim=1, level=1, header=true"
		}
		return "the header of these Lie series is only numbers, and would pass for data; load them with " + options
	}
	isFormula := func(cell eval.Value) bool {
		x, err := eval.AsNumber(cell)
		return err == nil && x.IsSymbolic()
	}
	startsWithFormula := false
	for row := range g.rows {
		if g.header == nil && len(row) == 1 && looksLikeNumbers(row[0]) {
			return "these words would pass for rows of numbers; to load them again, use JSON"
		}
		if startsWithFormula {
			return "the formulas in the first row would pass for a header; to load them again, save array(value), or use JSON"
		}
		startsWithFormula = g.header == nil && slices.ContainsFunc(row, isFormula)
		if !startsWithFormula {
			break
		}
	}
	return ""
}

// looksLikeNumbers reports whether v is a word of several letters.
func looksLikeNumbers(v eval.Value) bool {
	if _, isPoly := v.(eval.Poly); !isPoly || values.IsClass(v) {
		return false
	}
	p, _ := eval.AsPoly(v) // it is one
	for w, c := range p.Terms() {
		return p.Len() == 1 && w.Len() > 1 && c == algebra.Int(1)
	}
	return false
}

func writeCSVRow(o *output, out *csv.Writer, row []eval.Value) {
	m := o.meter
	defer m.ReleaseTo(m.Held())
	cells := make([]string, len(row))
	for i, cell := range row {
		cells[i] = csvCell(m, cell)
		if m.Stopped() {
			return
		}
	}
	if len(cells) == 1 && cells[0] == "" { // encoding/csv would write a blank line, which readers skip
		out.Flush()
		o.put(`""`, "\n")
		return
	}
	m.Fail(out.Write(cells))
}

func csvCell(m *budget.Meter, v eval.Value) string {
	switch v := v.(type) {
	case eval.Number: // the common case, whose text the limit on digits keeps short
		text := v.String()
		m.Reserve("this row", float64(len(text)))
		return text
	case eval.String:
		if looksLikeFormula(string(v)) && m.Reserve("this row", float64(len(v))) {
			return "'" + string(v)
		}
	}
	return values.Text(m, v)
}

// looksLikeFormula reports whether a spreadsheet would run the text. A signed number is harmless.
func looksLikeFormula(text string) bool {
	trimmed := strings.TrimLeft(text, " ")
	if trimmed == "" || !strings.Contains("=+-@\t\r", trimmed[:1]) {
		return false
	}
	_, err := strconv.ParseFloat(text, 64)
	return err != nil
}
